"""Peaks of a solution, and the times at which it reaches a value."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Peak
from report_builder.mathematics.solutions.switches import jumps_at, just_after
from report_builder.mathematics.solutions.trajectory import Trajectory

# Each costs a search for a root, and a long oscillation has thousands. Of the rest, only the highest is found.
_MOST_TURNS = 200
# A turn must stand out by this share of its height, and by this many times the solver's absolute error.
_RIPPLE = 1e-8
_RIPPLE_IN_NOISE = 1e3
# Likewise, how far from a level a value must be to lie on one side of it.
_CLEARANCE = 1e-10
_CLEARANCE_IN_NOISE = 1e2
# A turn, or the last value, touches a level if it is within this share of the level or the start.
_TOUCH = 1e-9
# It must be this many times as far off, this share of the span away. A value that merely levels off is not.
_TOUCH_CONTRAST = 100
_TOUCH_ASIDE = 3e-3
# Times are found nearly to the precision of a double.
_TIME_TOLERANCE = 1e-14
_MOST_ITERATIONS = 300


def peaks_of(run: Trajectory, index: int) -> list[Peak]:
    """The interior maxima of one variable."""
    return list(_turning_points(run, index, direction=1))


def troughs_of(run: Trajectory, index: int) -> list[Peak]:
    """The interior minima of one variable."""
    return list(_turning_points(run, index, direction=-1))


def time_to_reach(run: Trajectory, index: int, level: float) -> float | None:
    """The first time after the start at which a variable passes through `level`, touches it or comes to rest on it."""
    times = [_time_to_cross(run, index, level), _time_to_touch(run, index, level), _time_to_land(run, index, level)]
    return min((time for time in times if time is not None), default=None)


def _time_to_land(run: Trajectory, index: int, level: float) -> float | None:
    """The first impulse that puts the variable on `level`, where it may stay without crossing or turning."""
    for edge, jump in jumps_at(run.field.model, run.edges).items():
        if edge < run.end_time and abs(run.at(just_after(edge))[index] - level) < _TOUCH * abs(jump[index]):
            return edge
    return None


def _time_to_touch(run: Trajectory, index: int, level: float) -> float | None:
    """The first peak or trough at `level`, or the end of the span if the variable arrives just then."""
    if level == 0 and (run.field.proportional[index] or run.field.exhaustible[index]):
        return None
    # The whole range would be no measure of nearness for a variable that grows enormously.
    size = max(abs(level), abs(float(run.start[index]))) or float(np.median(np.abs(run.fine.states[index])))
    near = _TOUCH * size
    aside = _TOUCH_ASIDE * (run.end_time - run.start_time)

    def gap(time: float) -> float:
        return abs(float(run.at(time)[index]) - level)

    def touches(time: float) -> bool:
        beside = [other for other in (time - aside, time + aside) if run.start_time <= other <= run.end_time]
        return gap(time) <= near and all(gap(other) > _TOUCH_CONTRAST * near for other in beside)

    turns = [turn.time for turn in [*peaks_of(run, index), *troughs_of(run, index)] if turn.time > run.start_time]
    last = [run.end_time] if run.ending == "complete" else []
    return min(filter(touches, turns + last), default=None)


def _time_to_cross(run: Trajectory, index: int, level: float) -> float | None:
    gaps = run.fine.states[index] - level
    clear = np.abs(gaps) > _CLEARANCE * abs(level) + _CLEARANCE_IN_NOISE * run.noise[index]
    crossings = np.flatnonzero(np.diff(np.sign(gaps[clear])))
    if level == 0 and run.field.exhaustible[index]:
        return _time_to_run_out(run, index)
    if not len(crossings):
        return run.resting_from if gaps[-1] == 0 else None

    def gap(time: float) -> float:
        return float(run.at(time)[index]) - level

    times = run.fine.times[clear]
    first = crossings[0]
    for edge in jumps_at(run.field.model, run.edges):
        if times[first] <= edge < times[first + 1] and gap(edge) * gap(just_after(edge)) <= 0:
            return edge
    return run.reported_time(root_between(gap, times[first], times[first + 1]))


def _time_to_run_out(run: Trajectory, index: int) -> float | None:
    """When a variable that cannot cross zero arrives there, with nothing coming in to fill it again."""
    times, states = run.fine
    noise = run.noise[index]
    present = states[index] > noise
    falls = np.flatnonzero(present[:-1] & ~present[1:])
    if not len(falls):
        return None
    last = falls[0]
    if run.field(times[last + 1], run.reported(times[last + 1]))[index] != 0:
        return None
    return root_between(lambda time: run.at(time)[index] - noise[last], times[last], times[last + 1])


@lru_cache(maxsize=32)
def _turning_points(run: Trajectory, index: int, direction: int) -> tuple[Peak, ...]:
    """Cached, since a run's extremes, its levels and its extinction each ask for them."""
    times = run.fine.times
    heights = direction * run.fine.states[index]
    ripples = _RIPPLE * np.abs(heights) + _RIPPLE_IN_NOISE * run.noise[index]

    def slope(time: float) -> float:
        return run.field(time, run.at(time))[index]

    found = []
    for position in _first_and_highest(summits(heights.tolist(), ripples.tolist()), heights):
        if (jump := _jump_beside(run, index, times[position])) is not None:
            found.append(Peak(time=jump, value=float(run.reported(times[position])[index])))
            continue
        # Two fine times may differ only by rounding, and the turn may then lie beyond the second.
        low = position - 1 if direction * slope(times[position - 1]) >= 0 else max(position - 2, 0)
        high = position + 1 if direction * slope(times[position + 1]) <= 0 else min(position + 2, len(times) - 1)
        time = run.reported_time(root_between(slope, times[low], times[high]))
        found.append(Peak(time=time, value=float(run.reported(time)[index])))
    return tuple(found)


def _jump_beside(run: Trajectory, index: int, time: float) -> float | None:
    """The time of the variable's jump, if `time` is on either side of one."""
    jumps = jumps_at(run.field.model, run.edges)
    return next((edge for edge, jump in jumps.items() if jump[index] and time in (edge, just_after(edge))), None)


def _first_and_highest(positions: list[int], heights: Array) -> list[int]:
    later = positions[_MOST_TURNS:]
    return positions[:_MOST_TURNS] + sorted(later, key=heights.__getitem__)[-1:]


def summits(heights: list[float], ripples: list[float]) -> list[int]:
    """The positions that the heights climb to and then fall from, each by more than a ripple."""
    found = []
    extreme = 0
    rising = False
    for position, height in enumerate(heights):
        change = height - heights[extreme]
        goes_on = change > 0 if rising else change < 0
        if goes_on:
            extreme = position
        elif abs(change) > ripples[extreme]:
            if rising:
                found.append(extreme)
            extreme = position
            rising = not rising
    return found


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """Where the function vanishes or, if rounding hides its change of sign, the end at which it is smaller."""
    if function(low) * function(high) >= 0:
        return min(low, high, key=lambda time: abs(function(time)))
    tolerance = _TIME_TOLERANCE * max(abs(low), abs(high))
    # The two sides of an impulse at time zero are too close for any tolerance.
    if not tolerance:
        return float(low)
    return float(brentq(function, low, high, xtol=tolerance, maxiter=_MOST_ITERATIONS, disp=False))
