from typing import Any

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.runs.findings import Run


class Entry(WithEquilibria):
    model: str
    run: Run


class Findings(TaskFindings):
    entries: list[Entry]

    def published(self) -> dict[str, Any]:
        return {"models": {entry.model: entry.published() | {"run": entry.run.published()} for entry in self.entries}}

    def verdicts(self) -> dict[str, str]:
        return {entry.model: entry.run.outcome for entry in self.entries}
