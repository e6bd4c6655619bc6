"""Nullclines, equilibria and Jacobians in symbols, as plain records."""

from report_builder.core.records import Record
from report_builder.mathematics.derivations.findings import Printed
from report_builder.mathematics.symbolic.printing import Printer
from report_builder.mathematics.symbolic.terms import Equation
from report_builder.model.expressions.tree import Node


class Nullcline(Printed):
    """One branch on which the rate of `of` vanishes: `factor` = 0, solved for a variable where that is easy."""

    of: str
    equation: Equation
    factor: Node
    straight: bool

    @property
    def tex(self) -> str:
        return Printer(self.symbols, inline=True).equation(self.equation)


class SymbolicPoint(Record):
    """An equilibrium in symbols, and the branches that meet there."""

    coordinates: list[Node]
    branches: list[int]
    jacobian: list[list[Node]]
    eigenvalues: list[Node] = []
    trace: Node
    determinant: Node


class Factoring(Record):
    """The equilibria of one or two equations, derived in symbols.

    `disjoint` and `unsolved` list the choices of branches that do not meet, and that meet in no short list of points.
    """

    factored: list[Node]
    nullclines: list[Nullcline]
    points: list[SymbolicPoint]
    disjoint: list[list[int]]
    unsolved: list[list[int]]
    jacobian: list[list[Node]]
