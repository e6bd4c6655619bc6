"""120-digit arithmetic that can tell zero from small.

A sum counts as zero when its terms cancel to 60 digits. Inputs have at most 40, so only an identity does that.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch

Real = Any
mp = mpmath.mp.clone()
mp.dps = 120
CANCELLED = mp.mpf(10) ** -60


class Undefined(ArithmeticError):
    """The expression has no real value at this point."""


class Untestable(NotImplementedError):
    """An identity is real at none of the test points, so the derivation that needs it is given up."""


def total(terms: list[Real]) -> Real:
    result = mp.fsum(terms)
    return mp.zero if abs(result) <= CANCELLED * max(map(abs, terms)) else result


def value(expr: Expr, at: Mapping[Expr, Real], *, raw: bool = False) -> Real:
    """The value of `expr`. With `raw`, nothing is rounded to zero, as an iteration needs."""
    if expr.is_Symbol:
        return at[expr]
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Atom:
        if not (expr.is_real and expr.is_finite):
            raise Undefined
        return mp.mpf(expr.evalf(mp.dps)._mpf_)
    if isinstance(expr, Switch):
        return value(expr.args[2 - sign(value(expr.args[0], at))], at, raw=raw)
    args = [value(arg, at, raw=raw) for arg in expr.args]
    if expr.is_Add:
        return mp.fsum(args) if raw else total(args)
    if expr.is_Mul:
        return mp.fprod(args)
    try:
        result = _function(expr, args, raw)
    except (ZeroDivisionError, OverflowError, AttributeError):
        raise Undefined from None
    if not isinstance(result, mp.mpf) or not mp.isfinite(result):
        raise Undefined
    return result


def _function(expr: Expr, args: list[Real], raw: bool) -> Real:
    if abs(args[-1]) > 1e100 and not isinstance(expr, sp.log | sp.atan | sp.Abs):
        raise OverflowError
    if expr.is_Pow:
        return args[0] ** (int(expr.exp) if expr.exp.is_Integer else args[1])
    if isinstance(expr, Floor):
        return mp.floor(args[0] + CANCELLED)
    if isinstance(expr, sp.Abs):
        return abs(args[0])
    result = getattr(mp, type(expr).__name__)(*args)
    if not raw and isinstance(expr, sp.sin | sp.cos | sp.tan | sp.cot | sp.sec | sp.csc | sp.log):
        if abs(result) < CANCELLED * min(abs(args[0]), 1):
            return mp.zero
        if abs(result) * CANCELLED > 1 and abs(args[0]) > 1:
            raise Undefined
    return result


def maybe(expr: Expr, at: Mapping[Expr, Real]) -> Real | None:
    try:
        return value(expr, at)
    except Undefined:
        return None


def sign(number: Real) -> int:
    return int(number > 0) - int(number < 0)


def vanishes(expr: Expr) -> bool:
    """Whether `expr` is zero at unremarkable points of its domain: a test of identities that needs no algebra."""
    symbols = sorted(expr.free_symbols, key=str)
    results = []
    for trial in range(1, 40):
        sizes = (
            mp.mpf(0.05 + 3 * math.modf(trial * math.sqrt(2 + 4 * k) + 0.1 * k)[0] ** 2) for k in range(len(symbols))
        )
        at = {symbol: -size if symbol.is_negative else size for symbol, size in zip(symbols, sizes, strict=True)}
        if (result := maybe(expr, at)) is not None:
            results.append(result)
        if len(results) == 3:
            break
    if not results:
        raise Untestable
    return not any(results)


def refine(function: Callable[[Real], Real], slope: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Where `function` changes sign between `low` and `high`: Newton's method, kept inside by bisection."""
    rising, x = function(high) > 0, (low + high) / 2
    previous = high - low
    for _ in range(500):
        try:
            residual = function(x)
        except Undefined:
            break
        if residual == 0:
            break
        low, high = (low, x) if (residual > 0) == rising else (x, high)
        try:
            step = residual / slope(x)
        except ArithmeticError:
            step = mp.inf
        if abs(step) <= abs(x) * mp.eps * 1e6:
            return x - step
        if not low < x - step < high or abs(step) > previous / 2:
            step = x - (low + high) / 2
        x, previous = x - step, abs(step)
    return x


def simple_numbers(near: float, tolerance: float) -> list[Expr]:
    """Zero, the small fractions and the multiples of pi within `tolerance` of `near`."""
    found = [sp.S.Zero] if abs(near) <= tolerance else []
    for unit, denominator in ((sp.S.One, 1000), (sp.pi, 12)):
        fraction = Fraction(near / float(unit)).limit_denominator(denominator)
        if fraction and abs(float(fraction) * float(unit) - near) <= tolerance:
            found.append(sp.Rational(fraction.numerator, fraction.denominator) * unit)
    return found
