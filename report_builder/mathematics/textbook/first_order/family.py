"""What a method arrives at: a relation with one constant, and the solutions that it set aside on the way."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.first_order.findings import Steps
from report_builder.mathematics.textbook.isolation import isolated

S = TypeVar("S", bound=Steps, covariant=True)

# The two sides of a relation, for the name of each mistake.
Mistaken = dict[str, tuple[Expr, Expr]]


def argument_of_arsinh(expr: Expr) -> Expr | None:
    """The u of ln(u + sqrt(u^2 + 1))."""
    if not isinstance(expr, sp.log):
        return None
    (total,) = expr.args
    roots = [term for term in sp.Add.make_args(total) if term.is_Pow and term.exp == sp.S.Half]
    return next((total - root for root in roots if sp.expand(root.base - (total - root) ** 2) == 1), None)


class Family(NamedTuple):
    """left = right, where only the left side holds the unknown, and the right side is linear in the `constant`."""

    left: Expr
    right: Expr
    constant: Expr

    @property
    def level(self) -> Expr:
        """The constant of the solution through a point."""
        weight = self.right.diff(self.constant)
        rest = self.right.xreplace({self.constant: sp.S.Zero})
        return self.left / weight - sp.powsimp(sp.expand_mul(rest / weight))

    def changed(self, values: dict[Expr, Expr]) -> "Family":
        return Family(self.left.xreplace(values), self.right.xreplace(values), self.constant)

    def solved_for(self, unknown: Expr) -> list[Expr]:
        """Nothing if there is no formula. Some of the branches may be extraneous."""
        if (argument := argument_of_arsinh(self.left)) is not None:
            return Family(argument, sp.sinh(self.right), self.constant).solved_for(unknown)
        try:
            return isolated(self.left, unknown, self.right)
        except NotElementary:
            return []


class Division(NamedTuple):
    """The method divides by `divisor`, a function of `variable`, in terms of which the unknown is `unknown`."""

    divisor: Expr
    variable: Expr
    unknown: Expr


class Separated(NamedTuple):
    """The relation in t and the `variable` of a substitution, which stands for `meaning` and has this `rate`.

    Its rate comes out as `careless` if y' is taken for t v', or for v'.
    """

    family: Family
    variable: Expr
    meaning: Expr
    rate: Expr
    careless: Expr


@dataclass(frozen=True)
class Derivation(Generic[S]):
    """`slips` gives the relations that mistakes in these steps lead to, by name."""

    steps: S
    family: Family
    divisions: list[Division] = field(default_factory=list)
    slips: Callable[[], Mistaken] = dict
    separated: Separated | None = None
