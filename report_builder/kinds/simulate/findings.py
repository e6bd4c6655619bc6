from typing import Any

from report_builder.core.records import State
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.kinds.simulate.settings import SimulateTask


class Findings(TaskFindings):
    runs: list[Run]
    levels: State

    def published(self) -> dict[str, Any]:
        return {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def answers(self, task: SimulateTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span, task.settings.reach)
