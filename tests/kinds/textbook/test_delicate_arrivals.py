"""Arrivals that rounding hides: at a level that is no double, under a power near 1, and at a nearly triple zero."""

import math

import mpmath
import numpy as np
import pytest
from support import yaml_for

import report_builder as rb
from report_builder.evidence.endings import Problem, comes_to_rest
from report_builder.mathematics.field import Field
from report_builder.mathematics.root_edges import is_at_rest
from report_builder.mathematics.solutions.trajectory import integrate

ROOT_TWO = math.sqrt(2)
# Each rate and start, with the time and the level of the arrival, by separation of variables.
ARRIVALS = [
    ("sqrt(2 - y^2)", 0, math.pi / 2, ROOT_TWO),
    ("t*sqrt(2 - y^2)", 0, math.sqrt(math.pi), ROOT_TWO),
    ("sqrt(pi - y)", 0, 2 * math.sqrt(math.pi), math.pi),
    ("-sqrt(y^2 - 2)", 3, math.acosh(3 / ROOT_TWO), ROOT_TWO),
    ("-t*y^0.9", 1, math.sqrt(20), 0),
    ("-t*y^0.95", 1, math.sqrt(40), 0),
    ("t*(1 - y)^0.9", 0, math.sqrt(20), 1),
    ("(t - 4.48)*y^0.9", 1, 4.48 - math.sqrt(4.48**2 - 20), 0),
    ("2*(1 - y)^0.9", 0, 5, 1),
]


@pytest.fixture
def model_of(folder):
    return lambda rate: rb.load(folder(yaml_for(f"y: {rate}", "simulate, starts: [1], span: [0, 1]"))).tasks["a"].model


@pytest.mark.long
@pytest.mark.parametrize(("rate", "start", "arrival", "level"), ARRIVALS)
def test_a_run_comes_to_rest(computed, rate, start, arrival, level):
    (run,) = computed(yaml_for(f"y: {rate}", f"simulate, starts: [{start}], span: [0, 10]"))["a"]["runs"]
    assert (run["event_time"], run["final"]["y"]) == pytest.approx((arrival, level), rel=1e-7)


@pytest.mark.long
@pytest.mark.parametrize(("rate", "start", "arrival", "level"), [ARRIVALS[index] for index in (0, 1, 4, 6, 8)])
def test_the_formula_ends_there(computed, rate, start, arrival, level):
    found = computed(yaml_for(f"y: {rate}", f"closed_form, starts: [{start}]"))["a"]
    assert found["interval"][1] == pytest.approx(arrival, rel=1e-12)


@pytest.mark.parametrize(("rate", "start", "arrival", "level"), [ARRIVALS[index] for index in (0, 5, 6)])
def test_another_time_or_level_is_refused(model_of, rate, start, arrival, level):
    problem = Problem(model_of(rate), {"y": float(start)}, 0.0, stiff=False)
    assert comes_to_rest(problem, arrival, {"y": level})
    assert not comes_to_rest(problem, 1.01 * arrival, {"y": level})
    assert not comes_to_rest(problem, 0.9 * arrival, {"y": level})
    for miss in (-1e-12, 1e-12):
        assert not comes_to_rest(problem, arrival, {"y": level + miss})


def test_a_near_miss_is_no_arrival(model_of):
    # The tenth root of y is 1 + t^2/20 - 0.446 t, which is never below 0.005.
    run = integrate(model_of("(t - 4.46)*y^0.9"), (1.0,), (0.0, 10.0))
    assert run.resting_from is None
    assert run.final == pytest.approx([1.54**10])


def test_an_edge_with_a_rate_is_no_place_of_rest(model_of):
    assert not is_at_rest(Field(model_of("1e-9 + sqrt(2 - y^2)")), 0.0, np.array([ROOT_TWO]))
    assert integrate(model_of("1 + sqrt(2 - y^2)"), (0.0,), (0.0, 10.0)).ending == "singular"


def test_an_end_whose_terms_cancel(computed):
    start = "0.027777777777777776"
    found = computed(yaml_for("y: -(1 - t)^2*sqrt(y)", f"closed_form, starts: [{start}]"))["a"]
    with mpmath.workdps(50):
        end = 1 - mpmath.cbrt(1 - 6 * mpmath.sqrt(mpmath.mpf(start)))
    assert found["interval"] == [None, pytest.approx(float(end), rel=1e-12)]
