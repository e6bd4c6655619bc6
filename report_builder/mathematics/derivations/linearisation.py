"""The Jacobian in symbols, at any state and at an equilibrium."""

import sympy as sp

from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.derivations.factors import under_one_root
from report_builder.mathematics.derivations.intersections import Point, substituted
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.model.expressions.tree import Node


def general_jacobian(system: Algebra) -> list[list[Node]]:
    return system.tidy.rows(map(_simplest, row) for row in system.jacobian)


def linearised(system: Algebra, point: SymbolicPoint, at: Point) -> SymbolicPoint:
    """`point` with its Jacobian, if the rates have a derivative there."""
    general = sp.Matrix(system.jacobian)
    if general.xreplace(at).has(sp.zoo, sp.nan):
        return point
    matrix = general.applyfunc(lambda entry: substituted(entry, at))
    if matrix.has(sp.zoo, sp.nan):
        return point
    found: dict[str, object] = {"jacobian": system.tidy.rows(map(under_one_root, row) for row in matrix.tolist())}
    if matrix.is_upper or matrix.is_lower:
        found["eigenvalues"] = list(map(system.tidy, matrix.diagonal()))
    if matrix.rows <= 2:
        found["trace"] = system.tidy(substituted(matrix.trace(), {}))
        found["determinant"] = system.tidy(substituted(matrix.det(method="berkowitz"), {}))
    return point.model_copy(update=found)


def _simplest(expr: Expr) -> Expr:
    plain = sp.expand(expr) if expr.is_polynomial() else expr
    terms = sp.Add.make_args(sp.expand_mul(expr))
    term_by_term = sp.Add(*map(factorised, terms))
    return min(plain, factorised(expr), term_by_term, key=sp.count_ops)
