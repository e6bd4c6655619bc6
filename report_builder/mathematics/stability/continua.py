"""Describes a family of equilibria that are not isolated."""

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.roots.transcendental import points_on
from report_builder.mathematics.roots.zero_sets import Family
from report_builder.mathematics.stability.findings import Continuum
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr


def describe_continuum(system: Algebra, family: Family) -> Continuum:
    model = system.model
    symbols = {variable: model.symbols[variable] for variable in model.variables}
    if family.interval:
        low, high = family.interval
        return Continuum(interval=family.interval, symbols=symbols, samples=[[(low + high) / 2]])

    samples = bounded(lambda: points_on(family.equations, system.variables)) or []
    if not family.equations:
        return Continuum(samples=samples, dimension=family.dimension)

    sides = [_solved(equation, system.variables) for equation in family.equations]
    return Continuum(
        equations=[(system.tidy(left), system.tidy(right)) for left, right in sides],
        symbols=symbols,
        samples=samples,
        straight=all(_is_linear(equation) for equation in family.equations),
        dimension=family.dimension,
        transverse=bounded(lambda: _transverse_sign(system, family)) or 0,
    )


def _is_linear(equation: Expr) -> bool:
    return equation.is_polynomial() and sp.total_degree(equation) == 1


def _solved(equation: Expr, variables: list[Expr]) -> tuple[Expr, Expr]:
    """The two sides of `equation = 0`: a variable alone on the left if possible, or else the constant on the right."""
    for variable in reversed(variables):
        slope = equation.diff(variable)
        if not slope.is_number or slope == 0:
            continue
        rest = sp.expand(variable - equation / slope)
        if not rest.has(variable):
            return variable, rest
    constant, rest = equation.as_independent(*variables, as_Add=True)
    return rest, -constant


def _transverse_sign(system: Algebra, family: Family) -> int:
    """Along a plane curve of equilibria one eigenvalue is zero, so the trace is the other."""
    if len(system.variables) != 2 or len(family.equations) != 1:
        return 0
    left, right = _solved(family.equations[0], system.variables)
    trace = system.jacobian[0][0] + system.jacobian[1][1]
    along = sp.expand(trace.subs(left, right))
    if not along.is_number:
        return 0
    return precise.sign(precise.maybe(along, {}) or 0)
