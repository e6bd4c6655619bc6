"""Studies of fixed-step methods: their values, their findings, and the adding of a method."""

import json
import math
import os
import re
import subprocess
import sys

import pytest
from support import LOTKA_VOLTERRA, program, visible, yaml_for

import report_builder as rb
from report_builder.kinds.euler.figures import FIGURES
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache


def test_eulers_values_from_lebls_notes(computed):
    runs = computed(yaml_for("y: y^2/3", "euler, starts: [1], span: [0, 2], steps: [1, 1/2, 1/4]"))["a"]["runs"]
    assert [run["final"]["y"] for run in runs] == pytest.approx([1.92593, 2.20861, 2.47249], abs=1e-5)
    assert [run["max_error"] for run in runs] == pytest.approx([3 - 1.92593, 3 - 2.20861, 3 - 2.47249], abs=1e-5)


def test_past_a_blow_up_there_is_no_error_to_report(computed, page):
    text = yaml_for(
        "y: y^2/3", "euler, starts: [1], span: [0, 4], steps: [0.5, 0.01]", "simulate, starts: [1], span: [0, 4]"
    )
    found = computed(text)
    assert [run["max_error"] for run in found["a"]["runs"]] == [None, None]
    assert found["b"]["runs"][0]["end_time"] == pytest.approx(3, abs=1e-5)
    assert "blows up at t=3 " in visible(page(text))
    assert "blows up, at t=3." in visible(page(text.replace("[0, 4]", "[0, 2]")))


def test_the_last_step_is_shortened_and_the_report_says_so(computed, page):
    text = yaml_for("x: 1 + t", "euler, starts: [0], span: [0, 1], steps: [0.1, 0.3]")
    tenth, third = computed(text)["a"]["runs"]
    assert (tenth["steps"], third["steps"], third["end_time"]) == (10, 4, 1)
    assert third["final"]["x"] == pytest.approx(0.3 * (1 + 1.3 + 1.6) + 0.1 * 1.9)
    assert "the last of the 4 steps is shorter, 0.1" in visible(page(text))


@pytest.mark.parametrize(("method", "order"), [("euler", 1), ("improved_euler", 2), ("rk4", 4)])
def test_order_of_convergence(computed, method, order):
    task = f"euler, starts: [1], span: [0, 2], steps: [0.04, 0.02], methods: [{method}]"
    coarse, fine = computed(yaml_for("y: y cos(t)", task))["a"]["runs"]
    errors = [abs(run["final"]["y"] - math.exp(math.sin(2))) for run in (coarse, fine)]
    assert (math.log2(errors[0] / errors[1]), fine["order"]) == pytest.approx((order, order), abs=0.15)


@pytest.mark.parametrize(
    ("rate", "side", "bend"), [("y", "below", "upward"), ("2 - y", "above", "downward"), ("-y", "below", "upward")]
)
def test_eulers_values_begin_on_the_outer_side_of_the_bend(worded, rate, side, bend):
    text = yaml_for(f"y: {rate}", "euler, starts: [1], span: [0, 1], steps: [0.5, 0.1]")
    found = "tasks.a.studies[0].error_signs"
    assert worded(text, f"{found}.side", f"{found}.bend", f"{found}.finest.step") == [side, bend, "0.1"]


def test_sign_changes_are_counted(worded):
    # The error of a left Riemann sum of sin is about -h sin(t)/2, which changes sign at pi and 2 pi.
    task = "euler, starts: [0], span: [0, 7], steps: [0.01]"
    found = "tasks.a.studies[0].error_signs"
    assert worded(yaml_for("y: sin(t)", task), f"{found}.crossings", f"{found}.recrosses") == ["2", "True"]


def test_an_order_agrees_with_theory_only_for_small_steps(worded):
    # On y' = -10y Euler's largest errors are 0.723 at h = 0.15 and 0.368 at h = 0.1: an order near 1.67.
    task = "euler, starts: [1], span: [0, 3], steps: "
    text = yaml_for("y: -10y", task + "[0.15, 0.1]", task + "[0.002, 0.001]")
    assert worded(text, *(f"tasks.{key}.studies[0].convergence[0].agrees" for key in "ab")) == ["False", "True"]


