"""What a comparison finds: each model's equilibria and solution, and how their limits differ."""

from report_builder.core.records import Record
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.runs.findings import Run, print_alike, unsettled


class Shift(Record):
    """The long-run level of one variable under two models."""

    before: float
    after: float

    @property
    def rises(self) -> bool:
        return self.after > self.before

    @property
    def falls(self) -> bool:
        return self.after < self.before

    @property
    def from_zero(self) -> bool:
        return self.before == 0

    @property
    def share(self) -> float | None:
        """The size of the change, as a share of the level before."""
        return None if self.from_zero else abs(1 - self.after / self.before)


class Entry(WithEquilibria):
    model: str
    run: Run

    def shifts_from(self, other: "Entry") -> dict[str, Shift]:
        """How each variable's limit differs from that under `other`. Empty unless there are two different limits."""
        before = other.run.fate.limit
        after = self.run.fate.limit
        if before is None or after is None or print_alike(before, after):
            return {}
        return {variable: Shift(before=before[variable], after=after[variable]) for variable in before}

    def published(self) -> dict[str, object]:
        return super().published() | {"run": self.run.published()}


class Findings(TaskFindings):
    entries: list[Entry]

    @property
    def runs(self) -> list[Run]:
        return [entry.run for entry in self.entries]

    @property
    def all_get_through(self) -> bool:
        return all(run.covers_span for run in self.runs)

    def published(self) -> dict[str, object]:
        return {"models": {entry.model: entry.published() for entry in self.entries}}

    def unanswered(self, task: CompareTask) -> list[str]:
        return unsettled(task.model, self.runs)

    def verdicts(self) -> dict[str, str]:
        return {entry.model: entry.run.outcome for entry in self.entries}
