"""What a fit finds."""

import math

from report_builder.core.records import State
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Path

# The correlation of n independent residuals has a standard deviation of 1/sqrt(n), and passes two of those by
# chance about one time in forty.
_SIGNIFICANT_DEVIATIONS = 2


class Findings(TaskFindings):
    parameters: State
    start: State
    # The variables whose starting values were estimated.
    fitted_starts: list[str]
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

    @property
    def estimates(self) -> list[float]:
        """The parameters, and then the fitted starts."""
        starts = [self.start[variable] for variable in self.fitted_starts]
        return [*self.parameters.values(), *starts]

    @property
    def explained_shares(self) -> State:
        """For the columns that vary. A model that does worse than the mean explains nothing."""
        return {variable: max(share, 0.0) for variable, share in self.explained.items() if share is not None}

    @property
    def residuals_persist(self) -> bool:
        """Whether the residuals come in longer runs of one sign than independent noise would."""
        return self.persistence > _SIGNIFICANT_DEVIATIONS / math.sqrt(self.observations)

    def estimate_position(self, variable: str) -> int:
        """Where a fitted start stands among the `estimates`, from 0."""
        return len(self.parameters) + self.fitted_starts.index(variable)

    def largest_shift(self, others: State) -> float:
        """The most by which one of another fit's parameters differs, as a share of its value in this one."""
        shared = [name for name, value in self.parameters.items() if value and name in others]
        return max((abs(others[name] / self.parameters[name] - 1) for name in shared), default=0.0)

    def published(self) -> dict[str, object]:
        return self.model_dump(include={"parameters", "start", "sse", "residuals"}) | {"standard_errors": self.errors}

    def answers(self, task: FitTask) -> list[Answer]:
        # Where other values fit as well, there is no one answer to grade.
        if not self.errors:
            return []
        given = f"from the data in {task.settings.data}, with the {task.settings.loss} loss"
        found = []
        for name, value in self.parameters.items():
            ask = rf"the least-squares estimate of \({task.model.symbols[name]}\) {given}"
            found.append(Answer(name=name, ask=ask, value=value))
        return found
