"""Describes a family of equilibria that are not isolated."""

import sympy as sp

from report_builder.mathematics.roots.zero_sets import Family
from report_builder.mathematics.stability.findings import Continuum
from report_builder.mathematics.stability.transverse import with_stability
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr


def describe_continuum(system: Algebra, family: Family) -> Continuum:
    model = system.model
    symbols = {variable: model.symbols[variable] for variable in model.variables}
    if not family.equations:
        return Continuum(
            interval=family.interval,
            open_low=family.open_ends[0],
            open_high=family.open_ends[1],
            symbols=symbols,
            dimension=family.dimension,
            behaviours=["neutral"],
        )

    sides = [_solved(equation, system.variables) for equation in family.equations]
    continuum = Continuum(
        equations=[(system.tidy(left), system.tidy(right)) for left, right in sides],
        symbols=symbols,
        straight=all(_is_linear(equation, system.variables) for equation in family.equations),
        dimension=family.dimension,
    )
    return bounded(lambda: with_stability(continuum, system, sides)) or continuum


def _is_linear(equation: Expr, variables: list[Expr]) -> bool:
    return bool(equation.is_polynomial(*variables)) and sp.total_degree(equation, *variables) == 1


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
