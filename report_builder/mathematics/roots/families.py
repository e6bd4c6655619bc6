"""The real zeros of a basis that has infinitely many complex ones: a linear space, a plane curve or a graph."""

from itertools import pairwise

import sympy as sp
from scipy.optimize import linprog

from report_builder.mathematics.roots import groebner
from report_builder.mathematics.roots.groebner import Basis, Polynomial
from report_builder.mathematics.roots.isolation import finite_zeros, real_roots
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.functions import Expr

# The status by which `linprog` reports that no point meets the constraints.
_INFEASIBLE = 2


def family_zeros(basis: Basis, generators: list[Expr], box: Box) -> Zeros:
    """The family, unless it misses the box, and any points that may lie apart from it."""
    equations = [element.as_expr() for element in basis]
    family = Family(equations, dimension=len(generators) - len(basis))

    if all(groebner.is_linear(element) for element in basis):
        is_inside = _space_meets_box(basis, generators, box)
        return Zeros(families=[family] if is_inside else [], complete=True)

    if len(basis) == 1 and len(generators) == 2 and basis[0].domain.is_Numerical:
        curve = basis[0].to_field()
        is_inside = _has_arc(curve, generators, box) or _has_arc(curve, generators[::-1], box)
        points = _singular_points(curve, generators)
        return Zeros(points, [family] if is_inside else [], complete=True)

    if all(groebner.leads_with_generator(element) for element in basis):
        # A graph over the free generators has real points, but there is no telling whether a box holds any.
        return Zeros(families=[family], complete=not box)
    raise NotImplementedError


def _space_meets_box(basis: Basis, generators: list[Expr], box: Box) -> bool:
    if not basis:
        return True
    rows = []
    for element in basis:
        rows.append([float(element.coeff_monomial(generator)) for generator in generators])
    targets = [-float(element.coeff_monomial(1)) for element in basis]
    bounds = [box.get(generator, (None, None)) for generator in generators]
    no_objective = [0] * len(generators)
    return linprog(no_objective, A_eq=rows, b_eq=targets, bounds=bounds).status != _INFEASIBLE


def _singular_points(curve: Polynomial, generators: list[Expr]) -> list[Zero]:
    """A real curve can only have an isolated point where its gradient vanishes."""
    gradient = [curve.diff(generator) for generator in generators]
    points = []
    for basis in groebner.components([curve, *gradient], generators):
        points += finite_zeros(basis, generators, {})
    return points


def _has_arc(curve: Polynomial, generators: list[Expr], box: Box) -> bool:
    """Whether the curve crosses the box. Between critical values of x, its number of crossings is constant."""
    y, x = generators
    expr = curve.as_expr()
    if not expr.has(y):
        return False
    y_bounds = [sp.Rational(bound) for bound in box.get(y, ())]
    cuts = _critical_values(expr, x, y, y_bounds)

    beyond_all_cuts = (2 * min([*cuts, 0]) - 1, 2 * max([*cuts, 0]) + 1)
    low, high = box.get(x, beyond_all_cuts)
    inner = sorted(cut for cut in cuts if low < cut < high)
    for left, right in pairwise([low, *inner, high]):
        middle = sp.Rational((left + right) / 2)
        if sp.Poly(expr.subs(x, middle), y).count_roots(*y_bounds):
            return True
    return False


def _critical_values(curve: Expr, x: Expr, y: Expr, y_bounds: list[Expr]) -> set[float]:
    """The values of x at which the curve turns back or meets a bound of y."""
    turning = sp.resultant(curve, curve.diff(y), y)
    on_bounds = [curve.subs(y, bound) for bound in y_bounds]
    values: set[float] = set()
    for condition in (turning, *on_bounds):
        if not condition.has(x):
            continue
        for factor in groebner.irreducible_factors(sp.Poly(condition, x)):
            values.update(float(root) for root in real_roots(factor, {}))
    return values
