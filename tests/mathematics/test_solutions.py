import math

import pytest
from support import LOTKA_VOLTERRA, model, visible, yaml_for

import report_builder as rb
from report_builder.core import guards
from report_builder.mathematics.derivations.particular import derive
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse


@pytest.fixture
def simulate(computed):
    def solve(equations, start, end, more="", **values):
        return computed(yaml_for(equations, f"simulate, starts: [{start}], span: [0, {end}]{more}", **values))["a"][
            "runs"
        ][0]

    return solve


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


def test_van_der_pol_has_a_limit_cycle(simulate):
    run = simulate("x: y; y: (1 - x^2)y - x", "[0.5, 0]", 30)
    assert (run["period"], run["fate"]) == (pytest.approx(6.663287, abs=1e-6), "cycle")


@pytest.mark.parametrize("rate", ["-x - 0.1y", "-x - 1e-9y", "-x + 0.001y^3"])
def test_a_spiral_has_no_period_however_weak(simulate, rate):
    assert simulate(f"x: y; y: {rate}", "[0.1, 0]", 20)["period"] is None


def test_on_a_separatrix_rounding_does_not_decide_the_fate(simulate):
    # (1, -3.3) is the stable direction of this saddle, so the true solution tends to the origin.
    assert simulate("x: 2.3x + y; y: 3.3x", "[1, -3.3]", 1)["fate"] != "unbounded"
    assert simulate("x: 2.3x + y; y: 3.3x", "[1, -3.2]", 1)["fate"] == "unbounded"


def test_growth_is_not_mistaken_for_a_cycle(simulate):
    assert simulate("x: x(3 - x/2); y: 0.3y", "[0.5, 1]", 5)["period"] is None


def test_a_period_is_found_from_a_span_shorter_than_it(simulate):
    assert simulate(LOTKA_VOLTERRA, "[0.5, 1]", 1)["period"] == pytest.approx(3.674089, abs=1e-6)


def test_a_forced_equation_takes_the_period_of_its_forcing(simulate):
    assert simulate("x: -x + sin(2t)", 1, 20)["period"] == pytest.approx(math.pi)
    assert simulate("x: -x + sin(t) + sin(sqrt(2)t)", 1, 20)["period"] is None


def test_robertsons_stiff_problem(simulate):
    run = simulate("a: -0.04a + 1e4 b c; b: 0.04a - 1e4 b c - 3e7b^2; c: 3e7b^2", "[1, 0, 0]", 40)
    assert list(run["final"].values()) == pytest.approx([0.71582707, 9.1855348e-6, 0.28416375], rel=1e-7)


@pytest.mark.parametrize(("infected", "recovery"), [("I", "gamma"), ("E", "lambda")])
def test_the_peak_of_an_epidemic(simulate, infected, recovery):
    equations = "S: -beta S I/N; I: beta S I/N - gamma I; R: gamma I".replace("I", infected).replace("gamma", recovery)
    run = simulate(equations, "[39950, 50, 0]", 100, N=40000, beta=0.4, **{recovery: 0.1})
    assert run["highest"][infected]["value"] == pytest.approx(16149.564, abs=1e-3)


def test_a_mortgage_is_paid_off(simulate):
    run = simulate("A: (0.03 + 0.015 sqrt(max(t - 5, 0)))A - 12p", 750000, 40, ", reach: {A: 0}, stop: true", p=4000)
    assert (run["reached"]["A"], run["end_time"]) == pytest.approx((34.8976, 34.8976), abs=1e-4)


def test_a_short_pulse_is_not_stepped_over(simulate):
    assert simulate("x: if(7 < t < 7.01, 100, 0)", 0, 100)["final"]["x"] == pytest.approx(1)


def test_a_tank_empties_and_stays_empty(simulate):
    run = simulate("h: -sqrt(h)", 4, 10)
    assert (run["final"]["h"], run["event_time"], run["end_time"]) == pytest.approx((0, 4, 10), abs=1e-5)


