"""Nullclines and equilibria in symbols: factor each rate, then intersect the branches."""

from itertools import product

import sympy as sp

from report_builder.mathematics.derivations.factoring_findings import Factoring, Nullcline, SymbolicPoint
from report_builder.mathematics.derivations.factors import as_product, vanishing_factors
from report_builder.mathematics.derivations.intersections import Point, intersect, solve_linear
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, is_zero, numerator
from report_builder.mathematics.symbolic.terms import Equation, equation
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


def factor_model(model: Model) -> Factoring | None:
    """For one or two variables. The result holds for all parameter values with the signs of `model`'s."""
    system = Algebra(model, symbolic=True)
    if len(model.variables) > 2 or system.piecewise:
        return None
    return bounded(lambda: _derive(system))


def factor_rate(model: Model, rate: Node) -> Node:
    system = Algebra(model, symbolic=True)
    return bounded(lambda: as_product(system, rate)) or rate


def _derive(system: Algebra) -> Factoring:
    factored = [as_product(system, rate) for rate in system.model.rates]
    nullclines = []
    for variable, rate in zip(system.variables, factored, strict=True):
        nullclines += [_nullcline(system, variable, factor) for factor in vanishing_factors(system, rate)]

    points: dict[tuple[Expr, ...], SymbolicPoint] = {}
    disjoint = []
    unsolved = []
    for choice in _choices(system, nullclines):
        crossings = _crossings(system, [nullclines[index] for index in choice])
        if crossings is None:
            unsolved.append(choice)
            continue
        if not crossings:
            disjoint.append(choice)
        for at in crossings:
            coordinates = tuple(at[variable] for variable in system.variables)
            if coordinates not in points:
                points[coordinates] = _point(system, at, choice)

    jacobian = [list(map(_simplest, row)) for row in system.jacobian]
    return Factoring(
        factored=factored,
        nullclines=nullclines,
        points=sorted(points.values(), key=_nonzero_coordinates),
        disjoint=disjoint,
        unsolved=unsolved,
        jacobian=system.tidy.rows(jacobian),
    )


def _choices(system: Algebra, nullclines: list[Nullcline]) -> list[list[int]]:
    """Every way to take one branch for each variable, as indices."""
    branches: dict[str, list[int]] = {variable: [] for variable in system.model.variables}
    for index, nullcline in enumerate(nullclines):
        branches[nullcline.of].append(index)
    return [list(choice) for choice in product(*branches.values())]


def _crossings(system: Algebra, branches: list[Nullcline]) -> list[Point] | None:
    """Where the branches meet and the equations are defined."""

    def is_defined(at: Point) -> bool:
        return not any(is_zero(divisor.xreplace(at)) for divisor in system.divisors)

    points = intersect([system.convert(branch.factor) for branch in branches], system.variables)
    return None if points is None else list(filter(is_defined, points))


def _nonzero_coordinates(point: SymbolicPoint) -> int:
    return sum(not coordinate.is_zero for coordinate in point.coordinates)


def _simplest(expr: Expr) -> Expr:
    plain = sp.expand(expr) if expr.is_polynomial() else expr
    terms = sp.Add.make_args(sp.expand_mul(expr))
    term_by_term = sp.Add(*map(factorised, terms))
    return min(plain, factorised(expr), term_by_term, key=sp.count_ops)


def _nullcline(system: Algebra, of: Expr, factor: Node) -> Nullcline:
    top = numerator(system.convert(factor))
    curved = any(top.diff(variable).has(*system.variables) for variable in system.variables)
    return Nullcline(
        of=of.name,
        equation=_solved(system, of, factor),
        factor=factor,
        straight=not curved,
        symbols=system.model.symbols,
    )


def _solved(system: Algebra, of: Expr, factor: Node) -> Equation:
    """factor = 0, solved where it is linear: for choice with a constant divisor, and then for the other variable."""
    expr = system.convert(factor)
    other_first = sorted(system.variables, key=lambda variable: variable == of)
    options = [solve_linear(expr, variable) for variable in other_first]
    lines = [line for line in options if line]
    if not lines:
        return equation(factor, number(0))
    best = min(lines, key=lambda line: line.slope.has(*system.variables))
    return equation(system.tidy(best.variable), system.tidy(best.root))


def _point(system: Algebra, at: Point, branches: list[int]) -> SymbolicPoint:
    matrix = sp.Matrix(system.jacobian).applyfunc(lambda entry: factorised(entry.xreplace(at)))
    rates = sp.Tuple(*system.rates).xreplace(at)
    if matrix.has(sp.zoo, sp.nan) or rates.has(sp.zoo, sp.nan):
        raise NotImplementedError
    triangular = matrix.is_upper or matrix.is_lower
    eigenvalues = matrix.diagonal() if triangular else []
    return SymbolicPoint(
        coordinates=[system.tidy(at[variable]) for variable in system.variables],
        branches=branches,
        jacobian=system.tidy.rows(matrix.tolist()),
        eigenvalues=[system.tidy(eigenvalue) for eigenvalue in eigenvalues],
        trace=system.tidy(factorised(matrix.trace())),
        determinant=system.tidy(factorised(matrix.det(method="berkowitz"))),
    )
