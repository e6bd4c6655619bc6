"""The real zeros of a function of one variable: exact where they have a formula, and otherwise located in numbers."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import maybe, mp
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


def zeros_near(expr: Expr, variable: Expr, place: Expr) -> list[Expr]:
    """At least the nearest on each side of `place`. One that has no formula is a Float of 120 digits."""
    if not expr.has(variable) or expr.is_positive or expr.is_negative:
        return []
    if expr.is_Mul:
        return [zero for factor in expr.args for zero in zeros_near(factor, variable, place)]

    def turns(argument: Expr, period: Expr) -> list[int]:
        here = maybe(argument / period, {variable: precise.value(place, {})})
        if here is None:
            raise NotElementary
        return [int(mp.nint(here)) + shift for shift in range(-_PERIODS, _PERIODS + 1)]

    try:
        candidates = isolated(expr, variable, sp.S.Zero, turns)
    except NotElementary:
        return [zero for factor in _simple_factors(expr, variable) for zero in _of_factor(factor, variable, place)]
    values = {zero: maybe(zero, {}) for zero in candidates}
    return [zero for zero, value in values.items() if value is not None and maybe(expr, {variable: value}) == 0]


def _simple_factors(expr: Expr, variable: Expr) -> list[Expr]:
    """A polynomial's factors change sign at their zeros, where it may only touch the axis."""
    if not expr.is_rational_function(variable):
        return [expr]
    _, factors = sp.factor_list(sp.numer(sp.together(expr)), variable)
    return [factor for factor, _ in factors]


def _of_factor(factor: Expr, variable: Expr, place: Expr) -> list[Expr]:
    if factor.is_polynomial(variable) and sp.degree(factor, variable) <= 2:
        return zeros_near(factor, variable, place)
    at_place = [place] if maybe(factor, {variable: precise.value(place, {})}) == 0 else []
    return [*at_place, *_scanned(factor, variable, float(place))]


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
