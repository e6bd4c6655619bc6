from typing import Any

from report_builder.core.records import Record
from report_builder.kinds.shared.checks import Check, Method
from report_builder.mathematics.measures.findings import Measured
from report_builder.project.tasks import Task


class Answer(Record):
    """One number to grade. `ask` completes 'Find ...', with LaTeX between \\( and \\)."""

    name: str
    ask: str
    value: float
    # Where the value is taken, if the kind chose the place and another variant may have another: {"t": 0.5}.
    place: dict[str, float] = {}


class QuizData(Record):
    """A table without which a task's answers cannot be found. `lead` and the headings hold LaTeX as `ask` does."""

    lead: str
    headings: list[str]
    rows: list[list[str]]


class TaskFindings(Record):
    """`checks` and `withdrawn` are the runner's record of `verify`. A kind leaves them empty."""

    checks: list[Check] = []
    # The tests that a claim about the long run failed, so that it was left out.
    withdrawn: list[Method] = []

    def withdrew(self, *methods: str) -> bool:
        """Whether a claim was left out for failing the check by one of the methods so named."""
        return any(method.name in methods for method in self.withdrawn)

    def published(self) -> dict[str, object]:
        """This task's fields in results.json."""
        raise NotImplementedError

    def quiz_data(self, task: Task[Any, Any]) -> QuizData | None:
        """What a quiz question must show besides the model."""
        return None

    def is_on_a_brink(self, path: tuple[str, ...]) -> bool:
        """Whether the published number at `path` lies at a jump, where a later answer would hang on its rounding."""
        return False

    def is_arbitrary(self, path: tuple[str, ...]) -> bool:
        """Whether the published number at `path` says only where a search stopped."""
        return False

    def verdicts(self) -> dict[str, str]:
        """The qualitative findings, by name."""
        return {}

    def critical_values(self) -> list[tuple[float, str]]:
        """The values of the task's free parameter at which the behaviour changes, each with the name of the change."""
        return []

    def explained_measures(self, task: Task[Any, Any]) -> list[dict[str, Measured]]:
        """For each run, its measures with the cause of any that has no value. Empty if a kind gives no causes."""
        return []

    def unanswered(self, task: Task[Any, Any]) -> list[str]:
        """What the question asks and these findings do not settle, each in plain words: 'no closed form was found'."""
        return ["a claim about the long run failed its check, and was left out"] if self.withdrawn else []

    def answers(self, task: Task[Any, Any]) -> list[Answer]:
        """Each kind narrows `task` to its own."""
        return []
