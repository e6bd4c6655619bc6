"""Differential equations as they were typed: two sides, either of which may hold derivatives of any order."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from report_builder.model.expressions.names import derivative_name, split_derivative
from report_builder.model.expressions.tree import Node, name

# y'' or d^2y/dt^2.
Notation = Literal["primes", "leibniz"]


# The rows of a matrix. A vector is one column.
Array = tuple[tuple[Node, ...], ...]


@dataclass(frozen=True)
class Written:
    """The two sides of what was typed with differentials or with matrices, for printing alone.

    Its names include the `differentials`, such as dx, the `vectors`, and one for each of the `arrays`.
    """

    left: Node
    right: Node
    differentials: tuple[str, ...] = ()
    vectors: tuple[str, ...] = ()
    arrays: tuple[tuple[str, Array], ...] = ()

    def changed(self, change: Callable[[Node], Node]) -> "Written":
        arrays = tuple((label, tuple(tuple(map(change, row)) for row in rows)) for label, rows in self.arrays)
        return replace(self, left=change(self.left), right=change(self.right), arrays=arrays)


@dataclass(frozen=True)
class Equation:
    """In its trees a derivative is a name such as y'', whichever notation it is printed in.

    M dx + N dy = 0 is held as M + N y' = 0. Each row of a matrix equation is an equation, and they share its `written`.
    """

    left: Node
    right: Node
    notation: Notation = "primes"
    written: Written | None = None

    @classmethod
    def of_rate(cls, variable: str, rate: Node) -> "Equation":
        """dx/dt = rate"""
        return cls(name(derivative_name(variable, 1)), rate, "leibniz")

    def names(self) -> list[str]:
        """The names used, in reading order."""
        return list(dict.fromkeys([*self.left.names(), *self.right.names()]))

    def expanded(self) -> "Equation":
        """The same equation with its definitions written out."""
        return self._changed(Node.expanded)

    def replace(self, values: Mapping[str, Node]) -> "Equation":
        """With names replaced on both sides."""
        return self._changed(lambda side: side.replace(values))

    def _changed(self, change: Callable[[Node], Node]) -> "Equation":
        written = self.written.changed(change) if self.written else None
        return replace(self, left=change(self.left), right=change(self.right), written=written)


def orders_of(equations: Iterable[Equation]) -> dict[str, int]:
    """Each unknown's highest order of derivative. The unknowns come in the order in which those derivatives do."""
    orders: dict[str, int] = {}
    for equation in equations:
        for text in equation.names():
            unknown, order = split_derivative(text)
            if order > orders.get(unknown, 0):
                orders.pop(unknown, None)
                orders[unknown] = order
    return orders
