"""Nullclines, equilibria and Jacobians in symbols, as plain records."""

from report_builder.core.records import Record
from report_builder.mathematics.derivations.findings import Printed
from report_builder.mathematics.symbolic.printing import Printer
from report_builder.mathematics.symbolic.terms import Equation
from report_builder.model.expressions.tree import Node

# One branch for each variable, as indices of `Factoring.nullclines`.
Choice = list[int]

# A row of a matrix with more names, numbers and operations than this does not fit a line.
_WIDEST_ROW = 70
# Nor do a trace and a determinant with more than this between them read well within a sentence.
_LONGEST_INVARIANTS = 60


class Nullcline(Printed):
    """One branch on which the rate of `of` vanishes: `factor` = 0, solved for a variable where that is easy."""

    of: str
    equation: Equation
    factor: Node
    straight: bool

    @property
    def tex(self) -> str:
        return Printer(self.symbols, inline=True).equation(self.equation)

    @property
    def everywhere(self) -> bool:
        """Whether the rate is zero at every state."""
        return self.factor.is_zero


class SymbolicPoint(Record):
    """An equilibrium in symbols, and the branches that meet there."""

    coordinates: list[Node]
    branches: Choice
    # Further choices of branches that give the same point.
    also: list[Choice] = []
    # Whether it lies on a curve that both families of nullclines share, and so is not isolated.
    on_shared: bool = False
    # If there is one: the shift that leaves the rates as they are, and so gives another equilibrium.
    period: list[Node] = []
    # Empty where the rates have no derivative, or finding it took too much work.
    jacobian: list[list[Node]] = []
    # The diagonal of a triangular Jacobian.
    eigenvalues: list[Node] = []
    # Of the Jacobian, for one or two variables.
    trace: Node | None = None
    determinant: Node | None = None

    @property
    def choices(self) -> list[Choice]:
        return [self.branches, *self.also]

    @property
    def has_short_jacobian(self) -> bool:
        """Whether there is one, and it tells a reader more than its value does."""
        return bool(self.jacobian) and _fits_a_line(self.jacobian)

    @property
    def has_short_invariants(self) -> bool:
        """Whether the trace and the determinant are known, and short enough to be worth reading."""
        if self.trace is None or self.determinant is None:
            return False
        return len([*self.trace.walk(), *self.determinant.walk()]) <= _LONGEST_INVARIANTS

    @property
    def determinant_has_parameters(self) -> bool:
        return self.determinant is not None and bool(self.determinant.names())

    @property
    def jacobian_has_parameters(self) -> bool:
        return any(entry.names() for row in self.jacobian for entry in row)


class Factoring(Record):
    """The equilibria of a few equations, derived in symbols by taking one factor of each rate.

    `disjoint` and `unsolved` list the choices of branches that do not meet, and that meet in no short list of points.
    """

    factored: list[Node]
    nullclines: list[Nullcline]
    points: list[SymbolicPoint]
    disjoint: list[Choice]
    unsolved: list[Choice]
    jacobian: list[list[Node]]
    # The choices that meet only where a rate is undefined.
    excluded: list[Choice] = []
    # Of the unsolved choices: the pairs that share a curve, and one period of those that meet again and again.
    shared: list[Choice] = []
    repeating: list[SymbolicPoint] = []

    @property
    def left_to_numbers(self) -> list[Choice]:
        """The choices of which nothing is known in symbols."""
        known = self.shared + [choice for point in self.repeating for choice in point.choices]
        return [choice for choice in self.unsolved if choice not in known]

    @property
    def has_short_jacobian(self) -> bool:
        return _fits_a_line(self.jacobian)

    @property
    def isolated(self) -> list[SymbolicPoint]:
        return [point for point in self.points if not point.on_shared]

    @property
    def repeating_by_period(self) -> list[list[SymbolicPoint]]:
        periods = dict.fromkeys(tuple(point.period) for point in self.repeating)
        return [[point for point in self.repeating if tuple(point.period) == period] for period in periods]

    @property
    def resting_branches(self) -> list[Nullcline]:
        """The branches of either family that are curves of equilibria, on which nothing moves."""
        shared = [self.nullclines[index] for pair in self.shared for index in pair]
        return [branch for branch in shared if not branch.everywhere]

    @property
    def shared_curves(self) -> list[Nullcline]:
        """For each of the `shared` pairs, the curve of equilibria."""
        pairs = ((self.nullclines[first], self.nullclines[second]) for first, second in self.shared)
        return [second if first.everywhere else first for first, second in pairs]


def _fits_a_line(matrix: list[list[Node]]) -> bool:
    return all(sum(len(list(entry.walk())) for entry in row) <= _WIDEST_ROW for row in matrix)
