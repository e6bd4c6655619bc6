"""What a fit finds."""

import math
from itertools import pairwise

from report_builder.core.records import State
from report_builder.kinds.fit.misfit import Miss, Signs
from report_builder.kinds.fit.quiz import observations
from report_builder.kinds.fit.settings import Data, FitTask
from report_builder.kinds.shared.findings import Answer, QuizData, TaskFindings
from report_builder.kinds.shared.runs.findings import Path

# The correlation of n independent residuals has a standard deviation of 1/sqrt(n), and passes two of those by
# chance about one time in forty.
_SIGNIFICANT_DEVIATIONS = 2
# With fewer observations, even plain runs of one sign fail that test.
_FEWEST_FOR_RUNS = 10
# A fit that leaves less of the variance has matched the data as closely as the solver can tell.
_EXACT_SHARE = 1e-13
# The solver's error is not independent noise, and can move an estimate by many of its standard errors.
_NOISE_ERRORS = 100
# An estimate is rough if its standard error is above this share of it.
_ROUGH_SHARE = 0.5
# An undetermined estimate that ends this many times its first guess has only been running away.
_RUNAWAY_FACTOR = 10
# A curve that explains less of a column's variance than this does plainly worse than a level line.
_WORSE_THAN_MEAN = -0.1


class Findings(TaskFindings):
    parameters: State
    start: State
    # The variables whose starting values were estimated.
    fitted_starts: list[str]
    sse: float
    # By parameter, and by variable for a fitted start; None if the data cannot tell the estimates apart.
    errors: State | None
    # The parameters and fitted starts for which very different values fit as well.
    undetermined: list[str]
    # The model's own values of the parameters.
    guesses: State
    residuals: dict[str, list[float | None]]
    # The share of each column's variance, on the scale of the loss, that the model explains.
    explained: dict[str, float | None]
    path: Path

    @property
    def observations(self) -> int:
        return sum(len(column) - column.count(None) for column in self.residuals.values())

    @property
    def persistence(self) -> float:
        """The correlation of each residual with the next in its column; near zero if the misfit is only noise."""
        pairs = (pair for column in self.residuals.values() for pair in pairwise(column))
        products = [first * second for first, second in pairs if first is not None and second is not None]
        return math.fsum(products) / (self.sse or 1)

    @property
    def too_few_for_runs(self) -> bool:
        return self.observations < _FEWEST_FOR_RUNS

    @property
    def is_exact(self) -> bool:
        """Whether what is left over is as small as rounding or the solver's error, with no digits worth printing."""
        shares = self.explained_shares.values()
        return bool(shares) and all(1 - share < _EXACT_SHARE for share in shares)

    @property
    def printed_values(self) -> State:
        """The parameters and the start. In an exact fit, an estimate of the size of its error is the solver's zero."""
        errors = self.errors if self.errors and self.is_exact else {}
        values = self.parameters | self.start
        return {name: 0.0 if abs(x) < _NOISE_ERRORS * errors.get(name, 0) else x for name, x in values.items()}

    @property
    def rounded_errors(self) -> State:
        """To two figures, however large: a standard error holds no more."""
        return {name: float(f"{error:.2g}") for name, error in (self.errors or {}).items()}

    @property
    def rough(self) -> list[str]:
        """The parameters whose standard errors are a large part of them."""
        if not self.errors or self.is_exact:
            return []
        return [name for name, value in self.parameters.items() if self.errors[name] > _ROUGH_SHARE * abs(value)]

    @property
    def runaway(self) -> list[str]:
        """The undetermined parameters whose values say only where the search gave up."""
        loose = (name for name in self.parameters if name in self.undetermined)
        return [name for name in loose if abs(self.parameters[name]) > _RUNAWAY_FACTOR * (abs(self.guesses[name]) or 1)]

    @property
    def found_no_fit(self) -> bool:
        """Whether the search ended on a plateau far from the data, which says nothing of what the data determine."""
        shares = [share for share in self.explained.values() if share is not None]
        return bool(self.undetermined and shares) and max(shares) < _WORSE_THAN_MEAN

    @property
    def against_guess(self) -> list[str]:
        """The parameters whose estimates have the other sign than the author gave them."""
        values = self.printed_values
        return [
            name for name in self.parameters if name not in self.undetermined and values[name] * self.guesses[name] < 0
        ]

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

    @property
    def signs(self) -> list[Signs]:
        columns = self.residuals.items()
        symbols = {name: "".join("+" if gap > 0 else "-" for gap in column if gap) for name, column in columns}
        return [Signs(variable=name, symbols=row) for name, row in symbols.items() if row]

    def largest_miss(self, data: Data, loss: str) -> Miss | None:
        """As a share of the observation, which means something only in a column that stays positive."""
        misses = []
        for variable, column in data.columns.items():
            if any(observed is not None and observed <= 0 for observed in column):
                continue
            for time, observed, residual in zip(data.times, column, self.residuals[variable], strict=True):
                if observed is not None and residual is not None:
                    fitted = observed * math.exp(-residual) if loss == "log" else observed - residual
                    misses.append(Miss(variable=variable, time=time, observed=observed, fitted=fitted))
        return max(misses, key=lambda miss: miss.share, default=None)

    def estimate_position(self, variable: str) -> int:
        """Where a fitted start stands among the `estimates`, from 0."""
        return len(self.parameters) + self.fitted_starts.index(variable)

    def largest_shift(self, others: State) -> float:
        """The most by which one of another fit's parameters differs, as a share of its value in this one."""
        shared = [name for name, value in self.parameters.items() if value and name in others]
        shared = [name for name in shared if name not in self.undetermined]
        return max((abs(others[name] / self.parameters[name] - 1) for name in shared), default=0.0)

    def published(self) -> dict[str, object]:
        fields = self.model_dump(include={"parameters", "start", "sse", "residuals"})
        fields["parameters"] |= dict.fromkeys(self.runaway)
        return fields | {"standard_errors": self.errors, "undetermined": self.undetermined}

    def is_arbitrary(self, path: tuple[str, ...]) -> bool:
        return path[0] in ("parameters", "start") and path[-1] in self.undetermined

    def unanswered(self, task: FitTask) -> list[str]:
        if self.found_no_fit:
            return ["no good fit was found; check the data, the model and its first guesses"]
        names = (name if name in self.parameters else f"the start of {name}" for name in self.undetermined)
        return [f"{name} is not determined by the data" for name in names]

    def answers(self, task: FitTask) -> list[Answer]:
        # Where other values fit as well, there is no one answer to grade.
        if not self.errors:
            return []
        found = []
        for name in self.parameters:
            ask = rf"the least-squares estimate of \({task.model.symbols[name]}\)"
            found.append(Answer(name=name, ask=ask, value=self.printed_values[name]))
        return found

    def quiz_data(self, task: FitTask) -> QuizData:
        return observations(task)
