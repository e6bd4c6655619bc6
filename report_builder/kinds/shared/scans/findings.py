"""The measures for one value of a parameter, with the checks that they went through."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import Literal

from report_builder.core.records import Interval, Record, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.measures.answers import published_measures
from report_builder.kinds.shared.runs.absences import Absent, Cause
from report_builder.mathematics.measures.findings import Measured

# The solution reaches the end of its span, a population dies out, or it cannot be followed further.
Course = Literal["complete", "extinct", "blow-up", "broken off"]
# A script goes on past the span for at least so many periods to find a steady amplitude.
_PERIODS = 2
# It searches this share of a cell on each side of what was found.
_BRACKET = 0.1


class Absence(Record):
    """What the solution is known to do that leaves a measure without a value."""

    cause: Cause
    ends_at: float | None
    infinite_limits: State


class Point(Record):
    """`refusal` says why there is no solution at all. `seal` ties the `checks` to the problem and the results."""

    value: float
    measures: dict[str, Measured]
    absences: dict[str, Absence] = {}
    course: Course = "complete"
    end_time: float
    stiff: bool = False
    refusal: str = ""
    checks: list[Check] = []
    seal: str = ""

    def height(self, name: str) -> float:
        value = self.measures[name].value
        return math.nan if value is None else value

    @property
    def explained(self) -> dict[str, Measured]:
        """The measures, with the cause of each that is known to have no value."""
        absent = {name: Absent(status=self.measures[name].status, **dict(why)) for name, why in self.absences.items()}
        return self.measures | absent

    def lack(self, name: str) -> str:
        """Why a measure has no value: its status or, where that says more, what became of the solution."""
        status = self.measures[name].status
        if self.refusal:
            return "refused"
        if name in self.absences:
            return self.absences[name].cause
        return self.course if status == "ended" and self.course in ("extinct", "blow-up") else status

    def stop(self, span: Interval) -> float:
        """How far a script follows the solution. A loan that is paid off at the end of its span gets there."""
        return span[1] if span[1] - self.end_time <= AGREEMENT * (span[1] - span[0]) else self.end_time

    def published(self) -> dict[str, object]:
        return {"value": self.value, "measures": published_measures(self.measures)}


class Stretch(Record):
    """Neighbouring samples at which a measure lacks a value for one reason."""

    lack: str
    points: list[Point]


def lacking(points: Sequence[Point], name: str) -> list[Stretch]:
    stretches: list[Stretch] = []
    previous = "found"
    for point in points:
        lack = point.lack(name)
        if lack != "found":
            earlier = stretches.pop().points if lack == previous else []
            stretches.append(Stretch(lack=lack, points=[*earlier, point]))
        previous = lack
    return stretches


class ScanFindings(TaskFindings):
    points: list[Point]

    @property
    def in_order(self) -> list[Point]:
        return sorted(self.points, key=lambda point: point.value)

    @property
    def solved(self) -> list[Point]:
        """For a script: those that have a solution to follow."""
        return [point for point in self.in_order if not point.refusal]

    def stops(self, span: Interval) -> list[float]:
        return [point.stop(span) for point in self.solved]

    def steady_stretch(self, begin: float) -> float:
        """How far a script first goes on past the span to find a steady amplitude."""
        periods = [found.period or 0 for point in self.points for found in point.measures.values()]
        return max(_PERIODS * max(periods), *(point.end_time - begin for point in self.points))

    def bracket(self, value: float, others: Sequence[float] = ()) -> Interval:
        """For a script: an interval around `value` that keeps clear of the `others`."""
        places = [point.value for point in self.in_order]
        cell = min(max(bisect_right(places, value), 1), len(places) - 1)
        distances = [places[cell] - places[cell - 1], *(abs(other - value) for other in others if other != value)]
        reach = _BRACKET * min(distances)
        return max(value - reach, places[0]), min(value + reach, places[-1])
