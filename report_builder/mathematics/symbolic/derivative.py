"""Derivatives of sums, products and powers, found several times as fast as `diff` finds them.

At every level `diff` asks whether its expression is zero or infinite, which with new numbers is most of its work.
"""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr


def derivative(expr: Expr, variable: Expr) -> Expr:
    if expr == variable:
        return sp.S.One
    if not expr.has(variable):
        return sp.S.Zero
    if expr.is_Add:
        return sp.Add(*[derivative(term, variable) for term in expr.args])
    if expr.is_Mul:
        return _by_product_rule(expr.args, variable)
    if expr.is_Pow and not expr.exp.has(variable):
        return expr * (derivative(expr.base, variable) * expr.exp / expr.base)
    return expr.diff(variable)


def _by_product_rule(factors: tuple[Expr, ...], variable: Expr) -> Expr:
    terms = []
    for index, factor in enumerate(factors):
        if factor.has(variable):
            terms.append(sp.Mul(*factors[:index], derivative(factor, variable), *factors[index + 1 :]))
    return sp.Add(*terms)
