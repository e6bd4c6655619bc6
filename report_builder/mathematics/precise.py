"""120-digit arithmetic that can tell zero from small.

A sum counts as zero when its terms cancel to 60 digits. Inputs have at most 40, so only an identity does that.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from report_builder.mathematics.symbolic.functions import ConstantPower, Expr, Floor, Switch

# mpmath has no type annotations, so these aliases say which of its types is meant.
Real = Any
Complex = Any
DenseMatrix = Any

Point = dict[Expr, Real]

mp = mpmath.mp.clone()
mp.dps = 120
CANCELLED = mp.mpf(10) ** -60

PERIODIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
# These vanish at arguments that were rounded, such as pi, so their values are tested for cancellation as sums are.
_CANCELLING = (*PERIODIC, sp.log)

# mpmath's exponents never overflow; it would work on exp(exp(1000)) without end instead.
_LARGEST_ARGUMENT = 1e100
_SAFE_FOR_ANY_SIZE = (sp.log, sp.atan, sp.Abs)

# An identity is tested at this many points, and so many are tried in order to find them in its domain.
_TEST_POINTS = 3
_TEST_TRIALS = 39

# Enough for bisection alone to reach 120 digits, which takes 400 halvings.
_MOST_REFINEMENTS = 500
# Rounding keeps Newton's steps from shrinking to nothing, so stop six digits short of the precision.
_SETTLED_ROUNDINGS = 1e6

# The numbers that count as simple: each unit, with the largest denominator of its multiples.
_SIMPLE_UNITS = ((sp.S.One, 1000), (sp.pi, 12), (sp.E, 1))


class Undefined(ArithmeticError):
    """The expression has no real value at this point."""


class Untestable(NotImplementedError):
    """An identity is real at none of the test points, so the derivation that needs it is given up."""


def total(terms: list[Real]) -> Real:
    """The sum, which is exactly zero if the terms cancel."""
    result = mp.fsum(terms)
    largest = max(map(abs, terms))
    return mp.zero if abs(result) <= CANCELLED * largest else result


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
        # The test is followed by the formulas for where it is positive, zero and negative.
        side = sign(value(expr.args[0], at))
        return value(expr.args[2 - side], at, raw=raw)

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


def _function(expr: Expr, args: list[Real], raw: bool) -> Complex:
    if abs(args[-1]) > _LARGEST_ARGUMENT and not isinstance(expr, _SAFE_FOR_ANY_SIZE):
        raise OverflowError
    if expr.is_Pow:
        exponent = int(expr.exp) if expr.exp.is_Integer else args[1]
        return args[0] ** exponent
    if isinstance(expr, ConstantPower):
        return args[0] ** args[1]
    if isinstance(expr, Floor):
        # A whole number may have been rounded to just below itself.
        return mp.floor(args[0] + CANCELLED)
    if isinstance(expr, sp.Abs):
        return abs(args[0])
    if isinstance(expr, sp.asin | sp.acos) and abs(abs(args[0]) - 1) <= CANCELLED:
        # The end of the domain, which sqrt(2)/sqrt(2) may have been rounded past.
        args = [mp.sign(args[0])]

    result = getattr(mp, type(expr).__name__)(*args)
    if not raw and isinstance(expr, _CANCELLING):
        size = abs(args[0])
        if abs(result) < CANCELLED * min(size, 1):
            return mp.zero
        if abs(result) * CANCELLED > 1 and size > 1:
            raise Undefined  # a pole, such as that of tan at pi/2
    return result


def maybe(expr: Expr, at: Mapping[Expr, Real]) -> Real | None:
    """The value of `expr`, or None where it has none."""
    try:
        return value(expr, at)
    except Undefined:
        return None


def all_zero(exprs: list[Expr], at: Mapping[Expr, Real]) -> bool:
    """Whether every expression is defined and zero at the point."""
    return all(maybe(expr, at) == 0 for expr in exprs)


def sign(number: Real) -> int:
    return int(number > 0) - int(number < 0)


def vanishes(expr: Expr) -> bool:
    """Whether `expr` is zero at unremarkable points of its domain: a test of identities that needs no algebra."""
    symbols = sorted(expr.free_symbols, key=str)
    results = []
    for trial in range(1, _TEST_TRIALS + 1):
        result = maybe(expr, _test_point(symbols, trial))
        if result is not None:
            results.append(result)
        if len(results) == _TEST_POINTS:
            break
    if not results:
        raise Untestable
    return not any(results)


def _test_point(symbols: list[Expr], trial: int) -> Point:
    """Sizes between 0.05 and 3.05, more often small, from multiples of a different irrational for each symbol."""
    point = {}
    for index, symbol in enumerate(symbols):
        share, _ = math.modf(trial * math.sqrt(2 + 4 * index) + 0.1 * index)
        size = mp.mpf(0.05 + 3 * share**2)
        point[symbol] = -size if symbol.is_negative else size
    return point


def refine(function: Callable[[Real], Real], slope: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Where `function` changes sign between `low` and `high`: Newton's method, kept inside by bisection."""
    rising = function(high) > 0
    x = (low + high) / 2
    previous_step = high - low
    for _ in range(_MOST_REFINEMENTS):
        try:
            residual = function(x)
        except Undefined:
            break
        if residual == 0:
            break
        if (residual > 0) == rising:
            high = x
        else:
            low = x

        try:
            step = residual / slope(x)
        except ArithmeticError:
            step = mp.inf
        if abs(step) <= abs(x) * mp.eps * _SETTLED_ROUNDINGS:
            return x - step
        if not low < x - step < high or abs(step) > previous_step / 2:
            step = x - (low + high) / 2
        x -= step
        previous_step = abs(step)
    return x


def simple_numbers(near: float, tolerance: float) -> list[Expr]:
    """Zero, the small fractions and the multiples of pi and e within `tolerance` of `near`."""
    found = [sp.S.Zero] if abs(near) <= tolerance else []
    for unit, denominator in _SIMPLE_UNITS:
        fraction = Fraction(near / float(unit)).limit_denominator(denominator)
        error = abs(float(fraction) * float(unit) - near)
        if fraction and error <= tolerance:
            found.append(sp.Rational(fraction.numerator, fraction.denominator) * unit)
    return found