def test_the_best_step_and_the_work_that_a_finer_one_wastes(worded):
    # e - (1 + h)^(1/h) is 0.468, 0.125 and 0.013.
    text = yaml_for("y: y", "euler, starts: [1], span: [0, 1], steps: [0.5, 0.1, 0.01], tolerance: 0.2")
    found = worded(text, "tasks.a.best.step", "tasks.a.excess_work", "tasks.a.studies[0].worst_run.step")
    assert found == ["0.1", "10", "0.5"]


def test_errors_fade_as_a_solution_rises_to_its_equilibrium(worded):
    task = "euler, starts: [0], steps: [0.1], span: "
    text = yaml_for("y: 1 - y", task + "[0, 10]", task + "[0, 1]")
    found = worded(text, "tasks.a.studies[0].approach", *(f"tasks.{key}.studies[0].errors_fade" for key in "ab"))
    assert found == ["rises", "True", "False"]


def test_euler_spirals_out_of_a_closed_orbit_and_updating_in_sequence_shows(worded):
    text = yaml_for(LOTKA_VOLTERRA, "euler, starts: [[0.5, 1]], span: [0, 8], steps: [0.05]")
    assert worded(text, "tasks.a.studies[0].spirals_outward", "tasks.a.runs[0].sequence_shows") == ["True", "True"]


def test_a_method_that_breaks_down_early_leaves_its_cells_undefined(page):
    # Euler's first step lands at 0.1, while improved Euler's second needs the root of a negative number.
    text = yaml_for("y: -sqrt(y)", "euler, starts: [1], span: [0, 1.8], steps: [0.9], methods: [euler, Heun]")
    assert "0.100000 0.407698 0.302500 2 1.8 −0.184605 undefined" in visible(page(text))


WITH_MIDPOINT = """
import sys

from report_builder.mathematics.solutions.methods import FixedStepMethod, offer

offer(
    FixedStepMethod(
        key="midpoint",
        aliases=["modified_euler"],
        name="midpoint",
        title="the midpoint method",
        idea="The midpoint method takes the slope halfway",
        order=2,
        rows=["1/2"],
        weights="0 1",
    )
)

import report_builder as rb
from report_builder.kinds.euler.settings import Settings

assert "Any of euler, improved_euler, rk4 and midpoint." in str(Settings.model_json_schema())
rb.build(rb.load(sys.argv[1]), sys.argv[2], editions=["report"], formats=["html"])
"""


@pytest.mark.long
def test_a_new_method_is_one_record(folder, tmp_path):
    task = "euler, starts: [1], span: [0, 1], steps: [0.1, 0.05], methods: [Modified Euler, euler, heun, rk4]"
    out = tmp_path / "out"
    subprocess.run([sys.executable, "-c", WITH_MIDPOINT, folder(yaml_for("y: y + t", task)), out], check=True)

    # For y' = y + t a second-order step multiplies y + t + 1 by 1 + h + h^2/2.
    run = json.loads((out / "results.json").read_text("utf-8"))["tasks"]["a"]["runs"][0]
    assert (run["method"], run["final"]["y"]) == ("midpoint", pytest.approx(2 * 1.105**10 - 2))

    text = visible((out / "report.html").read_text("utf-8"))
    assert "The midpoint method takes the slope halfway" in text
    assert "k2=f(tn+h/2,yn+h2k1),yn+1=yn+hk2" in text.replace(" ", "")
    assert "Midpoint 0.1 10 20" in text

    python = next(out.rglob("task_a.py")).read_text("utf-8")
    assert "slope2 = f(time + step / 2, u + step * slope1 / 2)\n    return u + step * slope2\n" in python
    assert "u = u + stepSize*slope2;" in next(out.rglob("task_a.m")).read_text("utf-8")


