"""Integration by substitution."""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import in_sines_and_cosines, with_one_exponential
from report_builder.mathematics.textbook.integrals.findings import Substitution
from report_builder.mathematics.textbook.integrals.found import Find, Found, Pen
from report_builder.mathematics.textbook.integrals.table import slope_of_line

# Their derivatives as a table gives them, where SymPy has 1 + tan^2.
_SLOPES = {sp.tan: lambda z: sp.sec(z) ** 2, sp.cot: lambda z: -(sp.csc(z) ** 2)}


def by_substitution(integrand: Expr, x: Expr, letter: str, find: Find) -> Found | None:
    """With the first choice of the new variable that leaves an integral which `find` can do."""
    for inner in _choices(integrand, x):
        is_positive = inner.is_positive or (inner.is_Pow and inner.exp.is_Rational and inner.exp.q % 2 == 0)
        u = sp.Symbol(letter, positive=True) if is_positive else sp.Symbol(letter, real=True)
        slope = _SLOPES[type(inner)](inner.args[0]) * inner.args[0].diff(x) if type(inner) in _SLOPES else inner.diff(x)
        changed = _in_terms_of(u, inner, integrand / slope, x) if slope != 0 else None
        found = None if changed is None else find(_as_one_fraction(changed, u), u)
        if found is not None:
            return _substituted(integrand, x, inner, slope, found)
    return None


def _as_one_fraction(expr: Expr, u: Expr) -> Expr:
    """1/(u^2 + 1), for 1/(u(u + 1/u))."""
    divisors = [power.base for power in expr.atoms(sp.Pow) if power.exp.is_negative]
    is_nested = expr.is_rational_function(u) and not all(divisor.is_polynomial(u) for divisor in divisors)
    return sp.factor(expr) if is_nested else expr


def _substituted(integrand: Expr, x: Expr, inner: Expr, slope: Expr, found: Found) -> Found:
    def working(pen: Pen) -> Substitution:
        integral = pen.after_substituting(found.variable, inner).integral(found)
        return Substitution(inner=pen(inner), slope=pen(slope), integral=integral)

    return Found(integrand, x, found.value.xreplace({found.variable: inner}), working)


def _choices(integrand: Expr, x: Expr) -> list[Expr]:
    """The largest first, since it leaves the simplest integral."""
    found = {part for form in (integrand, in_sines_and_cosines(integrand)) for part in _parts(form, x)}
    usable = [part for part in found if part.has(x) and part not in (x, integrand)]

    def preference(part: Expr) -> tuple[object, ...]:
        is_root = part.is_Pow and not part.exp.is_Integer
        # But e^x before e^(2x), which would leave a root.
        size = sp.count_ops(part) if isinstance(part, sp.exp) else -sp.count_ops(part)
        return (is_root, isinstance(part, sp.exp), not integrand.has(part), size, sp.default_sort_key(part))

    return sorted(usable, key=preference)


def _parts(expr: Expr, x: Expr) -> Iterator[Expr]:
    for part in sp.preorder_traversal(expr):
        if part.is_Pow:
            yield part.base
            if part.exp.is_Rational and part.exp.q > 1 and slope_of_line(part.base, x):
                yield part.base ** sp.Rational(1, part.exp.q)
            elif part.base == x and part.exp.is_Integer and part.exp > 1:
                yield x ** (part.exp + 1)
                yield x**2
            elif part.exp.has(x) and not slope_of_line(part.exp, x):
                yield part.exp
        elif isinstance(part, sp.Function) and len(part.args) == 1:
            yield part
            if not slope_of_line(part.args[0], x):
                yield part.args[0]
            elif isinstance(part, sp.exp):
                yield 1 / part


def _in_terms_of(u: Expr, inner: Expr, quotient: Expr, x: Expr) -> Expr | None:
    base, exponent = inner.as_base_exp()
    if (slope := slope_of_line(base, x)) and exponent.is_Rational and exponent.p == 1:
        # x itself can be written in terms of u.
        changed = quotient.xreplace({base: u**exponent.q}).xreplace({x: (u**exponent.q - base.subs(x, 0)) / slope})
        return sp.factor_terms(changed)
    held = quotient.xreplace({inner: u})
    for form in (held, in_sines_and_cosines(held), sp.factor_terms(held)):
        changed = with_one_exponential(form).subs(inner, u)
        if not changed.has(x):
            return changed
    if base.is_Add and base.is_polynomial(x) and exponent in (1, sp.S.Half):
        constant, varying = base.as_independent(x, as_Add=True)
        weight, power = varying.as_independent(x, as_Add=False)
        changed = held.subs(power, (u ** (1 / exponent) - constant) / weight)
        return None if changed.has(x) else sp.factor_terms(changed)
    return None
