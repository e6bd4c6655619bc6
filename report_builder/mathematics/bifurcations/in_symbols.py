"""The conditions for a bifurcation, and where they hold, in terms of the other parameters."""

import math
from functools import cache

import sympy as sp

from report_builder.mathematics.bifurcations.critical_points import vanishing_functions
from report_builder.mathematics.bifurcations.findings import Bifurcation, Criterion
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import neatest, numerator
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A formula of more operations than this does not fit in a sentence.
_MOST_OPERATIONS = 12
# A formula stands for a point if it gives its coordinates so nearly.
_SAME = 1e-10
# A short answer comes quickly or not at all.
_EFFORT = 0.5

_Solution = dict[Expr, Expr]


def criteria(model: Model, parameter: str, points: list[Bifurcation]) -> dict[Criterion, Node]:
    """The short ones among those that vanish at these points. Beyond two variables, the trace is not one."""
    system = Algebra(model, symbolic=True, free=parameter)
    size = len(system.variables)
    if system.piecewise or not points:
        return {}

    def short_ones() -> dict[Criterion, Node]:
        matrix = sp.Matrix(system.jacobian)
        found: dict[Criterion, Expr] = {}
        if any(point.type != "hopf" for point in points):
            found["slope" if size == 1 else "determinant"] = neatest(matrix.det(method="berkowitz"))
        if size == 2 and any(point.type == "hopf" for point in points):
            found["trace"] = neatest(matrix.trace())
        return {name: system.tidy(expr) for name, expr in found.items() if _is_short(expr)}

    return bounded(short_ones, _EFFORT) or {}


def with_symbols(model: Model, parameter: str, points: list[Bifurcation]) -> list[Bifurcation]:
    """A value that has no simple formula in numbers has none in symbols, and is not tried."""
    system = Algebra(model, symbolic=True, free=parameter)
    unknowns = [*system.variables, system.names[parameter]]
    if len(system.constants) < 2 or not all(rate.is_rational_function(*unknowns) for rate in system.rates):
        return points

    @cache
    def solutions(is_hopf: bool) -> list[_Solution]:
        return bounded(lambda: _solutions(system, unknowns, is_hopf), _EFFORT) or []

    def completed(point: Bifurcation) -> Bifurcation:
        candidates = solutions(point.type == "hopf") if point.exact else []
        matching = [found for found in candidates if _gives(found, unknowns, point, model)]
        # Several formulas meet only for these very numbers, and then none describes the point.
        if len(matching) != 1:
            return point
        [found] = matching
        if not _is_short(found[unknowns[-1]]) or all(formula.is_number for formula in found.values()):
            return point
        formulas = bounded(lambda: {unknown.name: system.tidy(found[unknown]) for unknown in unknowns})
        return point.model_copy(update={"in_symbols": formulas or {}})

    return list(map(completed, points))


def _solutions(system: Algebra, unknowns: list[Expr], is_hopf: bool) -> list[_Solution]:
    steady_test, hopf_test = vanishing_functions(system)
    equations = [numerator(expr) for expr in (*system.rates, hopf_test if is_hopf else steady_test)]
    found = sp.solve(equations, unknowns, dict=True, check=False, simplify=False, cubics=False, quartics=False)
    isolated = [solution for solution in found if len(solution) == len(unknowns)]
    tidied = [{unknown: _neat(formula) for unknown, formula in solution.items()} for solution in isolated]
    return [solution for index, solution in enumerate(tidied) if solution not in tidied[:index]]


def _neat(formula: Expr) -> Expr:
    return neatest(formula.replace(lambda part: part.is_Pow, lambda power: sp.factor(power.base) ** power.exp))


def _gives(solution: _Solution, unknowns: list[Expr], point: Bifurcation, model: Model) -> bool:
    for unknown, wanted in zip(unknowns, point.location, strict=True):
        formula = solution[unknown]
        value = formula.evalf(subs={symbol: model.values[symbol.name] for symbol in formula.free_symbols})
        if not value.is_real or formula.has(sp.I):
            return False
        if not math.isclose(value, wanted, rel_tol=_SAME):
            return False
    return True


def _is_short(expr: Expr) -> bool:
    return bool(sp.count_ops(expr) <= _MOST_OPERATIONS)
