"""Whether a measure within the span is what the second solution shows."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence.measures.track import Survey, Track
from report_builder.mathematics.field import Array
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, comparisons, difference, divisors

# A time is right if what it claims happens within this share of the window from it.
_BESIDE = 1e-5
# The sides of a jump are read this share of the window from it.
_INSTANT = 1e-11
# Below this share of the largest value so far, the second solution tells nothing.
_NOISE = 1e-9
# Two sides that come within this share of their size may be too close for the solver, and so may a divisor and zero.
_CLOSE = 1e-6
_NEAR_A_POLE = 1e-2
# A peak between two grid points is found by laying so many points between them, so many times.
_ZOOM_POINTS = 41
_ZOOMS = 3
_RIVAL_PEAKS = 3
# As shares of a value: one unit in its sixth digit at most, a difference that no solver sees, and a dip that any does.
_PRINTED = 1e-5
_SAME_HEIGHT = 1e-10
_CLEAR_DIP = 1e-3
# The share of the window on each side of a time over which a fading noise is read.
_ABOUT = 1e-3


@dataclass(frozen=True)
class Claims:
    """The measures that look at one window. `cut_short` says that the solution breaks off at its end."""

    track: Track
    window: Interval
    cut_short: bool
    entries: list[tuple[Measure, Measured]]

    @cached_property
    def _survey(self) -> Survey:
        times = [time for _, found in self.entries for time in _times_of(found)]
        shifts = np.array([-_BESIDE, -_INSTANT, 0, _INSTANT, _BESIDE]) * self._length
        return Survey(self.track, self.window, tuple(np.add.outer(times, shifts).ravel()))

    @property
    def _length(self) -> float:
        return self.window[1] - self.window[0]

    def hold(self) -> bool:
        return all(self._holds(measure, found) for measure, found in self.entries)

    def _holds(self, measure: Measure, found: Measured) -> bool:
        if not all(self.window[0] <= time <= self.window[1] for time in _times_of(found)):
            return False
        if found.status == "undefined":
            return self._is_undefined(measure)
        if found.status == "unresolved":
            return any(self._comes_close(gap) for gap in _gaps(measure))
        if found.status == "ended":
            return self.cut_short and (measure.kind != "first" or self._absent(measure, self.window))
        if self.cut_short and (measure.kind != "first" or found.value is None):
            return False
        if found.value is None:
            return self._absent(measure, self.window)
        if measure.kind == "duration":
            return self._lasts(measure, found.value, found.intervals)
        if measure.gives_a_time:
            return self._happens(measure, found.value)
        return self._has_size(measure, found, found.value)

    def _has_size(self, measure: Measure, found: Measured, value: float) -> bool:
        values = self._survey.values(measure.subject)
        if not np.isfinite(values).all():
            return False
        if measure.kind == "integral":
            size = float(np.trapezoid(np.abs(values), self._survey.times))
            error = abs(self.track.integral(measure.subject, self.window, size or 1.0) - value)
            return error <= AGREEMENT * abs(value) + _CLOSE * size / 10 + self._floor(measure.subject) * self._length
        if found.extent:
            return has_extent(self._survey, measure.subject, found.extent)
        direction = 1 if measure.kind == "max" else -1
        time = found.time or 0.0
        if found.again is not None:
            return self._recurs(measure.subject, direction, value, time, found.again)
        is_alone = value == 0 or not self._is_matched_later(measure.subject, direction, time)
        return is_alone and self._is_extreme(measure.subject, direction, value, time)

    def _recurs(self, node: Node, direction: int, value: float, first: float, again: float) -> bool:
        """Whether two separate peaks have the value, the first to the printed digits and with none higher before it."""
        times = self._survey.times
        heights = direction * self._survey.values(node)
        allowed = _PRINTED * abs(value) + self._floor(node, first)
        between = heights[(first < times) & (times < again)]
        if not len(between) or between.min() >= direction * value - allowed:
            return False
        is_first = heights[times <= first].max() <= self._height(node, direction, first) + self._floor(node, first)
        agrees = self._is_extreme(node, direction, value, first, _PRINTED)
        return bool(is_first) and agrees and self._is_extreme(node, direction, value, again)

    def _is_matched_later(self, node: Node, direction: int, time: float) -> bool:
        """Whether a peak beyond a clear dip is as high as the one at `time`."""
        heights = direction * self._survey.values(node)
        top = self._height(node, direction, time)
        is_low = heights < top - _CLEAR_DIP * abs(top) - self._floor(node) / _CLOSE * _CLEAR_DIP
        has_dipped = np.logical_or.accumulate(is_low & (self._survey.times > time))
        rivals = [peak for peak, hope in _hopes(heights).items() if has_dipped[peak] and hope >= top]
        least = top - _SAME_HEIGHT * abs(top)
        return any(_zoomed(self._survey, node, direction, peak) >= least for peak in rivals[:_RIVAL_PEAKS])

    def _height(self, node: Node, direction: int, time: float) -> float:
        """On the higher side of a jump."""
        return float(np.max(direction * self._survey.at(node, time + _INSTANT * self._length * np.array([-1, 0, 1]))))

    def _is_extreme(self, node: Node, direction: int, value: float, time: float, share: float = AGREEMENT) -> bool:
        heights = direction * self._survey.values(node)
        floor = self._floor(node, time)
        allowed = share * abs(value) + floor
        at_it = self._height(node, direction, time)
        beside = direction * self._survey.at(node, time + _BESIDE * self._length * np.array([-1, 1]))
        is_local = beside.max() <= at_it + floor / 100
        is_highest = (heights <= direction * value + allowed + noise_of(self._survey, node)).all()
        return bool(is_local and is_highest and abs(at_it - direction * value) <= allowed)

    def _floor(self, node: Node, time: float | None = None) -> float:
        """The largest noise, or only that about a `time` if the noise fades."""
        noise = noise_of(self._survey, node)
        if time is not None and self.track.fades:
            noise = noise[np.abs(self._survey.times - time) <= _ABOUT * self._length]
        return float(noise.max())

    def _truth(self, measure: Measure) -> Array:
        """At each time: for an equation the side, and for an inequality 1 or -1. It is 0 where too close to tell."""
        is_clear = np.all([np.abs(self._survey.values(gap)) > noise_of(self._survey, gap) for gap in _gaps(measure)], 0)
        values = self._survey.values(measure.gap)
        return np.where(is_clear, 2 * values - 1 if measure.level is None else np.sign(values), 0)

    def _absent(self, measure: Measure, stretch: Interval) -> bool:
        """Whether nothing happens within `stretch`. A change of sign at a pole is no event."""
        times = self._survey.times
        truth = self._truth(measure)
        kept = (stretch[0] <= times) & (times <= stretch[1]) & (truth != 0)
        if measure.level is None:
            return not (truth[kept] > 0).any()
        sides = truth[kept]
        for divisor in divisors(measure.gap, self.track.model):
            at_pole = np.diff(np.sign(self._survey.values(divisor)[kept])) != 0
            sides = np.append(sides[:1], sides[:1] + np.cumsum(np.where(at_pole, 0, np.diff(sides))))
        return len(set(sides.tolist())) <= 1

    def _happens(self, measure: Measure, time: float) -> bool:
        margin = _BESIDE * self._length
        stretch = (self.window[0], time - margin) if measure.kind == "first" else (time + margin, self.window[1])
        if measure.level is None and time in self.window and self._survey.at(measure.subject, [time])[0]:
            return self._absent(measure, stretch)
        outer = time - margin if measure.kind == "first" else time + margin
        is_inside = self.window[0] < outer < self.window[1]
        # Where two sides stay equal, only the end of the stay is the first or the last time.
        around = [outer, time, 2 * time - outer]
        if is_inside and not any(np.ptp(self._survey.at(gap, around)) for gap in _gaps(measure)):
            return False
        return self._absent(measure, stretch) and self._is_a_meeting(measure, time)

    def _is_a_meeting(self, measure: Measure, time: float) -> bool:
        """Whether two sides pass each other at `time`, or touch there."""
        for gap in _gaps(measure):
            values = self._survey.at(gap, time + _BESIDE * self._length * np.array([-1, 0, 1]))
            floor = self._floor(gap, time)
            touches = abs(values[1]) <= floor and abs(values[1]) <= np.abs(values).min() + floor / 100
            if values.min() < 0 < values.max() or touches or self._lands(gap, time):
                return True
        return False

    def _lands(self, gap: Node, time: float) -> bool:
        """Whether a jump takes the two sides to equality, or away from it."""
        sides = np.abs(self._survey.at(gap, time + _INSTANT * self._length * np.array([-1, 1])))
        return bool(sides.min() <= self._floor(gap, time) < _CLOSE * sides.max())

    def _lasts(self, measure: Measure, value: float, intervals: list[Interval]) -> bool:
        times = self._survey.times
        margin = _BESIDE * self._length
        is_inside = np.zeros(len(times), dtype=bool)
        is_near = is_inside.copy()
        for begin, end in intervals:
            is_inside |= (begin + margin < times) & (times < end - margin)
            is_near |= (begin - margin <= times) & (times <= end + margin)
        truth = self._truth(measure)
        ends = [time for interval in intervals for time in interval]
        is_bounded = all(time in self.window or self._is_a_meeting(measure, time) for time in ends)
        is_sum = math.isclose(value, sum(end - begin for begin, end in intervals), rel_tol=_NOISE)
        is_true = not (truth[is_inside] < 0).any() and not (truth[~is_near] > 0).any()
        return is_bounded and is_sum and is_true and ends == sorted(ends)

    def _is_undefined(self, measure: Measure) -> bool:
        nodes = _gaps(measure) or [measure.subject]
        if not all(np.isfinite(self._survey.values(node)).all() for node in nodes):
            return True
        parts = [self._survey.values(part) for part in divisors(measure.subject, self.track.model)]
        return any(map(_may_vanish, parts))

    def _comes_close(self, gap: Node) -> bool:
        """Whether it is all but zero at two points of the grid, well apart."""
        close = self._survey.times[np.abs(self._survey.values(gap)) <= self._floor(gap) * _CLOSE / _NOISE]
        return len(close) > 1 and bool(np.ptp(close) > _BESIDE * self._length * 10)


def _may_vanish(values: Array) -> bool:
    return bool(values.min() <= 0 <= values.max() or np.abs(values).min() <= _NEAR_A_POLE * np.abs(values).max())


def _times_of(found: Measured) -> list[float]:
    ends = [time for interval in found.intervals for time in interval]
    return ends + [time for time in (found.time, found.again) if time is not None]


def _gaps(measure: Measure) -> list[Node]:
    """What vanishes where the measure's equation or inequality changes its truth."""
    if measure.level is not None:
        return [measure.gap]
    return [difference(*part.args) for part in comparisons(measure.subject)] if measure.subject.is_condition else []


