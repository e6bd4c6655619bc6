"""Second opinions on solutions, given exact solutions and spoiled ones."""

import math

import numpy as np
import pytest
from support import model

from report_builder.evidence import integrator
from report_builder.evidence.solutions import Reading, Solution, closes, compare_solution
from report_builder.mathematics.solutions.findings import Fate

CIRCLE = model("x: y; y: -x")
INTEGRATORS = [integrator.multistep, integrator.runge_kutta, integrator.implicit_runge_kutta]


def circling(times, speed=1):
    states = np.array([np.sin(speed * times), np.cos(speed * times)])
    return Solution(np.array([0.0, 1.0]), times, states, stiff=False, end_time=times[-1])


@pytest.mark.parametrize("method", INTEGRATORS)
def test_each_integrator_stops_for_a_short_pulse(method):
    pulsed = model("x: if(7 < t < 7.01, 100, 0)")
    states = integrator.solve_by(method, pulsed, np.array([1.0]), np.array([0, 7, 7.005, 100]))
    assert states[0] == pytest.approx([1, 1, 1.5, 2])


@pytest.mark.parametrize("method", INTEGRATORS)
def test_each_integrator_copes_with_a_stiff_problem(method):
    stiff = model("x: -x; y: 1e6(x - y) - x")
    states = integrator.solve_by(method, stiff, np.array([1.0, 1.0]), np.array([0.0, 1.0]))
    assert states[:, 1] == pytest.approx([1 / math.e, 1 / math.e], rel=1e-8)


def test_a_path_is_held_to_six_digits():
    times = np.linspace(0, 10, 300)
    assert compare_solution(CIRCLE, circling(times)).path
    assert not compare_solution(CIRCLE, circling(times, speed=1 + 5e-7)).path


def test_a_path_that_is_sampled_only_at_its_zeros_passes():
    times = math.tau * np.arange(3)
    at_rest = Solution(np.zeros(2), times, np.zeros((2, 3)), stiff=False, end_time=times[-1])
    assert compare_solution(model("x: y; y: 1 - x"), at_rest).path


def test_readings_are_judged_apart_from_the_path():
    solution = circling(np.linspace(0, 10, 300))
    right = compare_solution(CIRCLE, solution, [Reading(math.pi / 2, "x", 1)])
    wrong = compare_solution(CIRCLE, solution, [Reading(math.pi / 2, "x", 1.0001)])
    assert (right.readings, wrong.readings, wrong.path) == (True, False, True)


@pytest.mark.parametrize(("period", "passes"), [(math.tau, True), (6.283, False), (3 * math.tau, False)])
def test_only_the_least_period_closes_a_cycle(period, passes):
    fate = Fate(kind="periodic", period=period, on_cycle={"x": 0, "y": 1}, ranges={"x": (-1, 1), "y": (-1, 1)})
    assert closes(CIRCLE, fate) is passes
