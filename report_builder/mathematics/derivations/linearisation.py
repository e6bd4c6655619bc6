"""The Jacobian in symbols, at any state and at an equilibrium."""

import sympy as sp

from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.derivations.intersections import LONGEST_FORMULA, Point, substituted
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.model.expressions.tree import Node

# Through a longer coordinate than this that holds a root, the entries grow beyond reading and take seconds to find.
_LONGEST_RADICAL = 24


def general_jacobian(system: Algebra) -> list[list[Node]]:
    return system.tidy.rows(map(_simplest, row) for row in system.jacobian)


def linearised(system: Algebra, point: SymbolicPoint, at: Point) -> SymbolicPoint:
    """`point` with its Jacobian, if that exists and is short."""
    general = sp.Matrix(system.jacobian)
    if any(map(_is_long_radical, at.values())) or general.xreplace(at).has(sp.zoo, sp.nan):
        return point
    matrix = general.applyfunc(lambda entry: substituted(entry, at))
    if matrix.has(sp.zoo, sp.nan) or max(map(sp.count_ops, matrix)) > LONGEST_FORMULA:
        return point
    found: dict[str, object] = {"jacobian": system.tidy.rows(matrix.tolist())}
    if matrix.is_upper or matrix.is_lower:
        found["eigenvalues"] = list(map(system.tidy, matrix.diagonal()))
    if matrix.rows <= 2:
        found["trace"] = system.tidy(substituted(matrix.trace(), {}))
        found["determinant"] = system.tidy(substituted(matrix.det(method="berkowitz"), {}))
    return point.model_copy(update=found)


def _is_long_radical(coordinate: Expr) -> bool:
    return not coordinate.is_rational_function() and sp.count_ops(coordinate) > _LONGEST_RADICAL


def _simplest(expr: Expr) -> Expr:
    plain = sp.expand(expr) if expr.is_polynomial() else expr
    terms = sp.Add.make_args(sp.expand_mul(expr))
    term_by_term = sp.Add(*map(factorised, terms))
    return min(plain, factorised(expr), term_by_term, key=sp.count_ops)
