"""The real zeros of a function of one variable: exact where they have a formula, and otherwise located in numbers."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np
import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import ConstantPower, Expr, NotElementary
from report_builder.mathematics.textbook.isolation import isolated

# Of a periodic function, the zeros within so many periods of a place are given.
_PERIODS = 2
# A scan looks this far on each side of a place, in steps of a third of a per cent...
_DISTANCES = np.geomspace(1e-9, 1e6, 10_000)
# ...and refines the nearest changes of sign.
_MOST_REFINED = 3
# A located zero is tried as a simple number that is this near.
_NEAR_SIMPLE = 1e-12
# The roots of a polynomial are enclosed this closely before they are refined.
_BRACKET = sp.Rational(1, 10**4)


def zeros_near(expr: Expr, variable: Expr, place: Expr, *, proved: bool = False) -> list[Expr]:
    """At least the nearest on each side of `place`, and all those of a polynomial with rational coefficients.

    One that has no formula is a Float of 120 digits. A scan may miss a zero at which the graph only touches the axis,
    so where the list must be `proved`, NotElementary is raised instead.
    """
    if not expr.has(variable) or expr.is_positive or expr.is_negative:
        return []
    if expr.is_Mul:
        return [zero for factor in expr.args for zero in zeros_near(factor, variable, place, proved=proved)]
    with suppress(NotElementary):
        return _by_formula(expr, variable, place)
    return [zero for factor in _simple_factors(expr, variable) for zero in _of_factor(factor, variable, place, proved)]


def zeros_in_symbols(expr: Expr, variable: Expr, values: Mapping[Expr, Real]) -> list[Expr]:
    """Of an expression with parameters: the formulas that are real at their `values`. It must not be periodic."""
    return [zero for zero in isolated(expr, variable, sp.S.Zero) if maybe(zero, values) is not None]


def _by_formula(expr: Expr, variable: Expr, place: Expr) -> list[Expr]:
    def turns(argument: Expr, period: Expr) -> list[int]:
        here = maybe(argument / period, {variable: precise.value(place, {})})
        if here is None:
            raise NotElementary
        return [int(mp.nint(here)) + shift for shift in range(-_PERIODS, _PERIODS + 1)]

    values = {zero: maybe(zero, {}) for zero in isolated(expr, variable, sp.S.Zero, turns)}
    return [zero for zero, value in values.items() if value is not None and maybe(expr, {variable: value}) == 0]


def _simple_factors(expr: Expr, variable: Expr) -> list[Expr]:
    """A polynomial's factors change sign at their zeros, where it may only touch the axis."""
    if not expr.is_rational_function(variable):
        return [expr]
    _, factors = sp.factor_list(sp.numer(sp.together(expr)), variable)
    return [factor for factor, _ in factors]


def _of_factor(factor: Expr, variable: Expr, place: Expr, proved: bool) -> list[Expr]:
    if factor.is_polynomial(variable):
        with suppress(NotElementary):
            return _by_formula(factor, variable, place)
        polynomial = sp.Poly(factor, variable)
        if polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
            brackets = [polynomial.refine_root(*ends, eps=_BRACKET) for ends, _ in polynomial.intervals()]
            return [zero for low, high in brackets for zero in _refined(factor, variable, float(low), float(high))]
    if proved:
        return _by_solving(factor, variable, place)
    at_place = [place] if maybe(factor, {variable: precise.value(place, {})}) == 0 else []
    return [*at_place, *_scanned(factor, variable, float(place))]


def _by_solving(expr: Expr, variable: Expr, place: Expr) -> list[Expr]:
    """For such as sec x + tan x, which is made of more than one function."""
    period = sp.periodicity(expr, variable)
    zeros = sp.solveset(expr, variable, sp.Interval(place - period, place + period) if period else sp.S.Reals)
    if not (zeros.is_empty or isinstance(zeros, sp.FiniteSet)):
        raise NotElementary
    return list(zeros)


def _scanned(expr: Expr, variable: Expr, place: float) -> Iterator[Expr]:
    in_floats = sp.lambdify(variable, expr.replace(ConstantPower, lambda base, power: base.evalf() ** power), "numpy")
    for side in (-1, 1):
        points = place + side * _DISTANCES
        with np.errstate(all="ignore"):
            signs = np.sign(in_floats(points))
        points, signs = points[signs != 0], signs[signs != 0]
        for index in np.flatnonzero(signs[:-1] * signs[1:] < 0)[:_MOST_REFINED]:
            yield from _refined(expr, variable, *sorted(points[index : index + 2]))


def _refined(expr: Expr, variable: Expr, low: float, high: float) -> Iterator[Expr]:
    """Nothing if the sign changes at a pole, or only in floats."""
    slope = expr.diff(variable)
    if any(maybe(expr, {variable: mp.mpf(end)}) is None for end in (low, high)):
        return
    zero = precise.refine(
        lambda x: precise.value(expr, {variable: x}, raw=True),
        lambda x: precise.value(slope, {variable: x}, raw=True),
        mp.mpf(low),
        mp.mpf(high),
    )
    for simple in precise.simple_numbers(float(zero), _NEAR_SIMPLE):
        if maybe(expr, {variable: precise.value(simple, {})}) == 0:
            yield simple
            return
    if maybe(expr, {variable: zero}) == 0:
        yield sp.Float(str(zero), mp.dps)
