from typing import Any

from report_builder.core.records import State
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Path


class Findings(TaskFindings):
    parameters: State
    start: State
    sse: float
    # By parameter, and by variable for a fitted start; None if the data cannot tell the estimates apart.
    errors: State | None
    observations: int
    residuals: dict[str, list[float | None]]
    # The share of each column's variance, on the scale of the loss, that the model explains.
    explained: dict[str, float | None]
    # The correlation of each residual with the next; near zero if the misfit is only noise.
    persistence: float
    path: Path

    def published(self) -> dict[str, Any]:
        return self.model_dump(include={"parameters", "start", "sse", "residuals"}) | {"standard_errors": self.errors}

    def answers(self, task: FitTask) -> list[Answer]:
        given = f"from the data in {task.settings.data}, with the {task.settings.loss} loss"
        return [
            Answer(name=key, ask=rf"the least-squares estimate of \({task.model.symbols[key]}\) {given}", value=value)
            for key, value in (self.parameters.items() if self.errors else ())
        ]