LAB = "x: 0.04x - 0.0005x y; y: -0.3y + 0.001x y"
HUGE = re.compile(r"×10\d{2,}")


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "settings", "cause", "time", "limit"),
    [
        (LAB, "starts: [[50, 5]], span: [0, 1000], steps: [0.5]", "negative", 422.5, None),
        ("x: v; v: x - x^3", "starts: [[1.2, 0]], span: [0, 20], steps: [0.2]", "accumulation", 14.4, None),
        # Euler's method is stable for h k from -2 to 0, and RK4 from -2.7853.
        ("y: -20y", "starts: [1], span: [0, 20], steps: [0.2]", "unstable", 0, 2 / 20),
        ("y: -20y", "starts: [1], span: [0, 20], steps: [0.2], methods: [rk4]", "unstable", 0, 2.7853 / 20),
        ("y: -y^3", "starts: [10], span: [0, 5], steps: [0.5]", "unstable", 0, 2 / 300),
        ("y: y^2/3", "starts: [1], span: [0, 4], steps: [0.01]", "true solution ends", 3, None),
        ("y: -sqrt(y)", "starts: [1], span: [0, 3], steps: [0.9]", "domain", 1.8, None),
    ],
)
def test_a_run_that_diverges_is_explained_and_no_huge_value_is_shown(
    folder, tmp_path, equations, settings, cause, time, limit
):
    project = rb.load(folder(yaml_for(equations, f"euler, {settings}")))
    [report] = [path for path in rb.build(project, tmp_path / "out", formats=["html"]) if path.name == "report.html"]
    [run] = json.loads((report.parent / "results.json").read_text("utf-8"))["tasks"]["a"]["runs"]
    found = run["diverged"]
    assert (found["cause"], found["time"]) == (cause, pytest.approx(time))
    assert found["step_limit"] == (limit and pytest.approx(limit, rel=1e-4))
    assert not HUGE.search(visible(report.read_text("utf-8")))


def test_a_diverging_run_does_not_set_the_axes(folder):
    text = yaml_for("x: v; v: x - x^3", "euler, starts: [[1.2, 0]], span: [0, 20], steps: [0.2, 0.1]")
    task = rb.load(folder(text)).tasks["a"]
    result = KINDS["euler"].solve(task, Cache().memo)
    [panel] = FIGURES["plane"](task, result, 0).panels
    assert max(map(abs, [*panel.x_range, *panel.y_range])) < 20
    assert max(max(line.y) for line in FIGURES["errors"](task, result, 0).panels[0].lines) < 20


@pytest.mark.parametrize(
    ("settings", "spirals"),
    [
        ("span: [0, 1000], steps: [0.1]", "True"),
        ("span: [0, 20], steps: [0.1]", "False"),
        ("span: [0, 1000], steps: [0.1], methods: [rk4]", "False"),
        ("span: [0, 1000], steps: [0.5]", "False"),
    ],
)
def test_only_eulers_method_over_several_turns_spirals_outward(worded, settings, spirals):
    text = yaml_for(LAB, f"euler, starts: [[50, 5]], {settings}")
    assert worded(text, "tasks.a.studies[0].spirals_outward") == [spirals]


def test_an_error_that_changes_sign_at_every_step_has_no_spike(page):
    text = visible(page(yaml_for("T: -0.1(T - 20)", "euler, starts: [90], span: [0, 60], steps: [30, 15, 5]")))
    assert "spike" not in text
    assert "stable only for steps below 20." in text


def test_an_error_that_passes_through_zero_has_a_spike(page):
    assert "downward spike" in visible(page(yaml_for("y: sin(t)", "euler, starts: [0], span: [0, 5], steps: [0.1]")))


def test_the_bend_is_that_of_the_solution_and_not_of_the_first_error(page):
    # The logistic curve bends upward below 1/2, which it passes within the first step.
    text = visible(page(yaml_for("x: x(1 - x)", "euler, starts: [0.45], span: [0, 5], steps: [1]")))
    assert "bends upward at first" in text
    assert "bends downward" not in text


@pytest.mark.parametrize("end", [10, 20])
def test_an_extinction_is_told_and_no_blow_up(page, end):
    text = yaml_for("x: 0.8x(1 - x/8) - 2", f"euler, starts: [6], span: [0, {end}], steps: [0.1]")
    told = visible(page(text.replace("    equations", "    populations: true\n    equations")))
    assert "reaches zero at t=9.4627, when the population dies out" in told
    assert "blows up" not in told


def test_a_closed_form_is_never_denied(page):
    text = yaml_for("y: -sqrt(y)/2", "euler, starts: [4], span: [0, 10], steps: [0.5]")
    assert "No closed form" not in visible(page(text))


def test_an_error_that_is_only_rounding_is_given_no_digits(page):
    assert "too small to measure" in visible(page(yaml_for("y: 0.3", "euler, starts: [1], span: [0, 1], steps: [0.1]")))


