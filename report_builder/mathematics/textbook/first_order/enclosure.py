"""Interval arithmetic, to show that an expression stays clear of zero on a half-plane."""

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import Any

import sympy as sp
from mpmath import iv

from report_builder.mathematics.symbolic.functions import Expr

# mpmath has no type annotations.
Enclosure = Any

_FUNCTIONS = {sp.exp: iv.exp, sp.sin: iv.sin, sp.cos: iv.cos, sp.Abs: abs}
_WHOLE_LINE = iv.mpf(["-inf", "inf"])


def is_clear_of_zero(expr: Expr, ranges: Mapping[Expr, tuple[float, float]], *, even_in_the_limit: bool) -> bool:
    """False also where that cannot be shown. e^y is clear of zero, but not in the limit."""
    if not even_in_the_limit:
        if expr.is_positive or expr.is_negative:
            return True
        if expr.is_Mul:
            return all(is_clear_of_zero(factor, ranges, even_in_the_limit=False) for factor in expr.args)
    return 0 not in _enclosure(expr, {symbol: iv.mpf(list(ends)) for symbol, ends in ranges.items()})


def _enclosure(expr: Expr, box: Mapping[Expr, Enclosure]) -> Enclosure:
    if expr.is_Symbol:
        return box[expr]
    if expr.is_Rational:
        return iv.mpf(expr.p) / expr.q
    if expr in (sp.pi, sp.E):
        return iv.mpf(iv.pi if expr == sp.pi else iv.e)
    parts = [_enclosure(part, box) for part in expr.args]
    if expr.is_Add or expr.is_Mul:
        return reduce(add if expr.is_Add else mul, parts)
    if expr.func in _FUNCTIONS:
        return _FUNCTIONS[expr.func](parts[0])
    if expr.is_Pow and expr.exp.is_Integer:
        return parts[0] ** int(expr.exp)
    if (expr.is_Pow or isinstance(expr, sp.log)) and parts[0].a > 0:
        return iv.exp(parts[1] * iv.log(parts[0])) if expr.is_Pow else iv.log(parts[0])
    return _WHOLE_LINE
