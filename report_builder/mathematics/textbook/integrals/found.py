"""An antiderivative in SymPy, and the pen that writes it up once it is known to be wanted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.findings import Immediate, Integral, Working
from report_builder.model.expressions.tree import Node

# Where a logarithm's argument is zero at the given point, its sign is taken this far to the right.
_NUDGE = sp.Rational(1, 10**20)


class LogOfSize(sp.Function):
    """ln|u|, until it is known whether the bars are needed."""

    is_real = True

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / self.args[0]


class Found(NamedTuple):
    integrand: Expr
    variable: Expr
    value: Expr
    working: Callable[["Pen"], Working] | None = None

    @property
    def is_immediate(self) -> bool:
        return self.working is None


# How a rule asks for a simpler integral: the integrand and its variable.
Find = Callable[[Expr, Expr], Found | None]


@dataclass(frozen=True)
class Pen:
    """`place` gives the variable the value about which logarithms must be real; `positive` is what is known to be."""

    write: Callable[[Expr], Node]
    simplest: Callable[[Expr], Expr]
    place: dict[Expr, Expr]
    positive: frozenset[Expr]

    def __call__(self, expr: Expr) -> Node:
        return self.write(self._with_logarithms(sp.S(expr)))

    def value(self, found: Found) -> Expr:
        return self.simplest(self._with_logarithms(found.value))

    def integral(self, found: Found, value: Expr | None = None) -> Integral:
        return Integral(
            integrand=self.write(found.integrand),
            variable=found.variable.name,
            value=self.write(self.value(found) if value is None else value),
            working=found.working(self) if found.working else Immediate(),
        )

    def after_substituting(self, letter: Expr, inner: Expr) -> "Pen":
        place = {letter: inner.xreplace(self._place_for(inner))} if self.place else {}
        positive = {each.subs(inner, letter) for each in self.positive}
        if self._sign(inner) > 0 and not self.place:
            positive.add(letter)
        return replace(self, place=place, positive=frozenset(positive))

    def _with_logarithms(self, expr: Expr) -> Expr:
        return expr.xreplace({each: self._logarithm(each.args[0]) for each in expr.atoms(LogOfSize)})

    def _logarithm(self, argument: Expr) -> Expr:
        sign = self._sign(argument)
        if sign:
            return sp.log(sign * argument)
        return sp.log(sp.Abs(argument, evaluate=False), evaluate=False)

    def _sign(self, expr: Expr) -> int:
        """Zero if it is not known."""
        for sign in (1, -1):
            if sign * expr in self.positive or _is_never_negative(sign * expr):
                return sign
        there = expr.xreplace(self._place_for(expr))
        number = maybe(there, {}) if there.is_number else None
        return int(number > 0) - int(number < 0) if number else 0

    def _place_for(self, expr: Expr) -> dict[Expr, Expr]:
        there = expr.xreplace(self.place)
        if there.is_number and not maybe(there, {}):
            return {variable: value + _NUDGE for variable, value in self.place.items()}
        return self.place


def must_be_positive(integrand: Expr) -> frozenset[Expr]:
    """What the integrand takes the logarithm or an even root of."""
    roots = [power.base for power in integrand.atoms(sp.Pow) if power.exp.is_Rational and power.exp.q % 2 == 0]
    return frozenset([*roots, *(logarithm.args[0] for logarithm in integrand.atoms(sp.log))])


def _is_never_negative(expr: Expr) -> bool:
    roots = [power for power in expr.atoms(sp.Pow) if power.exp == sp.S.Half]
    if expr.xreplace({root: sp.Dummy(positive=True) for root in roots}).is_nonnegative:
        return True
    if len(expr.free_symbols) != 1:
        return False
    polynomial = expr.as_poly(*expr.free_symbols)
    if polynomial is None or polynomial.degree() != 2:
        return False
    return bool(polynomial.LC().is_positive and polynomial.discriminant().is_negative)
