from typing import Any

from report_builder.core.records import Record
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.derivations.findings import Factoring, Solution
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.tree import Node


class Formula(Record):
    """A particular solution in numbers, and the time up to which it holds."""

    components: list[Node]
    holds_until: float


class Findings(TaskFindings):
    solution: Solution
    branches: list[list[Node]]
    factoring: Factoring | None
    runs: list[Run]
    formulas: list[Formula | None]

    def published(self) -> dict[str, Any]:
        return {
            "method": self.solution.method,
            "formulas": [[plain(component) for component in branch] for branch in self.branches],
            "runs": [run.published() for run in self.runs],
        }

    def verdicts(self) -> dict[str, str]:
        return {"method": self.solution.method} | run_verdicts(self.runs)

    def answers(self, task: ClosedFormTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)
