"""Second opinions on the limit cycles of a phase plane."""

import math
from dataclasses import replace

import numpy as np
from scipy.integrate import LSODA

from report_builder.core.records import Interval
from report_builder.evidence.integrator import runge_kutta, solve_by
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.plane_findings import LimitCycle
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A lap must be met to this share of its extent, or to within the second share of its period, which matters in a jump.
_ON_LAP = 1e-5
_TIME_SHIFT = 1e-6
# Neighbours start this share of the extent to each side.
_NUDGE = 2e-4

# The second search starts this share of the window from an equilibrium, and takes at most so many rough steps.
_BESIDE = np.array([0.0011, 0.0017])
_STEPS = 2500
_TOLERANCE = 1e-7
# It stops so many windows away.
_ESCAPED = 100
# An orbit has settled on a cycle if it has grown by the first factor, and two laps agree to the second share.
_GROWN = 10
_ALIKE = 2e-4


def is_limit_cycle(model: Model, cycle: LimitCycle) -> bool:
    """Whether another integrator meets each point of one closed lap, and finds that its neighbours approach it.

    An unstable cycle is followed backward in time, in which it attracts.
    """
    lap = np.array([cycle.x, cycle.y])
    times = np.array(cycle.times)
    if times[0] != 0 or not (np.diff(times) > 0).all():
        return False
    if not cycle.stable:
        model = replace(model, rates=tuple(Node("neg", (rate,)) for rate in model.rates), equations=())
        lap, times = lap[:, ::-1], cycle.period - times[::-1]
    extent = np.ptp(lap, axis=1)
    again = solve_by(runge_kutta, model, lap[:, 0], times)
    allowed = _ON_LAP * extent[:, None] + _TIME_SHIFT * cycle.period * np.abs(Field(model).grid(0, *lap))
    meets = (np.abs(again - lap) <= allowed).all()
    closes = (np.abs(again[:, -1] - lap[:, 0]) <= allowed[:, 0]).all()
    return bool(meets and closes and _turns_once(lap / extent[:, None]) and _attracts(model, lap, cycle.period))


def _turns_once(lap: Array) -> bool:
    """The direction of a simple closed curve makes one whole turn."""
    dx, dy = np.diff(lap)
    headings = np.unwrap(np.arctan2(np.append(dy, dy[0]), np.append(dx, dx[0])))
    return round(abs(headings[-1] - headings[0]) / math.tau) == 1


def _attracts(model: Model, lap: Array, period: float) -> bool:
    extent = np.ptp(lap, axis=1)
    dx, dy = Field(model)(0, lap[:, 0]) / extent
    across = np.array([-dy, dx]) / math.hypot(dx, dy)
    starts = [lap[:, 0] + side * _NUDGE * across * extent for side in (1, -1)]
    first, second = (solve_by(runge_kutta, model, start, np.array([0, period]))[:, 1] for start in starts)
    return bool(abs(across @ ((first - second) / extent)) < 2 * _NUDGE)


def winds_onto_cycle(model: Model, source: list[float], window: tuple[Interval, Interval]) -> bool:
    """Whether an orbit from beside a repelling equilibrium soon repeats a lap around it."""
    size = np.ptp(window, axis=1)
    times, offsets = _rough_orbit(model, np.array(source), size)
    angles = np.unwrap(np.arctan2(offsets[1], offsets[0]))
    turns = np.maximum.accumulate(np.abs(angles - angles[0])) / math.tau
    last_three = math.floor(turns[-1]) - np.arange(3)
    if last_three[-1] < 1:
        return False
    radii = np.interp(last_three, turns, np.hypot(*offsets))
    periods = -np.diff(np.interp(last_three, turns, times))
    grown = radii[0] > _GROWN * np.hypot(*_BESIDE)
    return bool(grown and np.ptp(radii) < _ALIKE * radii[0] and np.ptp(periods) < _ALIKE * periods[0])


def _rough_orbit(model: Model, source: Array, size: Array) -> tuple[Array, Array]:
    """The times of the steps, and the offsets from `source` in windows."""
    solver = LSODA(Field(model), 0, source + _BESIDE * size, np.inf, rtol=_TOLERANCE, atol=_TOLERANCE**2 * size)
    times = [0.0]
    offsets = [_BESIDE]
    for _ in range(_STEPS):
        solver.step()
        offset = (solver.y - source) / size
        if solver.status != "running" or not np.abs(offset).max() < _ESCAPED:
            break
        times.append(solver.t)
        offsets.append(offset)
    return np.array(times), np.array(offsets).T
