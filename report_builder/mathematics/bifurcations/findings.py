"""Bifurcations and branches, as plain records that load without a numerical library."""

from typing import Literal

from report_builder.core.records import Record, State

BifurcationType = Literal["fold", "transcritical", "pitchfork", "hopf"]
# Empty where it does not apply or could not be decided.
Criticality = Literal["supercritical", "subcritical", ""]

# The samples of a branch that runs all the way between two critical values. Odd, so that one is in the middle.
BRANCH_SAMPLES = 61
# A branch can run off to infinity at its ends. These parts of it are clear of them.
_MIDDLE_HALF = slice(BRANCH_SAMPLES // 4, 3 * BRANCH_SAMPLES // 4)
_WITHOUT_ENDS = slice(BRANCH_SAMPLES // 5, -(BRANCH_SAMPLES // 5))


class Bifurcation(Record):
    """A value of the parameter, and the equilibrium that changes there."""

    type: BifurcationType
    value: float
    state: State
    # The side of `value` on which the new equilibria exist, or a Hopf pair grows: -1 below, 1 above, 0 neither.
    side: int = 0
    criticality: Criticality = ""
    frequency: float | None = None

    @property
    def location(self) -> list[float]:
        return [*self.state.values(), self.value]

    @property
    def positive(self) -> bool:
        return min(self.state.values()) > 0

    @property
    def opens(self) -> Literal["below", "above"] | None:
        """`side`, as a word."""
        if not self.side:
            return None
        return "above" if self.side > 0 else "below"

    @property
    def critical_eigenvalue(self) -> tuple[float, float]:
        """The real and imaginary parts of the eigenvalue that is on the imaginary axis."""
        return 0, self.frequency or 0


class Branch(Record):
    """A stretch of equilibria with one stability. `states` has a row for each variable."""

    # None where the leading eigenvalue is on the imaginary axis.
    stable: bool | None
    values: list[float]
    states: list[list[float]]

    @property
    def middle_value(self) -> float:
        return self.values[len(self.values) // 2]

    @property
    def middle_state(self) -> list[float]:
        return [row[len(row) // 2] for row in self.states]

    @property
    def outline(self) -> list[float]:
        """Its first and last parameter value, then the state halfway."""
        return [self.values[0], self.values[-1], *self.middle_state]

    @property
    def typical_size(self) -> float:
        """The largest coordinate around the middle; 0 for a branch too short to have one."""
        return max((abs(x) for row in self.states for x in row[_MIDDLE_HALF]), default=0)

    def without_ends(self, row: int) -> list[float]:
        """The values of one variable, less a fifth of a whole branch at each end."""
        return self.states[row][_WITHOUT_ENDS]
