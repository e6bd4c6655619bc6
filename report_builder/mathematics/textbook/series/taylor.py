"""Exact Taylor coefficients, one at a time, by the rules for sums, products, quotients and compositions."""

from collections.abc import Callable, Iterable, Mapping

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr, NotElementary

# The coefficient of each power.
Coefficients = Callable[[int], Expr]

# A divisor that vanishes to a higher order than this is taken to be zero throughout.
_DEEPEST_ZERO = 24


class NotAnalytic(NotElementary):
    """The expression has no power series about the point."""


def settled(number: Expr) -> Expr:
    """In one form, and plainly zero if it is zero."""
    if number.is_Rational:
        return number
    value = maybe(number, {})
    if value is None:
        raise NotAnalytic
    return sp.expand(number, power_exp=False, log=False) if value else sp.S.Zero


def total(terms: Iterable[Expr]) -> Expr:
    return settled(sp.Add(*terms))


class Taylor:
    """A coefficient of an expression needs those of the `unknowns` only up to the same power."""

    def __init__(self, time: Expr, point: Expr, unknowns: Mapping[Expr, Coefficients] | None = None) -> None:
        self._time = time
        self._point = point
        self._unknowns = unknowns or {}
        self._known: dict[Expr, list[Expr]] = {}

    def of(self, expr: Expr) -> Coefficients:
        return lambda power: self.coefficient(expr, power)

    def is_analytic(self, expr: Expr) -> bool:
        """A root or an inverse sine may have a value and no slope, so the slope is asked for too."""
        try:
            self.coefficient(expr, 1)
        except NotAnalytic:
            return False
        return True

    def coefficient(self, expr: Expr, power: int) -> Expr:
        known = self._known.setdefault(expr, [])
        while len(known) <= power:
            known.append(settled(self._next(expr, len(known))))
        return known[power]

    def _next(self, expr: Expr, power: int) -> Expr:
        if expr.is_number:
            return sp.S.Zero if power else expr
        if expr == self._time:
            return self._point if power == 0 else sp.Integer(power == 1)
        if expr.is_Symbol:
            return self._unknowns[expr](power)
        if expr.is_Add:
            return sp.Add(*(self.coefficient(term, power) for term in expr.args))
        if expr.is_Mul:
            return self._of_factors(expr, power)
        if expr.is_Pow:
            return self._of_power(expr, power)
        if len(expr.args) != 1:
            raise NotAnalytic
        if power == 0:
            return expr.func(self.coefficient(expr.args[0], 0))
        return self._by_chain_rule(expr.fdiff(), expr.args[0], power)

    def _of_factors(self, expr: Expr, power: int) -> Expr:
        top, bottom = sp.fraction(expr)
        if bottom.is_number or expr.has(*self._unknowns) or self.coefficient(bottom, 0) != 0:
            first, rest = expr.as_two_terms()
            return self._of_product(first, rest, power)
        # As in sin(x)/x, the top may vanish as often as the bottom does.
        depth = next((k for k in range(_DEEPEST_ZERO) if self.coefficient(bottom, k) != 0), None)
        if depth is None or any(self.coefficient(top, k) != 0 for k in range(depth)):
            raise NotAnalytic
        earlier = (self.coefficient(expr, k) * self.coefficient(bottom, depth + power - k) for k in range(power))
        return (self.coefficient(top, depth + power) - sp.Add(*earlier)) / self.coefficient(bottom, depth)

    def _of_product(self, first: Expr, second: Expr, power: int) -> Expr:
        pairs = [(self.coefficient(first, k), self.coefficient(second, power - k)) for k in range(power + 1)]
        return sp.Add(*(left * right for left, right in pairs if left and right))

    def _of_power(self, expr: Expr, power: int) -> Expr:
        base, exponent = expr.args
        if exponent.is_Integer and exponent > 0:
            half = exponent // 2
            return self._of_product(base**half, base ** (exponent - half), power)
        if self.coefficient(base, 0) == 0:
            raise NotAnalytic
        if power == 0:
            return self.coefficient(base, 0) ** self.coefficient(exponent, 0)
        if exponent.is_number:
            return self._binomial(expr, power)
        return self._by_chain_rule(expr, exponent * sp.log(base), power)

    def _binomial(self, expr: Expr, power: int) -> Expr:
        """From u w' = c u' w, for w = u^c."""
        base, exponent = expr.args
        terms = (
            (exponent * k - (power - k)) * self.coefficient(base, k) * self.coefficient(expr, power - k)
            for k in range(1, power + 1)
        )
        return sp.Add(*terms) / (power * self.coefficient(base, 0))

    def _by_chain_rule(self, slope: Expr, inner: Expr, power: int) -> Expr:
        """Of the function whose derivative is `slope` times that of `inner`."""
        terms = (k * self.coefficient(inner, k) * self.coefficient(slope, power - k) for k in range(1, power + 1))
        return sp.Add(*terms) / power
