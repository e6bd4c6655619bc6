"""How solutions end and what they do in the long run, against formulas and independent computations."""

import json
import math
from dataclasses import replace

import pytest
from support import model, visible, yaml_for

import report_builder as rb
from report_builder.core import numbers
from report_builder.kinds.shared.runs.figures import tamed
from report_builder.kinds.shared.runs.findings import unsettled
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs, verify_truth
from report_builder.mathematics.solutions.findings import Fate

HARVEST = "x: 0.8x(1 - x/8) - 2"
# With x = 4 + 2u the equation is u' = -0.2(1 + u^2), from u = 1 to u = -2.
EXTINCTION = 5 * (math.atan(1) + math.atan(2))
FISH = """
models:
  fish:
    equations: {x: r*x*(1 - x/K) - h}
    parameters: {r: 0.8, K: 8, h: 2}
    variables: {x: {label: fish, unit: thousands}}
  safe: {like: fish, parameters: {h: 1}}
tasks:
  a: {kind: compare, models: [fish, safe], start: {x: 6}, span: [0, 20]}
  b: {kind: simulate, model: fish, starts: [6], span: [0, 10]}
  c: {kind: simulate, model: fish, starts: [6], span: [0, 5]}
"""


def failed(equations, run, span, reach=None):
    return [check.name for check in verify_runs(equations, [run], span, reach) if not check.passed]


def checked(equations, start, span, populations=False, **options):
    """The run, which must pass its checks."""
    system = replace(model(equations), populations=populations)
    run = follow(system, system.state(start), span, **options)
    assert failed(system, run, span, options.get("reach")) == []
    return run


@pytest.mark.parametrize("end", [1, 10, 20])
def test_a_harvested_population_dies_out_whatever_the_span(end):
    run = checked(HARVEST, [6], (0, end), populations=True)
    assert run.extinction.time == pytest.approx(EXTINCTION, rel=1e-9)
    assert (run.end_time, run.later_blow_up) == (pytest.approx(min(end, EXTINCTION)), None)
    assert run.lowest["x"].value >= 0


def test_a_quantity_that_may_be_negative_goes_on_to_minus_infinity():
    run = checked(HARVEST, [6], (0, 20))
    assert (run.extinction, run.fate.infinite_limits) == (None, {"x": -math.inf})
    assert run.event_time == pytest.approx(5 * (math.atan(1) + math.pi / 2))


@pytest.mark.parametrize(
    ("equations", "start", "end", "dying", "time"),
    [
        ("x: -1", [2], 2, "x", 2),
        ("x: sqrt(x) - 2", [1], 5, "x", 4 * math.log(2) - 2),
        # Lanchester's square law: y = cosh t - 2 sinh t.
        ("x: -y; y: -x", [2, 1], 5, "y", math.atanh(0.5)),
        ("x: -y; y: -x", [2, 1], 0.1, "y", math.atanh(0.5)),
    ],
)
def test_other_extinctions(equations, start, end, dying, time):
    extinction = checked(equations, start, (0, end), populations=True).extinction
    assert (extinction.variables, extinction.time) == ([dying], pytest.approx(time))


def test_nothing_after_an_extinction_is_told(page):
    text = visible(page(FISH))
    assert text.count("reaches zero at t=9.4627, when the population dies out") >= 3
    assert not any(phrase in text for phrase in ("blows up", "without bound"))


def test_an_extinction_is_published(folder, tmp_path):
    rb.build(rb.load(folder(FISH)), tmp_path / "built", editions=["key"], formats=["json"])
    (run,) = json.loads((tmp_path / "built/results.json").read_text())["tasks"]["b"]["runs"]
    assert run["extinction"] == {"variables": ["x"], "time": pytest.approx(EXTINCTION)}
    assert (run["ending"], run["fate"], run["final"]) == ("stopped", "undetermined", {"x": 0})


