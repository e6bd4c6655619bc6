"""Rewritings of SymPy expressions that are cheap enough to try on anything."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr


def factorised(expr: Expr) -> Expr:
    """Factored with its exponentials held whole, since SymPy sees exp(1000 t) as a polynomial of degree 1000."""
    exponentials = sorted(expr.atoms(sp.exp), key=sp.default_sort_key)
    hidden = {exponential: sp.Dummy(positive=True) for exponential in exponentials}
    restored = {dummy: exponential for exponential, dummy in hidden.items()}
    return sp.factor(expr.xreplace(hidden)).xreplace(restored)


def neatest(expr: Expr) -> Expr:
    """The shortest of the usual forms."""
    return min(expr, sp.factor_terms(expr), factorised(expr), sp.expand(expr), key=sp.count_ops)


def numerator(expr: Expr) -> Expr:
    """What stands above the line once `expr` is one fraction."""
    return sp.numer(sp.together(expr))


def is_zero(expr: Expr) -> bool:
    """True only where SymPy proves it."""
    return bool(expr == 0 or sp.expand(numerator(expr)) == 0)


def separated(expr: Expr, first: Expr, second: Expr) -> tuple[Expr, Expr] | None:
    """`expr` as a factor free of `second` times one free of `first`. Constants go with the second."""
    for form in (sp.factor_terms(expr), factorised(expr), factorised(sp.expand(expr))):
        rest, with_first = form.as_independent(first, as_Add=False)
        if not with_first.has(second):
            return with_first, rest
    return None
