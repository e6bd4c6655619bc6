from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


class Step(Record):
    """One line of a derivation. The templates hold the sentence for each `action`."""

    action: str
    tex: str
    detail: str = ""
    verified: bool


class Solution(Record):
    """A closed form. `formulas` are the branches of the explicit solution, in terms of `initial`."""

    method: Literal["separable", "linear", "bernoulli", "eigenvalues", "none"]
    steps: list[Step] = []
    formulas: list[list[Node]] = []
    initial: list[str] = []
    implicit: str = ""
    in_numbers: bool = False


class Nullcline(Record):
    """One branch on which the rate of `of` vanishes."""

    of: str
    tex: str
    factor: Node
    straight: bool


class SymbolicPoint(Record):
    """An equilibrium in symbols, and the branches that meet there."""

    coordinates: list[Node]
    branches: list[int]
    jacobian: list[list[Node]]
    eigenvalues: list[Node] = []
    trace: Node
    determinant: Node


class Factoring(Record):
    """The equilibria of one or two equations, derived in symbols."""

    factored: list[Node]
    nullclines: list[Nullcline]
    points: list[SymbolicPoint]
    disjoint: list[list[int]]
    unsolved: list[list[int]]
    jacobian: list[list[Node]]
    verified: bool


class Conserved(Record):
    """The slope of the orbits of a plane system and, if one is found, a quantity constant along them."""

    slope: Node
    quantity: Node | None = None
    steps: list[Step] = []


class Asymptotics(Record):
    """The leading term near zero, the finite limit at infinity, and where half of that limit is reached."""

    near_zero: Node | None = None
    limit: Node | None = None
    halfway: Node | None = None
