"""One measure on the values of a fixed-step run, with both sides of its jumps. A time that is found is a step's."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.segments import dips
from report_builder.mathematics.solutions.grid_jumps import GridJump
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, difference
from report_builder.model.system import Model

Mask = NDArray[np.bool_]

# A value below this share of the one before it is what rounding left of a zero, such as 1 - 10 * 0.1.
_CANCELLED = 1e-10
# A typed time is on the grid if it is this near, relative to the size of the times. Those are rounded to 13 digits.
_ON_GRID = 1e-12
_RELATIONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


@dataclass(frozen=True, eq=False)
class Steps:
    """Every point of a run: its times, and a row of values for each variable.

    A time is repeated at a jump. `sides` is 0 for a recorded value, -1 for the one before it and 1 for the one after.
    """

    model: Model
    times: Array
    states: Array
    sides: Array | float = 0.0

    def across(self, jumps: list[GridJump]) -> "Steps":
        """With the side of each jump that is not recorded. Jumps that are added together count as one."""
        shifts: dict[tuple[int, int], Array] = {}
        for jump in jumps:
            if jump.number < len(self.times):
                side = 1 if jump.on_grid else -1
                shifts[jump.number, side] = shifts.get((jump.number, side), 0) + side * jump.size
        if not shifts:
            return self
        times = np.append(self.times, [self.times[number] for number, _ in shifts])
        sides = np.append(np.zeros(len(self.times)), [side for _, side in shifts])
        others = [self.states[:, number] + shift for (number, _), shift in shifts.items()]
        states = np.column_stack([self.states, *others])
        order = np.lexsort((sides, times))
        return Steps(self.model, times[order], states[:, order], sides[order])

    def reader(self, node: Node) -> Callable[..., Array]:
        return on_arrays([node], (self.model.time, *self.model.variables), self.model.values)

    def values(self, node: Node) -> Array:
        [values] = self.reader(node)(self.times, *self.states)
        before = np.nan_to_num(np.abs(np.append(0, values[:-1])), posinf=0)
        return np.where(np.abs(values) <= _CANCELLED * before, 0.0, values)

    def truth(self, condition: Node) -> Array:
        """1 at each step where an inequality holds, 0 where it fails, and NaN where a side has no value."""
        if condition.op != "compare":
            parts = np.array([self.truth(part) for part in condition.args])
            return np.asarray(parts.min(axis=0) if condition.op == "and" else parts.max(axis=0))
        gap = self.values(difference(*condition.args))
        return np.where(np.isfinite(gap), _RELATIONS[condition.text](gap, 0), np.nan)

    def onto_grid(self, time: float) -> float:
        nearest = float(self.times[np.abs(self.times - time).argmin()])
        return nearest if abs(nearest - time) <= _ON_GRID * np.abs(self.times).max() else time

    def within(self, window: Interval) -> Mask:
        """From the value that is recorded at one end to the one that is recorded at the other."""
        begin, end = window
        has_begun = np.where(self.times == begin, self.sides >= 0, self.times > begin)
        return has_begun & np.where(self.times == end, self.sides <= 0, self.times < end)

    def between(self, values: Array, time: float) -> float:
        """On the straight line from the step before `time` to the one after it."""
        recorded = values[self.within((time, time))]
        return float(recorded[0] if len(recorded) else np.interp(time, self.times, values))


def measured_on_steps(steps: Steps, measure: Measure, span: Interval) -> Measured:
    """A run that breaks off still gives a value or a first time that comes before its end."""
    begin, end = map(steps.onto_grid, measure.window(steps.model, span))
    is_cut_short = end > steps.times[-1]
    if is_cut_short and measure.kind != "first":
        return Measured(status="ended")
    with np.errstate(all="ignore"):
        found = _RULES[measure.kind](steps, measure, (begin, end))
    if found.value is None:
        return Measured(status="ended") if is_cut_short and found.status != "undefined" else found
    return found if math.isfinite(found.value) else Measured(status="undefined")


def _value(steps: Steps, measure: Measure, window: Interval) -> Measured:
    return Measured(value=steps.between(steps.values(measure.subject), window[0]), time=window[0])


def _extreme(steps: Steps, measure: Measure, window: Interval) -> Measured:
    inside = steps.within(window)
    times, values = steps.times[inside], steps.values(measure.subject)[inside]
    if not len(values):
        return Measured(status="unresolved")
    if not np.isfinite(values).all():
        return Measured(status="undefined")
    if measure.kind == "amplitude":
        return half_range(values)
    best = values.argmax() if measure.kind == "max" else values.argmin()
    return Measured(value=values[best], time=times[best])


def half_range(values: Array) -> Measured:
    low, high = float(values.min()), float(values.max())
    return Measured(value=(high - low) / 2, extent=(low, high))


def _event(steps: Steps, measure: Measure, window: Interval) -> Measured:
    inside = steps.within(window)
    if not inside.any():
        return Measured(status="unresolved")
    if measure.level:
        points, gap = _polygon(steps, measure.gap, window)
        if not gap.any():
            return Measured(status="unresolved")
        happens = np.maximum(_crossings(gap), dips(steps.reader(measure.gap), points, gap))
    else:
        happens = steps.truth(measure.subject)[inside]
    # The search ends at the event, or at a step that has no value.
    [stops] = np.nonzero(happens)
    if not len(stops):
        return Measured(status="never")
    stop = stops[0 if measure.kind == "first" else -1]
    time = steps.times[inside][stop]
    return Measured(status="undefined") if np.isnan(happens[stop]) else Measured(value=time, time=time)


def _polygon(steps: Steps, node: Node, window: Interval) -> tuple[Array, Array]:
    """The time and state where the window opens and at each step in it, and the values of `node` there."""
    inside, values = steps.within(window), steps.values(node)
    corners = np.vstack([steps.times, steps.states])[:, inside]
    if corners[0, 0] == window[0]:
        opening, value = corners[:, 0], values[inside][0]
    else:
        opening = np.array([window[0], *(steps.between(row, window[0]) for row in steps.states)])
        [value] = steps.reader(node)(*opening)
        value = 0.0 if abs(value) <= _CANCELLED * abs(values[inside.argmax() - 1]) else value
    return np.column_stack([opening, corners]), np.append(value, values[inside])


def _crossings(gap: Array) -> Array:
    """For each value but the first, as `Steps.truth`: whether it is at or just past a zero other than the start's."""
    signs = np.where(np.isfinite(gap), np.sign(gap), np.nan)
    has_left = np.logical_or.accumulate(np.abs(signs) == 1)[:-1]
    meets = (signs[:-1] * signs[1:] < 0) | (has_left & (signs[1:] == 0))
    return np.where(np.isnan(signs[1:]), np.nan, meets)