@pytest.mark.parametrize(
    ("equations", "start", "limits"),
    [
        ("x: exp(-x)", [0], {"x": math.inf}),
        ("x: sin(x) - 2", [0], {"x": -math.inf}),
        ("x: x + y; y: 2x", [1, 3], {"x": math.inf, "y": math.inf}),
        ("x: y; y: x", [1, -2], {"x": -math.inf, "y": -math.inf}),
        ("x: x - y; y: x + y", [1, 0], {}),
    ],
)
def test_infinite_limits(equations, start, limits):
    fate = checked(equations, start, (0, 10)).fate
    assert (fate.kind, fate.infinite_limits) == ("unbounded", limits)


def test_a_blow_up_at_time_zero_is_at_zero():
    assert checked("x: x^2", [1], (-1, 1)).event_time == 0


@pytest.mark.parametrize("end", [50, 60])
def test_a_draining_tank_ends_when_it_is_empty(end):
    # Q = 2V - 200(V/100)^(5/2), where the volume V = 100 - 2t.
    run = checked("Q: 6 - 5Q/(100 - 2t)", [0], (0, end))
    assert (run.ending, run.event_time, run.last_state) == ("singular", 50, {"Q": 0})
    assert run.highest["Q"].time == pytest.approx(50 - 50 * 0.4 ** (2 / 3))


@pytest.mark.parametrize(
    ("equations", "ending"),
    [("y: y/(1 - t)", "blow-up"), ("y: sin(t - 1)/(t - 1)", "complete"), ("y: -1/y", "singular")],
)
def test_what_a_vanishing_divisor_does(equations, ending):
    assert checked(equations, [1], (0, 2.1)).ending == ending


def test_one_tank_runs_dry_and_the_next_goes_on():
    # x = (1 - t/2)^2 until t = 2, when y = (1 - 3/e^2)/2, which then decays.
    run = checked("x: -sqrt(x); y: sqrt(x) - y", [1, 0], (0, 5), reach={"x": 0})
    assert (run.ending, run.reached["x"]) == ("complete", pytest.approx(2, rel=2e-6))
    assert run.final == {"x": 0, "y": pytest.approx((1 - 3 / math.e**2) / 2 / math.e**3)}


def test_a_forced_solution_is_periodic_though_its_span_is_less_than_a_period():
    # 1/x = 10 - sin t.
    assert checked("x: x^2 cos(t)", [0.1], (0, 5)).fate.kind == "periodic"


@pytest.mark.long
def test_a_stiff_cell_is_followed_through_its_pulses():
    cell = (
        "v: 8v(0.15 - v)(v - 1) - v h + if(mod(t, 50) >= 10 and mod(t, 50) < 14, 0.25, 0);"
        "h: (0.002 + 0.2h/(v + 0.3))(-h - 8v(v - 1.15))"
    )
    run = checked(cell.replace(";", "; "), [0, 0], (0, 1000), reach={"v": 0.1})
    assert (run.ending, run.stiff) == ("complete", True)
    assert (run.reached["v"], run.final["h"]) == (pytest.approx(10.4586, abs=1e-4), pytest.approx(0.064097, abs=1e-6))


def test_robertsons_reaction_goes_to_completion():
    reaction = "x: -0.04x + 1e4 y z; y: 0.04x - 1e4 y z - 3e7 y^2; z: 3e7 y^2"
    assert checked(reaction, [1, 0, 0], (0, 1e9)).fate.limit == {"x": 0, "y": 0, "z": pytest.approx(1)}


@pytest.mark.long
def test_the_highest_of_very_many_peaks_is_the_last():
    # x = e^(t/1000) cos t, nearly.
    assert checked("x: y + x/1000; y: y/1000 - x", [1, 0], (0, 1400)).highest["x"].time > 1390


