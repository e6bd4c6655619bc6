"""Bifurcations and branches, as plain records that load without a numerical library."""

import math
from typing import Literal

from report_builder.core.records import Interval, Record, Region, State
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node

BifurcationType = Literal["fold", "transcritical", "pitchfork", "hopf"]
# Empty where it does not apply or could not be decided.
Criticality = Literal["supercritical", "subcritical", ""]
# What is zero at a bifurcation.
Criterion = Literal["slope", "determinant", "trace"]
# What the one equilibrium of a linear system is.
Portrait = Literal[
    "stable node", "unstable node", "saddle", "center", "stable", "unstable", "not asymptotically stable"
]

# The samples of a branch that runs all the way between two critical values. Odd, so that one is in the middle.
BRANCH_SAMPLES = 61
# A branch can run off to infinity at its ends. This part of it is clear of them.
_WITHOUT_ENDS = slice(BRANCH_SAMPLES // 5, -(BRANCH_SAMPLES // 5))
# The angle by which the samples stop short of a critical value, where Newton's method is singular.
_END_GAP = 0.01
# Against the logarithm of the distance to its end, a branch with a finite limit flattens to about half of its slope or
# less between the last samples. One that grows like a logarithm keeps its slope, and like its root 85% of it.
_UNBOUNDED_SLOPE = 0.7
# A smaller share of a coordinate is rounding, not motion.
_STILL_SHARE = 1e-6
# A point within this share of a period from its end is on that end, but for rounding.
_SEAM_SHARE = 1e-9
# The size of a short formula, in symbols and operations.
_MOST_NODES = 16


def sample_values(low: float, high: float) -> list[float]:
    """Parameter values that are closest together at the ends, where a branch turns like a square root."""
    step = (math.pi - 2 * _END_GAP) / (BRANCH_SAMPLES - 1)
    angles = (_END_GAP + step * index for index in range(BRANCH_SAMPLES))
    return [low + (high - low) * (1 - math.cos(angle)) / 2 for angle in angles]


class Scope(Record):
    """The states that a diagram considers."""

    variables: list[str] = []
    region: Region = {}
    non_negative: bool = False
    # The variables in which states a period apart count as one. Their `region` is only where to search.
    periods: dict[str, Node] = {}
    # The variables whose `region` is not the author's, but only as far as we searched.
    windowed: list[str] = []

    @property
    def lengths(self) -> dict[str, float]:
        return {variable: evaluate(period) for variable, period in self.periods.items()}

    @property
    def period_formulas(self) -> dict[str, str]:
        return {variable: latex(period, inline=True) for variable, period in self.periods.items()}

    @property
    def limits(self) -> Region:
        """The bounds that a branch cannot pass."""
        return {variable: bounds for variable, bounds in self.region.items() if variable not in self.periods}

    @property
    def window(self) -> Region:
        return {variable: self.bounds(variable) for variable in self.windowed}

    @property
    def central_periods(self) -> Region:
        """The period that stands for all: around zero or, for amounts, from it."""
        start = 0.0 if self.non_negative else -0.5
        return {variable: (start * length, (start + 1) * length) for variable, length in self.lengths.items()}

    def in_central_period(self, state: State) -> bool:
        """Whether the state is the one that stands for its copies. A period holds its upper end, or else zero."""
        shares = [state[variable] / length for variable, length in self.lengths.items()]
        if self.non_negative:
            return all(0 <= share + _SEAM_SHARE < 1 for share in shares)
        return all(-0.5 < share - _SEAM_SHARE <= 0.5 for share in shares)

    def is_positive(self, state: State) -> bool:
        """A variable with a period has positive copies, wherever it is."""
        return all(x > 0 for variable, x in state.items() if variable not in self.periods)

    def counts(self, state: State) -> bool:
        return self.allows_signs(state) and self.in_central_period(state)

    def bounds(self, variable: str) -> Interval:
        low, high = self.limits.get(variable, (-math.inf, math.inf))
        return (max(low, 0.0) if self.non_negative and variable not in self.periods else low), high

    def allows_signs(self, state: State) -> bool:
        return not self.non_negative or all(x >= 0 for variable, x in state.items() if variable not in self.periods)


class Bifurcation(Record):
    """A value of the parameter, and the equilibrium that changes there."""

    type: BifurcationType
    value: float
    state: State
    # The side of `value` on which the new equilibria exist, or a Hopf pair grows: -1 below, 1 above, 0 neither.
    side: int = 0
    criticality: Criticality = ""
    frequency: float | None = None
    # Whether the first Lyapunov coefficient of a Hopf point is zero.
    degenerate: bool = False
    # A formula for the parameter's value, under its name, if there is a simple one.
    exact: dict[str, Node] = {}
    # The parameter and each variable in terms of the other parameters, if all are known and the first is short.
    in_symbols: dict[str, Node] = {}

    @property
    def location(self) -> list[float]:
        return [*self.state.values(), self.value]

    @property
    def has_short_state(self) -> bool:
        """Whether the state `in_symbols` fits in a sentence."""
        return all(len(list(self.in_symbols[variable].walk())) <= _MOST_NODES for variable in self.state)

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


class LineOfEquilibria(Record):
    """A value at which a linear system is at rest all along a line, and what its equilibrium is just beside it."""

    value: float
    # The point nearest to the origin, and a direction whose first coordinate that is not zero is 1.
    through: State
    direction: State
    below: Portrait
    above: Portrait


class Branch(Record):
    """A stretch of equilibria with one stability. `states` has a row for each variable."""

    # None where the eigenvalues do not decide: none grows and some are on the imaginary axis, or there are none.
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

    def runs_away_at(self, edge: float) -> bool:
        """Whether a coordinate grows without bound as the parameter nears `edge`, which the branch ends at."""
        nearest = sorted(range(len(self.values)), key=lambda index: abs(self.values[index] - edge))[:3]
        if len(nearest) < 3:
            return False
        last, earlier, oldest = (math.log(abs(self.values[index] - edge)) for index in nearest)
        for row in self.states:
            far, middle, near = (abs(row[index]) for index in nearest)
            final_slope = (far - middle) / (earlier - last)
            earlier_slope = (middle - near) / (oldest - earlier)
            if final_slope >= _UNBOUNDED_SLOPE * earlier_slope > _STILL_SHARE * max(map(abs, self.middle_state)):
                return True
        return False

    def leaves_at(self, edge: float, row: int, bound: float) -> bool:
        """Whether a coordinate heads for `bound` at `edge`, and is nearer to it than its last samples are apart."""
        ys = self.states[row][-3:] if self.middle_value < edge else self.states[row][2::-1]
        return abs(bound - ys[-1]) < abs(ys[-1] - ys[0])

    def without_ends(self, row: int) -> list[float]:
        """The values of one variable, less a fifth of a whole branch at each end."""
        return self.states[row][_WITHOUT_ENDS]
