"""The solutions for a parameter, under the names that prose, results.json and class sets use."""

from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.measures.answers import (
    asked,
    measure_answers,
    measure_verdicts,
    published_measures,
    unmeasured,
)
from report_builder.kinds.shared.runs.absences import Absent
from report_builder.kinds.shared.scans import quiz
from report_builder.kinds.shared.scans.findings import Point, ScanFindings, Stretch, lacking
from report_builder.kinds.solve_for.settings import SolveForTask
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.scans.demand_findings import Derivation
from report_builder.mathematics.scans.findings import digits_within
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node

# The measure passes through its level, turns back at it, or reaches it at an end of the range or of its own values.
Meeting = Literal["crosses", "touches", "ends"]
# For these a measure may well have a value that was not found, and so hide a solution.
_OPEN = ("unresolved", "unsteady", "ended")


class Root(Record):
    """`beside` are the nearest values at which the condition clearly fails. `exact` is its formula, in numbers."""

    point: Point
    beside: list[Point]
    meeting: Meeting
    exact: Node | None = None

    @property
    def value(self) -> float:
        return self.point.value

    @property
    def error(self) -> float:
        return max(abs(point.value - self.value) for point in self.beside)

    @property
    def digits(self) -> int:
        return digits_within(self.value, 0 if self.exact else self.error)

    @property
    def measures(self) -> dict[str, Measured]:
        """Without those that were taken from the bare equations, after a population had died out."""
        too_late = Absent(status="ended", cause="extinct", ends_at=self.point.end_time)
        return {name: too_late if self.is_late(name) else found for name, found in self.point.explained.items()}

    def is_late(self, name: str) -> bool:
        time, end = self.point.measures[name].time, self.point.end_time
        return self.point.course == "extinct" and time is not None and time - end > AGREEMENT * abs(time)


class Break(Record):
    """The measure is on opposite sides of its level at these two values, and was not found to equal it between them."""

    before: Point
    after: Point

    @property
    def at_tex(self) -> str:
        low, high = self.before.value, self.after.value
        middle = 0.0 if low <= 0 <= high else (low + high) / 2
        return numbers.tex(middle, digits_within(middle, (high - low) / 2))


class Findings(ScanFindings):
    """At the `blurred` points the measure cannot be told from its level, nor at values nearby."""

    target: str
    roots: list[Root]
    breaks: list[Break]
    blurred: list[Point]
    # The working, where there is a closed form. `solution` has the steps for an equation of first order.
    solution: Solution | None = None
    derivation: Derivation | None = None

    @property
    def solutions(self) -> list[Root]:
        return [root for root in self.roots if not root.is_late(self.target)]

    @property
    def too_late(self) -> list[Root]:
        """These meet the condition only if a population goes on through zero."""
        return [root for root in self.roots if root.is_late(self.target)]

    @property
    def values(self) -> list[float]:
        return [root.value for root in self.solutions]

    @property
    def only(self) -> Root | None:
        return self.solutions[0] if len(self.solutions) == 1 and not self.blurred else None

    @property
    def value(self) -> float | None:
        return self.only.value if self.only else None

    @property
    def measures(self) -> dict[str, Measured] | None:
        return self.only.measures if self.only else None

    @property
    def formula(self) -> Node | None:
        return self.derivation.formulas[0] if self.only and self.derivation and self.derivation.formulas else None

    @property
    def formula_as_asked(self) -> Node | None:
        """In the question's own symbols: a letter that the working gave to the start has its value."""
        return with_values(self.formula, self.derivation.letters) if self.formula and self.derivation else None

    def solution_from(self, start: Node, symbol: str) -> Solution | None:
        """The steps. A `start` that is a parameter, printed as `symbol`, takes the place of the letter for it."""
        if self.solution is None or start.op != "name":
            return self.solution
        renamed = {self.solution.initial[0]: symbol}
        steps = [step.model_copy(update={"symbols": step.symbols | renamed}) for step in self.solution.steps]
        return self.solution.model_copy(update={"steps": steps, "initial": [start.text]})

    @property
    def lacking(self) -> list[Stretch]:
        return lacking(self.points, self.target)

    @property
    def is_continued(self) -> bool:
        """Whether the scan followed the equations past the death of a population."""
        return any(map(self._goes_past_zero, self.points))

    def stops(self, span: Interval) -> list[float]:
        return [span[1] if self._goes_past_zero(point) else point.stop(span) for point in self.solved]

    def brackets(self, span: Interval) -> list[tuple[float, float, float]]:
        """For a script: where to seek each solution, and how far to follow it then."""
        others = [*(root.value for root in self.roots), *(each.before.value for each in self.breaks)]
        others += [point.value for stretch in self.lacking for point in stretch.points]
        rows = []
        for root in self.solutions:
            lasts = all(point.course == "complete" or self._goes_past_zero(point) for point in root.beside)
            is_sought = root.meeting == "crosses" and lasts
            low, high = self.bracket(root.value, others) if is_sought else (root.value, root.value)
            rows.append((low, high, root.point.stop(span)))
        return rows

    def _goes_past_zero(self, point: Point) -> bool:
        time = point.measures[self.target].time
        return point.course == "extinct" and time is not None and time > point.end_time

    def published(self) -> dict[str, object]:
        exact = self.only and self.only.exact
        return {
            "value": self.value,
            "values": self.values,
            "formula": formula_text(exact) if exact else None,
            "measures": published_measures(self.measures) if self.measures else None,
            "solutions": [
                {"value": root.value, "measures": published_measures(root.measures)} for root in self.solutions
            ],
        }

    def verdicts(self) -> dict[str, str]:
        count = "a stretch" if self.blurred else str(len(self.solutions))
        return {"solutions": count, **measure_verdicts(self.measures or {}, "then ")}

    def unanswered(self, task: SolveForTask) -> list[str]:
        parameter = task.prepared.parameter
        if self.blurred:
            return [f"the condition seems to hold at and all around {quiz.some_values(task, self.blurred)}"]
        if not self.solutions:
            return [f"no solution for {parameter} was found, in a search from {len(self.points)} values in the range"]
        reasons = [
            f"the measure '{self.target}' has no value for {quiz.some_values(task, stretch.points)}"
            for stretch in self.lacking
            if stretch.lack in _OPEN
        ]
        for root in self.solutions:
            reasons += unmeasured(root.measures, f" for {parameter} = {numbers.plain(root.value)}")
        return reasons

    def answers(self, task: SolveForTask) -> list[Answer]:
        if self.unanswered(task):
            return []
        settings, goal = task.settings, task.prepared
        what = asked(task.model, settings.measure[self.target], settings.span, quiz.from_start(task))
        level = task.model.tex(goal.level, inline=True)
        condition = rf"in {quiz.within(task, settings.range)} such that {what} equals \({level}\)"
        letter = rf"\({quiz.symbol(task)}\)"
        if not self.only:
            ends = {"least": self.values[0], "greatest": self.values[-1]}
            return [
                Answer(name=f"{end} {goal.parameter}", ask=f"the {end} value of {letter} {condition}", value=value)
                for end, value in ends.items()
            ]
        others = {name: measure for name, measure in settings.measure.items() if name != self.target}
        given = f"when {letter} has the value {condition}"
        return [
            Answer(name=goal.parameter, ask=f"the value of {letter} {condition}", value=self.only.value),
            *measure_answers(task.model, others, self.only.measures, settings.span, prefix="then ", given=given),
        ]
