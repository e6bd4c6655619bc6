"""The common zeros of one or two expressions in symbols, by substitution and the quadratic formula."""

from itertools import product
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, numerator

Point = dict[Expr, Expr]

# A root of more operations than this does not fit a line, and tells a reader less than its value does.
_LONGEST_ROOT = 45


class LinearRoot(NamedTuple):
    """An expression's numerator is slope (variable - root)."""

    variable: Expr
    slope: Expr
    root: Expr


def solve_linear(expr: Expr, variable: Expr) -> LinearRoot | None:
    top = numerator(expr)
    slope = sp.expand(top.diff(variable))
    if slope == 0 or slope.has(variable):
        return None
    return LinearRoot(variable, slope, factorised(-top.subs(variable, 0) / slope))


def intersect(expressions: list[Expr], unknowns: list[Expr]) -> list[Point] | None:
    """The common zeros, or None where finding them takes more than a quadratic or they are not isolated."""
    tops = [numerator(expr) for expr in expressions]
    if any(top != 0 and not top.has(*unknowns) for top in tops):
        return []
    if len(unknowns) == 2:
        return _by_substitution(tops, unknowns)
    roots = _roots(tops[0], unknowns[0])
    if roots is None:
        return None
    return [{unknowns[0]: root} for root in roots]


def _by_substitution(expressions: list[Expr], unknowns: list[Expr]) -> list[Point] | None:
    choices = product((expressions, expressions[::-1]), (unknowns, unknowns[::-1]))
    for (solved, other), (variable, remaining) in choices:
        line = solve_linear(solved, variable)
        if line is None or line.slope.has(remaining):
            continue
        points = intersect([sp.cancel(other.subs(variable, line.root))], [remaining])
        for point in points or []:
            point[variable] = factorised(line.root.xreplace(point))
        return points
    return None


def _roots(expr: Expr, unknown: Expr) -> list[Expr] | None:
    if expr == 0 or not expr.is_polynomial(unknown):
        return None
    roots = []
    _, factors = sp.factor_list(expr, unknown)
    for factor, _ in factors:
        if sp.degree(factor, unknown) > 2:
            return None
        candidates = _by_formula(*sp.Poly(factor, unknown).all_coeffs())
        roots += [root for root in candidates if not root.has(sp.I)]
    if any(sp.count_ops(root) > _LONGEST_ROOT for root in roots):
        return None
    return sorted(roots, key=sp.default_sort_key)


def _by_formula(a: Expr, b: Expr, c: Expr = None) -> list[Expr]:
    """The roots of a line or a quadratic, the latter with its discriminant under one root sign."""
    if c is None:
        return [factorised(-b / a)]
    radical = sp.sqrt(sp.expand(b**2 - 4 * a * c))
    roots = [(-b + side * radical) / (2 * a) for side in (-1, 1)]
    return [root if root.free_symbols else sp.expand(root) for root in roots]
