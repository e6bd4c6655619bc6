from typing import Literal

from report_builder.core.records import Record, State


class Bifurcation(Record):
    type: Literal["fold", "transcritical", "pitchfork", "hopf"]
    value: float
    state: State
    # The side of `value` on which the new equilibria exist: -1 below, 1 above, 0 neither.
    side: int = 0
    criticality: Literal["supercritical", "subcritical", ""] = ""
    frequency: float | None = None

    @property
    def location(self) -> list[float]:
        return [*self.state.values(), self.value]


class Branch(Record):
    """A stretch of equilibria with one stability."""

    stable: bool | None
    values: list[float]
    states: list[list[float]]

    @property
    def outline(self) -> list[float]:
        """Its first and last parameter value, then the state halfway."""
        return [self.values[0], self.values[-1], *(row[len(row) // 2] for row in self.states)]
