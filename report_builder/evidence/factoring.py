"""Tests of nullclines, equilibria and Jacobians in symbols."""

import sympy as sp

from report_builder.evidence.reading import Reader
from report_builder.mathematics.derivations.factoring_findings import Factoring, Nullcline
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import numerator
from report_builder.model.system import Model


def factoring_holds(model: Model, factoring: Factoring) -> bool:
    """Whether the products are the rates, the branches and points are zeros of them, and the Jacobian is theirs."""
    reader = Reader(model)
    system = reader.system
    residuals = []
    for factored, rate in zip(factoring.factored, system.rates, strict=True):
        residuals.append(reader.value(factored) - rate)
    for printed, entry in zip(sp.flatten(factoring.jacobian), sp.flatten(system.jacobian), strict=True):
        residuals.append(reader.value(printed) - entry)
    for nullcline in factoring.nullclines:
        residuals.append(_on_branch(reader, nullcline))
    for point in factoring.points:
        state = dict(zip(system.variables, map(reader.value, point.coordinates), strict=True))
        residuals.append(reader.rates_at(state))
    return all(map(reader.is_zero, residuals))


def _on_branch(reader: Reader, nullcline: Nullcline) -> Expr:
    """What is left of the nullcline's factor where its equation holds."""
    factor = reader.value(nullcline.factor)
    left = reader.value(nullcline.equation.left)
    right = reader.value(nullcline.equation.right)
    if left in reader.system.variables:
        return numerator(factor).xreplace({left: right})
    return left - right - factor
