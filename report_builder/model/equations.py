"""Differential equations as they were typed: two sides, either of which may hold derivatives of any order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from report_builder.model.expressions.names import derivative_name, split_derivative
from report_builder.model.expressions.tree import Node, name

# y'' or d^2y/dt^2.
Notation = Literal["primes", "leibniz"]


@dataclass(frozen=True)
class Equation:
    """In its trees a derivative is a name such as y'', whichever notation it is printed in."""

    left: Node
    right: Node
    notation: Notation = "primes"

    @classmethod
    def of_rate(cls, variable: str, rate: Node) -> "Equation":
        """dx/dt = rate"""
        return cls(name(derivative_name(variable, 1)), rate, "leibniz")

    def names(self) -> list[str]:
        """The names used, in reading order."""
        return list(dict.fromkeys([*self.left.names(), *self.right.names()]))

    def expanded(self) -> "Equation":
        """The same equation with its definitions written out."""
        return replace(self, left=self.left.expanded(), right=self.right.expanded())

    def replace(self, values: Mapping[str, Node]) -> "Equation":
        """With names replaced on both sides."""
        return replace(self, left=self.left.replace(values), right=self.right.replace(values))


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
