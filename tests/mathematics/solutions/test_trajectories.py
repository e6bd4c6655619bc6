"""Accurate solutions and their fates, against known values."""

import math

import pytest
from support import LOTKA_VOLTERRA, visible, yaml_for

import report_builder as rb


@pytest.fixture
def simulate(computed):
    def solve(equations, start, end, more="", **values):
        return computed(yaml_for(equations, f"simulate, starts: [{start}], span: [0, {end}]{more}", **values))["a"][
            "runs"
        ][0]

    return solve


def test_a_blow_up_is_dated(simulate, page):
    assert simulate("y: y^2/3", 1, 4)["end_time"] == pytest.approx(3, abs=1e-5)
    assert "blows up at t=3 " in visible(page(yaml_for("y: y^2/3", "simulate, starts: [1], span: [0, 4]")))


def test_van_der_pol_has_a_limit_cycle(simulate):
    run = simulate("x: y; y: (1 - x^2)y - x", "[0.5, 0]", 30)
    assert (run["period"], run["fate"]) == (pytest.approx(6.663287, abs=1e-6), "cycle")


@pytest.mark.long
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


def test_a_start_outside_the_domain_is_bad_input(simulate):
    with pytest.raises(rb.InputError, match="no value at the start"):
        simulate("x: ln(x)", -1, 1)
