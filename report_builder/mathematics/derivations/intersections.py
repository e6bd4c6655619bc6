"""The common zeros of a few expressions in symbols, by substitution, the quadratic formula and inverse functions."""

from itertools import product
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, is_zero, numerator

Point = dict[Expr, Expr]

# Stands for any whole number in a zero that repeats.
TURNS = sp.Dummy("turns", integer=True)

# A formula of more operations than this does not fit a line, and tells a reader less than its value does.
_LONGEST_FORMULA = 45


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
    """The common zeros, or None where they have no short formula or are not isolated."""
    tops = [numerator(expr) for expr in expressions]
    if any(top != 0 and not top.has(*unknowns) for top in tops):
        return []
    if len(unknowns) > 1:
        return _by_substitution(tops, unknowns) if 0 not in tops else None
    roots = _roots(tops[0], unknowns[0])
    if roots is None:
        return None
    return [{unknowns[0]: root} for root in roots]


def substituted(expr: Expr, at: Point) -> Expr:
    """`expr` at a point, factored with its radicals held whole: SymPy is very slow to factor over them."""
    result = expr.xreplace(at)
    radicals = [power for power in result.atoms(sp.Pow) if power.exp == sp.S.Half and power.base.is_Add]
    if len(radicals) != 1:
        return factorised(result)
    (radical,) = radicals
    root = sp.Dummy()

    def without_squares(part: Expr) -> Expr:
        return sp.rem(part, root**2 - radical.base, root) if part.is_polynomial(root) else part

    top, bottom = map(without_squares, sp.fraction(sp.together(result.xreplace({radical: root}))))
    return factorised(top / bottom).xreplace({root: radical})


def _by_substitution(expressions: list[Expr], unknowns: list[Expr]) -> list[Point] | None:
    way = _easiest_elimination(expressions, unknowns)
    if way is None:
        return None
    index, line = way
    remaining = [unknown for unknown in unknowns if unknown != line.variable]
    others = expressions[:index] + expressions[index + 1 :]
    found = _by_cases([factorised(other.subs(line.variable, line.root)) for other in others], remaining)
    if found is None:
        return None
    points = [point for point in found if not is_zero(line.slope.xreplace(point))]
    for point in points:
        point[line.variable] = substituted(line.root, point)
        if sp.count_ops(point[line.variable]) > _LONGEST_FORMULA:
            return None
    return points


def _easiest_elimination(expressions: list[Expr], unknowns: list[Expr]) -> tuple[int, LinearRoot] | None:
    """An expression to solve for one unknown, such that dividing by the slope loses no zero."""
    fallback = None
    for index, variable in product(range(len(expressions)), unknowns):
        expr = expressions[index]
        line = solve_linear(expr, variable)
        if line is None:
            continue
        if not line.slope.has(*unknowns):
            return index, line
        # In the plane the slope and the rest are polynomials in one unknown: only a common factor makes both zero.
        if fallback is None and len(unknowns) == 2 and expr.is_polynomial(*unknowns):
            common = sp.gcd(line.slope, expr.subs(variable, 0))
            fallback = None if common.has(*unknowns) else (index, line)
    return fallback


def _by_cases(products: list[Expr], unknowns: list[Expr]) -> list[Point] | None:
    """The common zeros of products, one factor of each at a time."""
    if len(unknowns) == 1:
        return intersect(products, unknowns)
    points: list[Point] = []
    for case in product(*(_varying_factors(expr, unknowns) for expr in products)):
        found = intersect(list(case), unknowns)
        if found is None:
            return None
        points += [point for point in found if point not in points]
    return points


def _varying_factors(expr: Expr, unknowns: list[Expr]) -> list[Expr]:
    if expr == 0:
        return [expr]
    factors = [factor for factor in sp.Mul.make_args(sp.numer(expr)) if factor.has(*unknowns)]
    return [factor.base if factor.is_Pow and factor.exp.is_positive else factor for factor in factors]


def _roots(expr: Expr, unknown: Expr) -> list[Expr] | None:
    if expr == 0:
        return None
    roots = []
    for factor in _varying_factors(factorised(expr), [unknown]):
        found = _of_polynomial(factor, unknown) if factor.is_polynomial(unknown) else _by_inverting(factor, unknown)
        if found is None:
            return None
        roots += [root for root in found if not root.has(sp.I) and root not in roots]
    if any(sp.count_ops(root) > _LONGEST_FORMULA for root in roots):
        return None
    return sorted(roots, key=sp.default_sort_key)


def _of_polynomial(factor: Expr, unknown: Expr) -> list[Expr] | None:
    """The roots of a line or a quadratic, the latter with its discriminant under one root sign."""
    match sp.Poly(factor, unknown).all_coeffs():
        case [a, b]:
            return [factorised(-b / a)]
        case [a, 0, c]:
            radical = sp.sqrt(factorised(-c / a))
            return [-radical, radical]
        case [a, b, c]:
            radical = sp.sqrt(sp.expand(b**2 - 4 * a * c))
            roots = [(-b + side * radical) / (2 * a) for side in (-1, 1)]
            return [root if root.free_symbols else sp.expand(root) for root in roots]
    return None


def _by_inverting(factor: Expr, unknown: Expr) -> list[Expr] | None:
    """The zeros of a + b f(u), where u alone holds the unknown."""
    level, varying = factor.as_independent(unknown, as_Add=True)
    if level == 0 and len(sp.Add.make_args(varying)) == 2 and not varying.has(sp.Function):
        return _of_two_powers(varying, unknown)
    scale, function = sp.factor_terms(varying).as_independent(unknown, as_Add=False)
    if not (function.is_Function or (function.is_Pow and not function.exp.has(unknown))):
        return None
    arguments = _arguments(function, factorised(-level / scale))
    if arguments is None:
        return None
    roots = []
    for argument in arguments:
        found = _roots(numerator(function.args[0] - argument), unknown)
        if found is None:
            return None
        roots += found
    return roots


def _of_two_powers(total: Expr, unknown: Expr) -> list[Expr] | None:
    """The zeros of a x^p + b x^q: where the ratio of the terms is -1, and 0 if both vanish there."""
    (a, p), (b, q) = sorted((term.as_coeff_exponent(unknown) for term in total.args), key=lambda term: term[1] != 1)
    if a.has(unknown) or b.has(unknown) or not (p.is_positive and q.is_positive and (-b / a).is_positive):
        return None
    return [sp.S.Zero, (-b / a) ** (1 / (p - q))]


def _arguments(function: Expr, value: Expr) -> list[Expr] | None:
    """All the real arguments at which `function` has this value."""
    turns = 2 * sp.pi * TURNS
    if isinstance(function, sp.log):
        return [sp.exp(value)]
    if isinstance(function, sp.exp):
        return [] if value.is_nonpositive else [sp.log(value)]
    if isinstance(function, sp.sin | sp.cos) and value.is_number and abs(value) > 1:
        return []
    if isinstance(function, sp.sin):
        return [sp.asin(value) + turns] + ([] if abs(value) == 1 else [sp.pi - sp.asin(value) + turns])
    if isinstance(function, sp.cos):
        return [sp.acos(value) + turns] + ([] if abs(value) == 1 else [turns - sp.acos(value)])
    if function.is_Pow and not function.exp.is_number:
        # It has other real inverses only for special exponents, such as 2.
        return [value ** (1 / function.exp)] if value.is_positive else None
    if function.is_Pow and not function.exp.is_integer:
        if value.is_negative:
            return []
        return [value ** (1 / function.exp)] if value.is_positive else None
    return None