@pytest.mark.parametrize(
    ("equations", "populations", "breakdown", "time"),
    [("x: -10x", False, "diverges", 2), ("x: -10x", True, "negative", 0.5), ("x: -3sqrt(x)", False, "undefined", 0.5)],
)
def test_eulers_method_is_cut_where_it_goes_wrong(equations, populations, breakdown, time):
    # Each step of the first multiplies by -4, and 4^4 is the first power past 100.
    run = checked(equations, [1], (0, 30), populations, step=0.5)
    assert (run.breakdown, run.end_time, run.covers_span) == (breakdown, time, False)


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "settings", "said", "unsaid"),
    [
        (
            "y: v; v: -9.8 - 0.25v abs(v)/80",
            "starts: [[1000, 0]], span: [0, 60], reach: {y: 0}, stop: true",
            "(y,v)=(0,−55.9459)",
            "on 0≤t≤60.",
        ),
        ("A: 0.05A - 48000", "starts: [750000], span: [0, 40], reach: {A: 0}, stop: true", "to t=30.4.", "on 0≤t≤40."),
        ("y: v; v: cos(2t) - 16y", "starts: [[0, 0]], span: [0, 20]", "between 0.3149 and 0.4784", "Each peak"),
        ("x: y; y: cos(t^2) - x", "starts: [[0, 0]], span: [0, 20]", "On the way, x and y oscillate.", "tends"),
        ("x: abs(t) - x", "starts: [1], span: [0, 4]", "x falls until t=0.6931 before it rises.", "tends"),
        ("x: x + y; y: 2x", "starts: [[1, 3]], span: [0, 10]", "(808608659,808608659)", "808608659.0"),
        ("x: y; y: (1 - x^2)y - x", "starts: [[0.5, 0]], span: [0, 20]", "limit cycle of period 6.6633", "periodic"),
        ("x: x(1 - x/pi) - pi/4", "starts: [3], span: [0, 20]", "tends to the equilibrium π/2≈1.5708", "without bound"),
    ],
)
def test_what_a_key_says(page, equations, settings, said, unsaid):
    text = visible(page(yaml_for(equations, f"simulate, {settings}")))
    assert said in text
    assert unsaid not in text


@pytest.mark.parametrize(("value", "text"), [(403.04123, "403.0412"), (750000.12345, "750000.12"), (2e6, "2000000")])
def test_a_large_value_keeps_only_the_figures_that_hold(value, text):
    assert numbers.decimals(value) == text


def test_a_wild_run_does_not_set_the_axes():
    runs = [checked("x: max(x - 2, -x)", [start], (0, 20)) for start in (0.5, 2.5)]
    assert [run.dwarfs(runs) for run in runs] == [False, True]
    assert 2.5 < tamed(runs, [0])[1] < 6


def test_only_a_run_without_a_final_state_leaves_its_question_open():
    runs = [checked("x: x", [1], (0, 400)), checked("x: x^2", [1], (0, 2)), checked("x: t", [1], (0, 2))]
    assert [len(unsettled(model("x: x"), [run])) for run in runs] == [1, 0, 0]


@pytest.mark.parametrize(
    ("equations", "start", "wrong"),
    [
        ("x: x - x^3", [0.5], [0]),
        ("x: x - x^3", [0.5], [-1]),
        ("x: -x(x - 1)^2", [2], [0]),
        ("x: y; y: x - x^3 - y", [0.5, 0], [0, 0]),
        ("x: y; y: x - x^3 - y", [0.5, 0], [-1, 0]),
    ],
)
def test_a_limit_at_another_equilibrium_fails(equations, start, wrong):
    system = model(equations)
    run = checked(equations, start, (0, 1))
    moved = run.model_copy(update={"fate": run.fate.model_copy(update={"limit": system.state(wrong)})})
    assert failed(system, moved, (0, 1)) == ["limit"]


@pytest.mark.parametrize(("time", "passes"), [(1, True), (0.99, False), (1.7, False)])
def test_a_solution_without_a_run_has_its_blow_up_checked(time, passes):
    run = checked("x: x^2", [1], (0, 0.5))
    fate = Fate(kind="unbounded", infinite_limits={"x": math.inf})
    claims = {"ending": "complete", "event_time": None, "fate": fate, "later_blow_up": time, "stiff": False}
    checks = verify_truth(model("x: x^2"), run.start, (0, 0.5), run.path, **claims)
    assert all(check.passed for check in checks) is passes
