"""Proofs that an expression keeps one sign wherever it has a value. None means that no proof was found."""

import math
from collections.abc import Iterable

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.symbolic.simplify import factorised

_NEVER_NEGATIVE = (sp.exp, sp.Abs, sp.cosh, sp.acos)
# Each has the sign of its argument.
_SIGN_KEEPING = (sp.tanh, sp.sinh, sp.atan, sp.asin, sp.sign)


def signed_form(expr: Expr, positive: Iterable[Expr]) -> tuple[int, Expr] | None:
    """1 if `expr` is never negative or -1 if never positive, with a form of it that shows why."""
    assumed = {symbol: sp.Dummy(positive=True) for symbol in positive}
    for form in (expr, factorised(expr), sp.expand(expr), _completed_squares(expr)):
        if form is not None and (sign := _sign(form.xreplace(assumed))):
            return sign, form
    sign = _sign(factorised(_with_positive_factors(expr).xreplace(assumed)))
    return (sign, expr) if sign else None


def sign_of(expr: Expr, positive: Iterable[Expr]) -> int | None:
    found = signed_form(expr, positive)
    return found[0] if found else None


def _with_positive_factors(expr: Expr) -> Expr:
    """tanh u as u times something positive, and ln u as u - 1 times something positive."""
    calls = sorted(expr.atoms(sp.log, *_SIGN_KEEPING), key=sp.default_sort_key)
    like = {call: call.args[0] - 1 if isinstance(call, sp.log) else call.args[0] for call in calls}
    return expr.xreplace({call: part * sp.Dummy(positive=True) for call, part in like.items() if call.free_symbols})


def _sign(expr: Expr) -> int | None:
    if expr.is_positive or isinstance(expr, _NEVER_NEGATIVE):
        return 1
    if expr.is_negative:
        return -1
    if expr.is_Mul:
        return math.prod(_sign(factor) or 0 for factor in expr.args) or None
    if expr.is_Pow:
        return _sign_of_power(*expr.args)
    if expr.is_Add:
        return _common_sign(expr.args) or _sign_of_polynomial(expr) or _sign_despite_waves(expr)
    if isinstance(expr, Switch):
        return _sign_of_cases(*expr.args)
    return None


def _sign_of_power(base: Expr, exponent: Expr) -> int | None:
    if exponent.is_even:
        return 1
    if exponent.is_odd:
        return _sign(base)
    # A root has a value only where its base is not negative.
    return 1 if exponent.is_Number or _sign(base) == 1 else None


def _common_sign(parts: Iterable[Expr]) -> int | None:
    signs = {_sign(part) for part in parts if part != 0}
    return signs.pop() if len(signs) == 1 else None


def _sign_of_cases(test: Expr, above: Expr, at: Expr, below: Expr) -> int | None:
    """Each case is judged knowing the sign of the test, as in max(x - 1, 0)."""
    margin = sp.Dummy(positive=True)
    return _common_sign([above.subs(test, margin), at.subs(test, 0), below.subs(test, -margin)])


def _sign_of_polynomial(expr: Expr) -> int | None:
    """In one symbol, by counting its real roots."""
    if len(expr.free_symbols) != 1 or not expr.is_polynomial():
        return None
    (symbol,) = expr.free_symbols
    polynomial = sp.Poly(expr, symbol)
    if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        return None
    has_roots = polynomial.count_roots(0 if symbol.is_positive else None)
    return None if has_roots else int(sp.sign(polynomial.LC()))


def _sign_despite_waves(expr: Expr) -> int | None:
    """Of a sum such as 2 + sin t, which is extreme where each sine or cosine is 1 or -1."""
    waves = sorted(expr.atoms(sp.sin, sp.cos), key=sp.default_sort_key)
    if not waves:
        return None
    height = sp.Dummy(real=True)
    line = expr.xreplace({waves[0]: height})
    if not line.is_polynomial(height) or sp.degree(line, height) != 1:
        return None
    return _common_sign(line.subs(height, end) for end in (-1, 1))


def _completed_squares(expr: Expr) -> Expr | None:
    """A quadratic as a sum of multiples of squares and a constant, where it can be so written."""
    symbols = sorted(expr.free_symbols, key=str)
    if not symbols or not expr.is_polynomial(*symbols) or sp.Poly(expr, *symbols).total_degree() != 2:
        return None
    rest = sp.expand(expr)
    squares = []
    for symbol in symbols:
        if leading := rest.coeff(symbol, 2):
            square = leading * sp.expand(rest.diff(symbol) / (2 * leading)) ** 2
            squares.append(square)
            rest = sp.expand(rest - square)
    return None if rest.free_symbols else sp.Add(*squares, rest)
