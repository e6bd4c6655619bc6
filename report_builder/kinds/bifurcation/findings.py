from typing import Any

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.bifurcations.findings import Bifurcation, Branch


class Regime(Record):
    """The equilibria at `sample`, a value between two neighbouring critical values."""

    low: float
    high: float
    sample: float
    equilibria: int
    positive: int
    stable: int


class Findings(TaskFindings):
    points: list[Bifurcation]
    unnamed: list[float]
    complete: bool
    branches: list[Branch]
    regimes: list[Regime]

    @property
    def folds(self) -> list[Bifurcation]:
        return [point for point in self.points if point.type == "fold"]

    def published(self) -> dict[str, Any]:
        points = [point.model_dump(include={"type", "value", "state"}) for point in self.points]
        return {"points": points, "unnamed": self.unnamed, "complete": self.complete}

    def verdicts(self) -> dict[str, str]:
        return {"bifurcations": ", ".join(point.type for point in self.points) or "none"}

    def answers(self, task: BifurcationTask) -> list[Answer]:
        low, high = (numbers.tex(end, 8) for end in task.settings.range)
        symbol, values = task.model.symbols[task.prepared], sorted({point.value for point in self.points})
        found = []
        for index, value in enumerate(values, 1):
            ask = rf"the value of \({symbol}\) between \({low}\) and \({high}\) at which a bifurcation occurs"
            ask += f" (number {index} of {len(values)}, in increasing order)" if len(values) > 1 else ""
            found.append(Answer(name=f"bifurcation {index}", ask=ask, value=value))
        return found
