"""What a bifurcation task finds."""

from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.bifurcations.findings import Bifurcation, Branch

# Enough to repeat the ends of the range as they were typed.
_RANGE_DIGITS = 8


class Regime(Record):
    """The equilibria at `sample`, a value between two neighbouring critical values."""

    low: float
    high: float
    sample: float
    equilibria: int
    positive: int
    stable: int


class Hysteresis(Record):
    """A window between two folds with two stable equilibria, so that the state depends on the parameter's history."""

    lower: Bifurcation
    upper: Bifurcation
    # The parameter's value in the model.
    current: float

    @property
    def position(self) -> Literal["below", "inside", "above"]:
        """Where the current value lies."""
        if self.current < self.lower.value:
            return "below"
        if self.current > self.upper.value:
            return "above"
        return "inside"

    @property
    def setback(self) -> float | None:
        """The share by which a positive parameter must fall from the upper fold to reach the lower one."""
        if self.lower.value < 0:
            return None
        return 1 - self.lower.value / self.upper.value


class Findings(TaskFindings):
    points: list[Bifurcation]
    # Critical values that fit none of the four types.
    unnamed: list[float]
    complete: bool
    branches: list[Branch]
    regimes: list[Regime]
    hysteresis: Hysteresis | None = None

    @property
    def folds(self) -> list[Bifurcation]:
        return [point for point in self.points if point.type == "fold"]

    @property
    def positive_folds(self) -> list[Bifurcation]:
        return [fold for fold in self.folds if fold.positive]

    @property
    def bistable_throughout(self) -> bool:
        """Whether two or more stable equilibria coexist over the whole range, so that history matters everywhere."""
        return all(regime.stable >= 2 for regime in self.regimes)

    @property
    def one_stable_throughout(self) -> bool:
        """Whether just one equilibrium is stable over the whole range, and no fold makes it jump."""
        return not self.folds and all(regime.stable == 1 for regime in self.regimes)

    def published(self) -> dict[str, object]:
        points = [point.model_dump(include={"type", "value", "state"}) for point in self.points]
        return {"points": points, "unnamed": self.unnamed, "complete": self.complete}

    def verdicts(self) -> dict[str, str]:
        return {"bifurcations": ", ".join(point.type for point in self.points) or "none"}

    def answers(self, task: BifurcationTask) -> list[Answer]:
        low, high = task.settings.range
        symbol = task.model.symbols[task.prepared]
        between = rf"between \({numbers.tex(low, _RANGE_DIGITS)}\) and \({numbers.tex(high, _RANGE_DIGITS)}\)"
        values = sorted({point.value for point in self.points})
        answers = []
        for number, value in enumerate(values, 1):
            ask = rf"the value of \({symbol}\) {between} at which a bifurcation occurs"
            if len(values) > 1:
                ask += f" (number {number} of {len(values)}, in increasing order)"
            answers.append(Answer(name=f"bifurcation {number}", ask=ask, value=value))
        return answers
