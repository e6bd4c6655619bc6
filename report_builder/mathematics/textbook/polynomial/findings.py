"""The roots of a polynomial, and how they were found."""

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


class Root(Record):
    """With an `imaginary` part, which is positive, it stands for the conjugate pair."""

    real: Node
    imaginary: Node | None = None
    multiplicity: int = 1


class QuadraticFormula(Record):
    """The roots of `quadratic` are (`opposite` ± the square root of `discriminant`) / `divisor`."""

    quadratic: Node
    opposite: Node
    discriminant: Node
    divisor: Node


class Roots(Record):
    """`factored` is a product of real factors of degree one or two, or None if there is only one.

    `unit` is the letter for the square root of -1.
    """

    variable: str
    unit: str
    polynomial: Node
    factored: Node | None
    formulas: list[QuadraticFormula]
    roots: list[Root]
