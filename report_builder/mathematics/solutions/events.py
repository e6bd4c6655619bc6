"""Peaks of a solution, and the times at which it reaches a value."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from report_builder.mathematics.solutions.findings import Peak
from report_builder.mathematics.solutions.trajectory import Trajectory


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    if function(low) * function(high) >= 0:
        return min(low, high, key=lambda time: abs(function(time)))
    return float(brentq(function, low, high, xtol=1e-14 * max(abs(low), abs(high)), maxiter=300, disp=False))


def turning_points(run: Trajectory, index: int, direction: int, most: int = 200) -> list[Peak]:
    """The interior maxima of one variable or, with `direction` -1, its minima. Ripples of rounding are ignored."""
    times, values = run.fine[0], direction * run.fine[1][index]
    noise = 1e-8 * np.abs(values) + 1e3 * run.noise[index]
    found, top, rising = [], 0, False
    heights, floors = values.tolist(), noise.tolist()
    for position, height in enumerate(heights):
        if height > heights[top] if rising else height < heights[top]:
            top = position
        elif abs(height - heights[top]) > floors[top]:
            found += [top] * rising
            top, rising = position, not rising

    def slope(time: float) -> float:
        return run.field(time, run.at(time))[index]

    turns = (_root(slope, times[position - 1], times[position + 1]) for position in found[:most])
    return [Peak(time=time, value=float(run.reported(time)[index])) for time in turns]


def time_to_reach(run: Trajectory, index: int, level: float) -> float | None:
    """The first time after the start at which a variable passes through `level`, or comes to rest on it."""
    times, gaps = run.fine[0], run.fine[1][index] - level
    noise = 1e-10 * abs(level) + 1e2 * run.noise[index]
    clear = np.flatnonzero(np.abs(gaps) > noise)
    crossings = np.flatnonzero(np.diff(np.sign(gaps[clear])))
    if len(crossings):
        low, high = times[clear[crossings[0]]], times[clear[crossings[0] + 1]]
        return _root(lambda time: float(run.at(time)[index]) - level, low, high)
    return run.resting_from if gaps[-1] == 0 else None
