from typing import Any

from report_builder.core.records import State
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.solutions.findings import Curve


class Findings(Plane):
    runs: list[Run]
    separatrices: list[Curve]
    typical: list[Curve]
    # Where a solver at its default tolerances ends, if the first orbit is closed: drift that looks like a spiral.
    careless_final: State | None

    @property
    def leaving(self) -> list[Run]:
        """The orbits that run outside the window."""
        return [run for run in self.runs if not all(map(self.shows, corners(run)))]

    def published(self) -> dict[str, Any]:
        return super().published() | {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def answers(self, task: PhasePortraitTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def corners(run: Run) -> list[list[float]]:
    return [[peak.value for peak in extremes.values()] for extremes in (run.lowest, run.highest)]
