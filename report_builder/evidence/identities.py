"""Whether an expression is zero wherever it is defined, judged at unremarkable points and without algebra."""

import random
from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics.precise import CANCELLED, Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr

_Point = dict[Expr, Real]

# One point could be a root by accident; three are not.
_POINTS = 3
_TRIES = 40
# Sizes are drawn from this range, clear of zero and small enough for exponentials...
_SIZES = (0.05, 3.0)
# ...and multiplied by each of these in turn, until the expression's domain is met.
_SCALES = (1, 30, 1 / 30, 1e3, 1e6)
# What is left of terms that hold numbers printed to the 16 digits of a double, allowing for powers of them.
_ROUNDED_SHARE = 1e-10


def is_identity(residual: Expr, rounded: bool = False) -> bool:
    """Whether `residual` is zero: to 120 digits or, if it holds `rounded` numbers, as nearly as they allow."""
    if residual == 0:
        return True
    if residual.has(sp.zoo, sp.nan):
        return False
    symbols = sorted(residual.free_symbols, key=str)
    for points in _searches(symbols):
        verdicts = []
        for point in points:
            verdict = is_zero_at(residual, point, rounded)
            if verdict is None:
                continue
            verdicts.append(verdict)
            if len(verdicts) == _POINTS:
                break
        if verdicts:
            return all(verdicts)
    return _is_zero_when_complex(residual, symbols)


def is_zero_at(residual: Expr, point: _Point, rounded: bool = False) -> bool | None:
    """None where `residual` has no value."""
    value = maybe(residual, point)
    if value is None:
        return None
    allowed = _ROUNDED_SHARE * _size(residual, point) if rounded else 0
    return bool(abs(value) <= allowed)


def _searches(symbols: list[Expr]) -> Iterator[Iterator[_Point]]:
    """Positive values first, since a derivation may take roots of its variables."""
    for scale in _SCALES:
        yield _points(symbols, scale, either_sign=False)
        yield _points(symbols, scale, either_sign=True)


def _points(symbols: list[Expr], scale: float, either_sign: bool) -> Iterator[_Point]:
    generator = random.Random(0)
    for _ in range(_TRIES):
        point = {}
        for symbol in symbols:
            size = mp.mpf(scale * generator.uniform(*_SIZES))
            flipped = either_sign and not symbol.is_positive and generator.choice((True, False))
            point[symbol] = -size if symbol.is_negative or flipped else size
        yield point


def _size(expr: Expr, point: _Point) -> Real:
    """How large `expr` would be if none of its terms cancelled."""
    if expr.is_Add:
        return mp.fsum(_size(term, point) for term in expr.args)
    if expr.is_Mul:
        return mp.fprod(_size(factor, point) for factor in expr.args)
    return abs(maybe(expr, point) or 0)


def _is_zero_when_complex(residual: Expr, symbols: list[Expr]) -> bool:
    """For a formula, such as a root of a quadratic, that is real only for values that no test point has."""
    point = next(_points(symbols, 1, either_sign=False))
    values = {symbol: sp.Float(str(value), mp.dps) for symbol, value in point.items()}
    size = abs(residual.xreplace(values).evalf(mp.dps))
    return bool(size.is_comparable and size <= float(CANCELLED))
