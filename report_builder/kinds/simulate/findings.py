"""What a simulation finds."""

from report_builder.core.records import State
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.runs.drift import Miss, misses
from report_builder.kinds.shared.runs.figures import runs_off
from report_builder.kinds.shared.runs.findings import Run, WithRuns, run_answers, run_verdicts, unsettled
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.kinds.simulate.superposition import Superposition


class Findings(WithRuns):
    # The values whose first times are in each run's `reached`.
    levels: State
    # For each run: where a solver at its default tolerances ends, and the oscillations that it is a sum of.
    default_finals: list[State | None]
    superpositions: list[Superposition]

    @property
    def misses(self) -> list[Miss]:
        return misses(self.runs, self.default_finals)

    @property
    def goes_round(self) -> bool:
        """Whether some solution of a system turns, so that the orbits are worth a figure."""
        return any(run.turns and len(run.start) > 1 for run in self.runs)

    @property
    def cut_orbits(self) -> list[Run]:
        """The runs that leave the figure of the first two variables."""
        return [run for run in self.runs if runs_off(run, self.runs, 0) or runs_off(run, self.runs, 1)]

    @property
    def all_have_a_final_state(self) -> bool:
        return all(
            run.ending in ("complete", "stopped") and not (run.dies_in_span or run.may_leave) for run in self.runs
        )

    def published(self) -> dict[str, object]:
        return {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def unanswered(self, task: SimulateTask) -> list[str]:
        return unsettled(task.model, self.runs) + super().unanswered(task)

    def answers(self, task: SimulateTask) -> list[Answer]:
        delicate = [miss.run for miss in self.misses if miss.is_wide]
        return run_answers(task.model, self.runs, task.settings.span, task.settings.reach, delicate)