def test_a_root_of_a_variable_that_dies_out(simulate):
    assert simulate("x: sqrt(y); y: -8y", "[0, 1]", 30)["final"]["x"] == pytest.approx(0.25)


def test_early_values_are_not_lost_beside_late_enormous_ones(simulate):
    run = simulate("x: x - 2", 1, 60)
    assert (run["highest"]["x"]["value"], run["reached"]["x"]) == pytest.approx((1, math.log(2)))


def test_fast_growth_is_not_blow_up_and_a_vertical_tangent_is_not_either(simulate):
    assert simulate("x: x", 1, 100)["final"]["x"] == pytest.approx(math.exp(100), rel=1e-8)
    assert [simulate(rate, 1, 2)["ending"] for rate in ("x: -1/x", "x: e^x")] == ["singular", "blow-up"]


def test_chaos_is_reported_only_as_far_as_two_methods_agree(simulate):
    run = simulate("x: 10(y - x); y: 28x - y - x z; z: x y - 8z/3", "[1, 1, 1]", 60)
    assert (run["ending"], run["period"]) == ("sensitive", None)
    assert 10 < run["end_time"] < 40


@pytest.mark.parametrize(
    ("equations", "start", "method", "solution"),
    [
        ("x: 2(1 - x/5)x", [1], "separable", ["5/(1 + 4e^(-2t))"]),
        ("x: -t/x", [-2], "separable", ["-sqrt(4 - t^2)"]),
        ("x: 1 + x^2", [0], "separable", ["tan(t)"]),
        ("x: 9 - x^2", [0], "separable", ["3tanh(3t)"]),
        ("x: t - x", [1], "linear", ["t - 1 + 2e^(-t)"]),
        ("x: x - t x^2", [1], "bernoulli", ["1/(t - 1 + 2e^(-t))"]),
        ("x: x + y; y: 4x + y", [2, 0], "eigenvalues", ["e^(3t) + e^(-t)", "2e^(3t) - 2e^(-t)"]),
        ("x: y; y: 4 - 4x", [2, 0], "eigenvalues", ["1 + cos(2t)", "-2sin(2t)"]),
        ("x: x + y; y: y", [0, 1], "eigenvalues", ["t e^t", "e^t"]),
    ],
)
def test_closed_forms(computed, equations, start, method, solution):
    found = computed(yaml_for(equations, f"closed_form, starts: [{start}], span: [0, 1]"))["a"]
    values = {"t": 0.7} | dict(zip(("x0", "y0"), start, strict=False))
    (branch,) = found["formulas"]
    ours, theirs = ([evaluate(parse(text, values), values) for text in texts] for texts in (branch, solution))
    assert (found["method"], ours) == (method, pytest.approx(theirs))


def test_a_formula_that_divides_by_a_zero_parameter_is_not_used(computed):
    found = computed(yaml_for("A: r A - p", "closed_form, starts: [5], span: [0, 1]", r=0, p=2))["a"]
    assert evaluate(parse(found["formulas"][0][0], ["A0", "p", "t"]), {"A0": 5, "p": 2, "t": 1}) == 3


def test_an_integral_that_sympy_gets_wrong_is_not_used(computed):
    found = computed(yaml_for("x: 2x^2/(1 + x^2) - a", "closed_form, starts: [1], span: [0, 1]", a=0.3))["a"]
    assert found["method"] == "separable"


def test_without_a_closed_form_the_report_says_so(page):
    assert derive(model("y: t^2 + y^2"), 0).method == "none"
    assert "No closed form was found" in visible(
        page(yaml_for("y: t^2 + y^2", "euler, starts: [0], span: [0, 1], steps: [0.1]"))
    )


def test_symbolic_work_that_never_ends_is_abandoned():
    def endless():
        while True:
            try:
                sum(range(100))
            except Exception:
                continue

    assert bounded(endless, 0.05) is None
    assert guards.within(5, lambda: 7) == 7


def test_a_start_outside_the_domain_is_bad_input(simulate):
    with pytest.raises(rb.InputError, match="no value at the start"):
        simulate("x: ln(x)", -1, 1)
