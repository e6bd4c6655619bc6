"""Integrals that are not elementary, but which an error function gives: a polynomial times e to a quadratic."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.integrate import quick_antiderivative


def with_error_functions(integrand: Expr, x: Expr, near: Expr | None) -> Expr | None:
    """An antiderivative, or None if it needs no error function or more than those."""
    weights: dict[Expr, Expr] = {}
    others = []
    for term in sp.Add.make_args(sp.expand_mul(integrand)):
        exponentials, plain = sp.sift(sp.Mul.make_args(term), lambda factor: isinstance(factor, sp.exp), binary=True)
        exponent, weight = sp.expand(sp.Add(*(each.exp for each in exponentials))), sp.Mul(*plain)
        if _is_quadratic(exponent, x) and weight.is_polynomial(x):
            weights[exponent] = weights.get(exponent, 0) + weight
        else:
            others.append(term)
    value = sp.Add(*(_of_product(weight, exponent, x) for exponent, weight in weights.items()))
    if not value.has(sp.erf, sp.erfi):
        return None
    rest = quick_antiderivative(sp.Add(*others), x, near) if others else sp.S.Zero
    return None if rest is None else value + rest


def _is_quadratic(exponent: Expr, x: Expr) -> bool:
    return bool(exponent.free_symbols == {x} and exponent.is_polynomial(x) and sp.degree(exponent, x) == 2)


def _of_product(weight: Expr, exponent: Expr, x: Expr) -> Expr:
    """Each round by parts lowers the degree of the weight by two, until a number is left."""
    done = sp.S.Zero
    while sp.expand(weight).has(x):
        quotient, remainder = sp.div(weight, exponent.diff(x), x)
        done, weight = done + quotient, remainder - quotient.diff(x)
    a, b, c = sp.Poly(exponent, x).all_coeffs()
    function, scale = sp.erfi if a > 0 else sp.erf, sp.sqrt(abs(a))
    completed = sp.exp(c - b**2 / (4 * a)) * sp.sqrt(sp.pi) / (2 * scale)
    return done * sp.exp(exponent) + weight * completed * function(scale * (x + b / (2 * a)))