@pytest.mark.parametrize("field", ["order", "rows"])
def test_a_wrong_order_or_row_fails(folder, field):
    task = rb.load(folder(yaml_for("y: y", "euler, starts: [1], span: [0, 1], steps: [0.1, 0.05]"))).tasks["a"]
    result = KINDS["euler"].solve(task, Cache().memo)
    [study] = result.studies
    coarse, fine = study.runs
    wrong = fine.model_copy(update={field: {"order": 4.0, "rows": coarse.rows}[field]})
    spoilt = result.model_copy(update={"studies": [study.model_copy(update={"runs": [coarse, wrong]})]})
    assert not all(check.passed for check in KINDS["euler"].verify(task, spoilt))


def test_a_step_at_the_stability_limit_alternates_and_gives_no_order(page):
    # Each step multiplies T - 70 by 1 - h/10.
    text = visible(page(yaml_for("T: -0.1(T - 70)", "euler, starts: [200], span: [0, 60], steps: [10, 20, 30]")))
    assert "by −1, so the values alternate between 200 and −60 for ever" in text
    assert "observed order of" not in text


@pytest.mark.parametrize("rate", ["-0.1(T - 70)", "-0.1(T - 70 - 5sin(t/9))"])
def test_an_order_is_given_only_between_stable_runs(computed, rate):
    runs = computed(yaml_for(f"T: {rate}", "euler, starts: [200], span: [0, 60], steps: [30, 20, 2, 1]"))["a"]["runs"]
    assert [run["order"] for run in runs] == [None, None, None, pytest.approx(1, abs=0.1)]


def test_a_run_that_stops_counts_only_the_steps_that_it_took(page):
    text = visible(page(yaml_for("y: -0.2sqrt(y)", "euler, starts: [4], span: [0, 30], steps: [2]")))
    assert "2 9 of 15 stopped early" in text
    assert re.search("the run with h=2 first goes negative at t=18, with y=\\S+ and stops at t=", text)


def test_double_the_work_is_twice(page):
    text = yaml_for("y: y", "euler, starts: [1], span: [0, 1], steps: [0.1, 0.05], tolerance: 1")
    assert "takes twice as much work" in visible(page(text))


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_a_script_stops_a_diverging_run_where_the_report_does(folder, tmp_path, suffix):
    # With h = 0.2 the values are 1, -3, 9, -27, ..., and the fourth is over ten times the true solution.
    text = yaml_for("y: -20y", "euler, starts: [1], span: [0, 20], steps: [0.2, 0.05]")
    rb.build(rb.load(folder(text)), tmp_path / "out", editions=["report"], formats=["html"])
    script = next((tmp_path / "out").rglob(f"task_a.{suffix}"))
    if suffix == "m":
        # The figures are left out, since they need a display.
        script.write_text(script.read_text("utf-8").replace("\nfigure", "\nreturn\nfigure"), "utf-8")
    command = [sys.executable] if suffix == "py" else [program("octave"), "--no-gui", "--quiet", "--norc"]
    environment = os.environ | {"MPLBACKEND": "Agg"}
    printed = subprocess.run([*command, script], env=environment, capture_output=True, text=True, check=True).stdout
    assert "step 0.2: breaks down, and is drawn up to 0.4" in printed
    assert (printed.count("final state"), printed.count("largest error")) == (1, 1)


@pytest.mark.parametrize(
    ("power", "advice"),
    [("1/3", "write sign(y)*abs(y)^(1/3)."), ("2/3", "write abs(y)^(2/3)."), ("1/2", "Start where they are defined.")],
)
def test_a_fractional_power_of_a_negative_start_is_explained(computed, power, advice):
    with pytest.raises(rb.InputError) as raised:
        computed(yaml_for(f"y: y^({power})", "euler, starts: [-1], span: [0, 1], steps: [0.1]"))
    assert "A fractional power of a negative number is not real here." in str(raised.value)
    assert advice in str(raised.value)


