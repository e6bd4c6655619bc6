"""Closed orbits and limit cycles: finding a period, and describing one lap."""

import numpy as np
from scipy.optimize import brentq

from report_builder.core.errors import InputError
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.events import peaks_of, troughs_of
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

# A swing below this share of a variable's size does not show in the digits that are reported, and is not motion.
SMALLEST_SWING = AGREEMENT

# A cycle may cross the plane through its start several times before it closes.
_MOST_CROSSINGS = 8
# A crossing is sought a little past the next sample, in case it falls on it, and nearly to the precision of a double.
_OVERSHOOT = 1.01
_TIME_TOLERANCE = 1e-13
# An orbit is closed if it misses its start by less than this share of its extent.
_CLOSED = 2e-8
# A transient that changes sides each lap closes better after two laps than after one. So a longer lap is the period
# only if its gap is below this share of the gap of every shorter one.
CLOSES_FAR_BETTER = 1e-4

# A lap is followed for more than a period, so that the peaks of one period all lie well in its interior. That period
# begins at a share that is not round, where no peak is likely to be.
_LAP_LENGTH = 1.6
_PEAKS_FROM = 0.2937
# A mean or an extreme below this share of the swing is zero, but for the error of the lap.
_ZERO = 1e-7
_LAP_SAMPLES = 2000
# The divergence is averaged over one in so many of those samples.
_DIVERGENCE_STRIDE = 20
# A lap keeps areas if it changes them by less than this share.
_AREA_CHANGE = 1e-3
# A lap is run again at this looser tolerance, and must stay within this share of its extent. Only for most of the
# time, because the slightest delay shows in the middle of a sudden jump.
_LOOSER = 1e-10
_SAME_LAP = 1e-4
_MOST_OF_A_LAP = 0.9


def first_return(field: Field, times: Array, path: Array, scale: Array) -> float | None:
    """When the path first comes back to where it began, found on the plane across its first direction.

    The times are evenly spaced from zero.
    """
    origin = path[:, 0]
    width = np.ptp(path, axis=1)
    if (width / scale).max() < SMALLEST_SWING:
        return None
    least_width = SMALLEST_SWING * scale
    normal = np.array(field(0, origin)) / np.maximum(width, least_width) ** 2
    height = normal @ (path - origin[:, None])
    crossings = np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))
    least_gap = np.inf
    for index in crossings[:_MOST_CROSSINGS]:
        before = path[:, index]
        delay = _time_to_plane(field, before, origin, normal, times[1])
        if delay is None:
            continue
        # Against this lap's own extent, for what grows later would make any gap look small.
        extent = np.ptp(path[:, : index + 1], axis=1)
        if (extent / scale).max() <= SMALLEST_SWING:
            continue
        gap = np.abs((_advanced(field, before, delay) - origin) / np.maximum(extent, least_width)).max()
        if gap < _CLOSED:
            return float(times[index] + delay) if gap < CLOSES_FAR_BETTER * least_gap else None
        least_gap = min(least_gap, gap)
    return None


def _advanced(field: Field, state: Array, delay: float) -> Array:
    return sample_solution(field, state, [0, delay])[:, 1] if delay else state


def _time_to_plane(field: Field, state: Array, origin: Array, normal: Array, spacing: float) -> float | None:
    def height(delay: float) -> float:
        return float(normal @ (_advanced(field, state, delay) - origin))

    try:
        return brentq(height, 0, _OVERSHOOT * spacing, xtol=_TIME_TOLERANCE * spacing)
    except ValueError:  # the crossing was only rounding
        return None


def is_repeatable(field: Field, state: Array, period: float) -> bool:
    """Whether a lap is the same at another tolerance. On a separatrix it is the solver's error that sets a period."""
    times = np.linspace(0, period, _LAP_SAMPLES)
    lap = sample_solution(field, state, times)
    again = sample_solution(field, state, times, _LOOSER)
    allowed = _SAME_LAP * np.ptp(lap, axis=1) + SMALLEST_SWING * np.abs(lap).max()
    agrees = (np.abs(again - lap) <= allowed[:, None]).all(axis=0)
    return bool(agrees.mean() >= _MOST_OF_A_LAP)


def cycle_through(run: Trajectory, state: Array, period: float) -> Fate | None:
    """The fate of an autonomous run that comes to `state` and seems to return there after `period`."""
    lap = one_lap(run.field.model, state, 0.0, period)
    path = _evenly_sampled(lap, period)
    if len(state) == 2 and _is_weak_spiral(run.field, path, period):
        return None
    width = np.maximum(np.ptp(path, axis=1), TINY)
    gap = (_advanced(run.field, run.start, period) - run.start) / width
    from_the_start = bool(np.abs(gap).max() < AGREEMENT)
    if not from_the_start and len(state) == 2 and _keeps_areas(run.field, path, period):
        # Such a lap attracts nothing: the run has drifted to it from a neighbouring closed orbit.
        return UNDETERMINED
    return describe_cycle(lap, period, from_the_start)


def one_lap(model: Model, state: Array, time: float, period: float) -> Trajectory:
    return integrate(model, tuple(state), (time, time + _LAP_LENGTH * period))


def describe_cycle(lap: Trajectory, period: float, from_the_start: bool) -> Fate:
    model = lap.field.model
    path = _evenly_sampled(lap, period)
    ranges = {}
    means = {}
    peak_times = {}
    first = lap.start_time + _PEAKS_FROM * period
    for index, variable in enumerate(model.variables):
        peaks = peaks_of(lap, index)
        turns = [turn.value for turn in peaks + troughs_of(lap, index)]
        values = path[index].tolist() + turns
        low, high = min(values), max(values)
        # A variable that keeps its sign is known digit for digit, however small it gets.
        noise = 0.0 if lap.field.proportional[index] else _ZERO * (high - low)
        ranges[variable] = (_unless_below(low, noise), _unless_below(high, noise))
        means[variable] = _unless_below(float(path[index].mean()), noise)
        peak_times[variable] = sorted(peak.time % period for peak in peaks if first <= peak.time < first + period)
    return Fate(
        kind="periodic" if from_the_start else "cycle",
        oscillates=True,
        period=period,
        on_cycle=model.state(path[:, 0]),
        cycle_time=lap.start_time,
        ranges=ranges,
        means=means,
        peak_times=peak_times,
    )


def _unless_below(value: float, noise: float) -> float:
    return value if abs(value) >= noise else 0.0


def _evenly_sampled(lap: Trajectory, period: float) -> Array:
    """Without the end, which repeats the start: the mean of these states is then the mean over the cycle."""
    return lap.at(lap.start_time + np.linspace(0, period, _LAP_SAMPLES, endpoint=False))


def _keeps_areas(field: Field, path: Array, period: float) -> bool:
    states = path[:, ::_DIVERGENCE_STRIDE].T
    divergences = np.trace(field.jacobians(states, np.zeros(len(states)), np.ptp(path, axis=1)), axis1=1, axis2=2)
    return bool(abs(period * np.mean(divergences)) <= _AREA_CHANGE)


def _is_weak_spiral(field: Field, path: Array, period: float) -> bool:
    """A very slow spiral also seems to close. Like a true closed orbit it keeps areas, but no center lies inside."""
    if not _keeps_areas(field, path, period):
        return False
    low = path.min(axis=1)
    high = path.max(axis=1)
    try:
        points = find_equilibria(field.model).points
    except InputError:
        return False
    inside = [point for point in points if np.all((low < point.values) & (point.values < high))]
    return len(inside) == 1 and inside[0].stability in ("stable", "unstable")
