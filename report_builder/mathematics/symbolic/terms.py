"""What a line of working is made of, beyond the expressions that a model may use. Every leaf is a tree."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import ONE, Node


class Sum(Record):
    """Terms in the order given, each with its own sign."""

    shape: Literal["sum"] = "sum"
    terms: list["Term"]


class Product(Record):
    """Factors side by side, as a matrix stands before a vector."""

    shape: Literal["product"] = "product"
    factors: list["Term"]


class Bracketed(Record):
    shape: Literal["bracketed"] = "bracketed"
    inside: "Term"


class Derivative(Record):
    """The rate of change of `of` with the variable `by`, along a solution."""

    shape: Literal["derivative"] = "derivative"
    of: "Term"
    by: str


class Differential(Record):
    """d(variable), times `factor` and over `divisor` where there are such."""

    shape: Literal["differential"] = "differential"
    variable: str
    factor: "Term | None" = None
    divisor: Node | None = None
    negative: bool = False


class Matrix(Record):
    """A vector is a matrix of one column."""

    shape: Literal["matrix"] = "matrix"
    rows: list[list[Node]]


class Complex(Record):
    """real + i imaginary, where both are vectors or both are numbers."""

    shape: Literal["complex"] = "complex"
    real: "Term"
    imaginary: "Term"


class Roots(Record):
    """The values that an unknown may take: real ones, and pairs a ± bi given as (a, b)."""

    shape: Literal["roots"] = "roots"
    real: list[Node] = []
    conjugate: list[tuple[Node, Node]] = []


class Label(Record):
    """The name that an equation gives to its other side: a vector, or a function of `arguments`."""

    shape: Literal["label"] = "label"
    letter: str
    is_vector: bool = False
    index: int | None = None
    arguments: list[str] = []


Term = Node | Sum | Product | Bracketed | Derivative | Differential | Matrix | Complex | Roots | Label


class Equation(Record):
    """Two or more terms that are equal."""

    sides: list[Term]

    @property
    def left(self) -> Term:
        return self.sides[0]

    @property
    def right(self) -> Term:
        return self.sides[-1]


def differential(coefficient: Node, variable: str) -> Differential:
    if coefficient in (ONE, Node("neg", (ONE,))):
        return Differential(variable=variable, negative=coefficient != ONE)
    if coefficient.op == "div" and coefficient.args[0] == ONE and variable in coefficient.names():
        return Differential(variable=variable, divisor=coefficient.args[1])
    return Differential(variable=variable, factor=coefficient)


def equation(*sides: Term) -> Equation:
    return Equation(sides=list(sides))