def test_the_real_cube_root_is_followed_from_below_zero_and_from_zero(computed):
    settings = "starts: [-1, 0], span: [0, 3]"
    found = computed(yaml_for("y: sign(y)*abs(y)^(1/3)", f"euler, {settings}, steps: [3]", f"simulate, {settings}"))
    # From -1 the solution is -(1 + 2t/3)^(3/2), and one Euler step lands at -4.
    assert [run["final"]["y"] for run in found["b"]["runs"]] == pytest.approx([-(3**1.5), 0])
    assert found["a"]["runs"][0]["max_error"] == pytest.approx(3**1.5 - 4)


@pytest.mark.parametrize(
    ("rate", "start", "is_unique"),
    [
        ("sign(y)*abs(y)^(1/3)", 0, False),
        ("sqrt(y - 2)", 2, False),
        ("-sqrt(y)", 0, True),
        ("y(1 - y)", 0, True),
        ("sqrt(y)", 1, True),
    ],
)
def test_a_start_with_several_solutions_is_pointed_out(page, rate, start, is_unique):
    text = visible(page(yaml_for(f"y: {rate}", f"euler, starts: [{start}], span: [0, 1], steps: [0.5]")))
    assert ("is not unique" not in text) == is_unique


def test_a_population_that_goes_negative_is_named_and_gives_no_order(page, computed):
    task = "euler, starts: [[2, 1]], span: [0, 20], steps: [0.5, 0.1, 0.05]"
    text = yaml_for("x: x - x y/2; y: -0.75y + x y/4", task).replace("    param", "    populations: true\n    param")
    x, y, time = 2, 1, 0
    while x >= 0:
        x, y, time = x + (x - x * y / 2) / 2, y + (x * y / 4 - 0.75 * y) / 2, time + 0.5
    assert f"first goes negative at t={time:g}, with x=−{-x:.4g}, which no population" in visible(page(text))
    assert [run["order"] is None for run in computed(text)["a"]["runs"]] == [True, True, False]


def test_a_tank_that_is_overdrawn_says_so_and_why_it_has_no_error(page):
    text = visible(page(yaml_for("y: -sqrt(y)/2", "euler, starts: [4], span: [0, 10], steps: [1]")))
    assert re.search(r"first goes negative at t=\d, with y=−0\.\d+, and stops at t=", text)
    assert "a run that stops short of its end has no largest error" in text


@pytest.mark.long
def test_the_part_that_stops_a_run_is_named_only_if_it_is_the_cause(page):
    task = "euler, starts: [4], span: [0, 10], steps: [2, 1], methods: [euler, improved_euler]"
    text = visible(page(yaml_for("h: -0.4sqrt(h)", task)))
    assert "where h is negative" in text
    assert "cannot go on" not in text
    two_roots = visible(
        page(yaml_for("h: -0.4sqrt(h) - sqrt(h + 9)/1000", "euler, starts: [4], span: [0, 9], steps: [2]"))
    )
    assert "the right side where it has no value" in two_roots


def test_rounding_prints_as_zero_and_a_step_as_it_was_typed(page):
    text = visible(
        page(yaml_for("y: cos(t)", "euler, starts: [0], span: [0, pi], steps: [pi/4], methods: [heun]"), edition="key")
    )
    assert "×10−1" not in text
    assert "The exact solution has y=0 at" in text
    assert re.search(r"with h=\s*π/4 on", text)


def test_a_steady_decay_keeps_its_digits(page):
    text = visible(page(yaml_for("y: -20y", "euler, starts: [1], span: [0, 2], steps: [0.025]")))
    # These are e^-40 and 2^-80.
    assert "y=4.24835×10−18" in text
    assert "ends at 8.2718×10−25" in text


def test_the_four_slopes_of_rk4_are_given(page):
    text = visible(page(yaml_for("y: t - y", "euler, starts: [1], span: [0, 1], steps: [0.5], methods: [rk4]")))
    slopes = ["k1=f(tn,yn)", "k2=f(tn+h/2,yn+h2k1)", "k3=f(tn+h/2,yn+h2k2)", "k4=f(tn+h,yn+hk3)"]
    assert [slope for slope in slopes if slope not in text] == []


def test_a_factor_of_exactly_one_leaves_the_values_where_they_are(page):
    # The factor is 1 - 2 + 2^2/2.
    text = visible(page(yaml_for("y: -20y", "euler, starts: [1], span: [0, 1], steps: [0.1], methods: [heun]")))
    assert "by exactly 1, so the values stay at 1 for ever" in text
