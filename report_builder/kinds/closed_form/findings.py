"""A closed form, and the particular solutions that it gives."""

import math

from report_builder.core.records import Record
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.derivations.findings import Solution
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.tree import Node


class Formula(Record):
    """A particular solution in numbers, and the time up to which it holds. It `ends_early` if the solution goes on."""

    components: list[Node]
    holds_until: float
    ends_early: bool


class Exponential(Record):
    """The equation is x' = rate x."""

    rate: float

    @property
    def grows(self) -> bool:
        return self.rate > 0

    @property
    def twofold_time(self) -> float | None:
        """The time in which a solution doubles or halves."""
        return math.log(2) / abs(self.rate) if self.rate else None


class Findings(TaskFindings):
    """`exact_time` and `exact_starts` hold only the values that no decimal gives, such as pi or 1/3."""

    solution: Solution
    branches: list[list[Node]]
    factoring: Factoring | None
    runs: list[Run]
    formulas: list[Formula | None]
    exponential: Exponential | None
    exact_time: Node | None
    exact_starts: list[dict[str, Node]]

    @property
    def found_formulas(self) -> list[Formula]:
        return [formula for formula in self.formulas if formula]

    @property
    def loses_constants(self) -> bool:
        """Whether separating the variables divides by something that is zero on constant solutions."""
        return self.solution.method == "separable" and bool(self.factoring and self.factoring.points)

    @property
    def ended_runs(self) -> list[Run]:
        """The solutions that cease to exist within the span."""
        return [run for run in self.runs if run.ending in ("blow-up", "singular")]

    def published(self) -> dict[str, object]:
        return {
            "method": self.solution.method,
            "formulas": [list(map(plain, branch)) for branch in self.branches],
            "runs": [run.published() for run in self.runs],
        }

    def verdicts(self) -> dict[str, str]:
        return {"method": self.solution.method} | run_verdicts(self.runs)

    def unanswered(self, task: ClosedFormTask) -> list[str]:
        return ["no closed form was found"] if self.solution.method == "none" else []

    def answers(self, task: ClosedFormTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)