def noise_of(survey: Survey, node: Node) -> Array:
    """At each time, how far the expression moves when each variable is off by a trace of its largest size."""
    track = survey.track
    values = survey.values(node)
    sizes = survey.sizes
    noise = _NOISE * np.abs(values)
    for index, size in enumerate(sizes):
        shift = np.zeros_like(sizes)
        shift[index] = _NOISE * size
        moves = [np.abs(track.read(node, survey.times, survey.states + side * shift) - values) for side in (1, -1)]
        noise += np.fmin(*moves)
    return np.nan_to_num(noise, posinf=0)


def has_extent(survey: Survey, node: Node, extent: Interval, share: float = AGREEMENT) -> bool:
    """Whether these are the lowest and the highest value, to a share of the distance between them."""
    low, high = extent
    allowed = share * (high - low) + float(noise_of(survey, node).max())
    return abs(_highest(survey, node, 1) - high) <= allowed and abs(_highest(survey, node, -1) + low) <= allowed


def _hopes(heights: Array) -> dict[int, float]:
    """How high each peak may be, by its place on the grid, from the most hopeful down."""
    around = np.pad(heights, 1, constant_values=-np.inf)
    peaks = np.flatnonzero((heights >= around[:-2]) & (heights >= around[2:]))
    # A peak may stand above its grid point by about as much as the neighbours lie below it.
    hopes = 2 * heights[peaks] - np.minimum(*(heights[np.clip(peaks + side, 0, len(heights) - 1)] for side in (-1, 1)))
    return {int(peaks[place]): float(hopes[place]) for place in np.argsort(-hopes)}


def _highest(survey: Survey, node: Node, direction: int) -> float:
    heights = direction * survey.values(node)
    rivals = {*list(_hopes(heights))[:_RIVAL_PEAKS], int(np.argmax(heights))}
    return max(_zoomed(survey, node, direction, int(peak)) for peak in rivals)


def _zoomed(survey: Survey, node: Node, direction: int, peak: int) -> float:
    times, states = survey.times, survey.states
    best = direction * float(survey.values(node)[peak])
    for _ in range(_ZOOMS):
        before = max(peak - 1, 0)
        after = min(peak + 1, len(times) - 1)
        if times[before] in survey.track.model.jumps or times[after] - times[before] < _INSTANT * abs(times[after]):
            break
        track = survey.track.restarted(times[before], states[:, before])
        times = np.linspace(times[before], times[after], _ZOOM_POINTS)
        states = track.states(times)
        heights = direction * track.read(node, times, states)
        peak = int(np.argmax(np.nan_to_num(heights, nan=-np.inf)))
        best = max(best, float(heights[peak]))
    return best
