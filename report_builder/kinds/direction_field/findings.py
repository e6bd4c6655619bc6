from typing import Any

from report_builder.core.records import Interval, State
from report_builder.kinds.direction_field.settings import DirectionFieldTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.solutions.findings import Directions


class Findings(WithEquilibria):
    runs: list[Run]
    window: Interval
    directions: Directions
    # If Euler's step does not divide the span: the number of steps, and the length of the last.
    last_step: tuple[int, float] | None
    # Where the last start leads if its head count is used without converting it to the model's unit.
    unconverted_limit: State | None

    def published(self) -> dict[str, Any]:
        return super().published() | {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        ranks = {point.value: rank for rank, point in enumerate(self.points, 1)}
        found = run_verdicts(self.runs)
        for key, run in zip(found, self.runs, strict=True):
            if rank := ranks.get(next(iter((run.fate.limit or {}).values()), float("nan"))):
                found[key] = f"tends to equilibrium {rank} of {len(ranks)}"
        return found

    def answers(self, task: DirectionFieldTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)
