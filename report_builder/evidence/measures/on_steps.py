"""Measures of a fixed-step run taken again, one step at a time as a student would."""

import math
import operator
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from report_builder.core.records import Interval
from report_builder.evidence.measures.segments import segments_with_a_zero
from report_builder.mathematics.field import Array, on_arrays
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, difference
from report_builder.model.system import Model

# These two are part of the rule: what counts as a zero beside the value before it, and as a time of the grid.
_ZERO = 1e-10
_SAME_TIME = 1e-12
# Sums in another order agree to this share of their terms.
_SAME_SUM = 1e-9
# A steady range holds to this share of itself, or of the largest value if the oscillation has died out.
_STEADY, _DIED_OUT = 1e-6, 1e-10
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Recount(NamedTuple):
    """The `value` holds to within `slack`."""

    status: str = "found"
    value: float | None = None
    time: float | None = None
    intervals: tuple[Interval, ...] = ()
    extent: Interval | None = None
    slack: float = 0.0


@dataclass(frozen=True, eq=False)
class Ledger:
    model: Model
    times: list[float]
    states: Array
    # Where a jump gives a time several entries, the number of the one that is recorded.
    recorded: dict[float, int] = field(default_factory=dict)

    def with_jumps(self, span: Interval) -> "Ledger":
        """With an entry before each jump that ends a step, and after each that begins one."""
        late: dict[float, Array] = {}
        prompt: dict[float, Array] = {}
        for typed, size in self.model.jumps.items():
            time = self._grid_time(typed)
            if span[0] <= time < span[1] and time <= self.times[-1]:
                point = self.times[bisect_left(self.times, time)]
                sums = prompt if point == time else late
                sums[point] = sums.get(point, 0) + np.array(size)
        if not (late or prompt):
            return self
        entries, recorded = [], {}
        for time, state in zip(self.times, self.states.T, strict=True):
            if time in late:
                entries.append((time, state - late[time]))
            recorded[time] = len(entries)
            entries.append((time, state))
            if time in prompt:
                entries.append((time, state + prompt[time]))
        return Ledger(self.model, [time for time, _ in entries], np.array([state for _, state in entries]).T, recorded)

    def recount(self, measure: Measure, span: Interval) -> Recount:
        begin, end = map(self._grid_time, measure.window(self.model, span))
        inside = [number for number, time in enumerate(self.times) if begin <= time <= end]
        lowest, highest = self.recorded.get(begin, 0), self.recorded.get(end, len(self.times))
        inside = [number for number in inside if lowest <= number <= highest]
        if end > self.times[-1]:
            early = self._event(measure, begin, inside) if measure.kind == "first" else Recount("ended")
            return early if early.status in ("found", "undefined") else Recount("ended")
        match measure.kind:
            case "first" | "last":
                return self._event(measure, begin, inside)
            case "duration":
                return self._duration(measure.subject, begin, end)
            case "integral":
                found = self._integral(measure.subject, begin, end, inside)
            case "value":
                value, size = self._interpolated(self._column(measure.subject), begin)
                found = Recount(value=value, time=begin, slack=_SAME_SUM * size)
            case _:
                found = self._extreme(measure, inside)
        return found if math.isfinite(found.value or 0) else Recount("undefined")

    def is_steady(self, subject: Node, extent: Interval, since: float) -> bool:
        """Whether the steps from `since` on have this extent, and so have half as many before them."""
        column = self._column(subject)
        middle = self.times.index(since)
        slack = _STEADY * (extent[1] - extent[0]) + _DIED_OUT * max(map(abs, column))
        parts = (column[middle // 2 : middle + 1], column[middle:])
        agree = all(abs(min(part) - extent[0]) <= slack and abs(max(part) - extent[1]) <= slack for part in parts)
        return agree and 2 * middle == len(column) - 1

    def _grid_time(self, typed: float) -> float:
        near = _SAME_TIME * max(abs(self.times[0]), abs(self.times[-1]))
        following = self.times[bisect_left(self.times, typed - near) :][:1]
        return following[0] if following and following[0] <= typed + near else typed

    def _column(self, node: Node) -> list[float]:
        read = on_arrays([node], (self.model.time, *self.model.variables), self.model.values)
        values = [value if math.isfinite(value) else math.nan for value in read(self.times, *self.states)[0].tolist()]
        return [0.0 if abs(value) <= _ZERO * abs(before) else value for before, value in pairwise([0.0, *values])]

    def _holds(self, condition: Node) -> list[bool | None]:
        if condition.op == "compare":
            relation = _RELATIONS[condition.text]
            return [None if math.isnan(gap) else relation(gap, 0) for gap in self._column(difference(*condition.args))]
        joined = all if condition.op == "and" else any
        return [None if None in row else joined(row) for row in zip(*map(self._holds, condition.args), strict=True)]

    def _interpolated(self, column: list[float], time: float) -> tuple[float, float]:
        """The value, and the size of those that it comes from."""
        after = bisect_left(self.times, time)
        if self.times[after] == time:
            value = column[self.recorded.get(time, after)]
            return value, abs(value)
        share = (time - self.times[after - 1]) / (self.times[after] - self.times[after - 1])
        left, right = column[after - 1 : after + 1]
        return (1 - share) * left + share * right, abs(left) + abs(right)

    def _extreme(self, measure: Measure, inside: list[int]) -> Recount:
        column = self._column(measure.subject)
        if not inside:
            return Recount("unresolved")
        if any(math.isnan(column[number]) for number in inside):
            return Recount("undefined")
        lowest, highest = min(inside, key=column.__getitem__), max(inside, key=column.__getitem__)
        if measure.kind == "amplitude":
            return Recount(value=(column[highest] - column[lowest]) / 2, extent=(column[lowest], column[highest]))
        best = highest if measure.kind == "max" else lowest
        return Recount(value=column[best], time=self.times[best])

    def _event(self, measure: Measure, begin: float, inside: list[int]) -> Recount:
        happens = self._meets(measure.gap, begin, inside) if measure.level and inside else {}
        if not measure.level:
            holds = self._holds(measure.subject)
            happens = {number: holds[number] for number in inside}
        if not happens:
            return Recount("unresolved")
        for number in inside if measure.kind == "first" else reversed(inside):
            if happens[number] is None:
                return Recount("undefined")
            if happens[number]:
                return Recount(value=self.times[number], time=self.times[number])
        return Recount("never")

    def _meets(self, gap: Node, begin: float, inside: list[int]) -> dict[int, bool | None]:
        """Empty if the two sides are equal throughout."""
        column = self._column(gap)
        read = on_arrays([gap], (self.model.time, *self.model.variables), self.model.values)
        opening = [begin, *(self._interpolated(row, begin)[0] for row in self.states.tolist())]
        before = column[inside[0]]
        if self.times[inside[0]] != begin:
            before = float(read(*opening)[0])
            before = 0.0 if abs(before) <= _ZERO * abs(column[inside[0] - 1]) else before
        points = np.column_stack([opening, np.vstack([self.times, self.states])[:, inside]])
        with np.errstate(all="ignore"):
            hidden = segments_with_a_zero(read, points, [before, *(column[number] for number in inside)])
        were_apart = abs(before) > 0
        meets: dict[int, bool | None] = {}
        for segment, number in enumerate(inside):
            now = column[number]
            crosses = before < 0 < now or now < 0 < before or (now == 0 and were_apart) or segment in hidden
            meets[number] = None if math.isnan(now) else crosses
            were_apart = were_apart or abs(now) > 0
            before = now
        return meets if were_apart or None in meets.values() else {}

    def _duration(self, condition: Node, begin: float, end: float) -> Recount:
        intervals: list[Interval] = []
        for (left, right), holds in zip(pairwise(self.times), self._holds(condition), strict=False):
            left, right = max(left, begin), min(right, end)
            if left >= right:
                continue
            if holds is None:
                return Recount("undefined")
            if holds:
                goes_on = intervals and intervals[-1][1] == left
                intervals.append((intervals.pop()[0] if goes_on else left, right))
        total = math.fsum(right - left for left, right in intervals)
        return Recount(value=total, intervals=tuple(intervals), slack=_SAME_SUM * total)

    def _integral(self, node: Node, begin: float, end: float, inside: list[int]) -> Recount:
        column = self._column(node)
        points = [(self.times[number], column[number]) for number in inside]
        points = [(begin, self._interpolated(column, begin)[0]), *points, (end, self._interpolated(column, end)[0])]
        total = size = 0.0
        for (left, low), (right, high) in pairwise(points):
            total += (right - left) * (low + high) / 2
            size += (right - left) * (abs(low) + abs(high)) / 2
        return Recount(value=total, slack=_SAME_SUM * size)