def _duration(steps: Steps, measure: Measure, window: Interval) -> Measured:
    """The steps that begin where the inequality holds, as far as they lie in the window."""
    edges = np.clip(steps.times, *window)
    counts = np.where(np.diff(edges) > 0, steps.truth(measure.subject)[:-1], 0)
    if np.isnan(counts).any():
        return Measured(status="undefined")
    changes = edges[np.flatnonzero(np.diff(counts, prepend=0, append=0))].tolist()
    intervals = list(zip(changes[::2], changes[1::2], strict=True))
    return Measured(value=sum(end - begin for begin, end in intervals), intervals=intervals)


def _integral(steps: Steps, measure: Measure, window: Interval) -> Measured:
    """By the trapezoid rule."""
    begin, end = window
    inside, values = steps.within(window), steps.values(measure.subject)
    times = np.hstack([begin, steps.times[inside], end])
    heights = np.hstack([steps.between(values, begin), values[inside], steps.between(values, end)])
    areas = np.diff(times) * (heights[:-1] + heights[1:]) / 2
    total = float(areas.sum())
    return Measured(value=0.0 if abs(total) < _CANCELLED * np.abs(areas).max() else total)


_RULES = {
    "value": _value,
    "max": _extreme,
    "min": _extreme,
    "amplitude": _extreme,
    "first": _event,
    "last": _event,
    "duration": _duration,
    "integral": _integral,
}
