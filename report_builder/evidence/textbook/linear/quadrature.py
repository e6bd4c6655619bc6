"""Repeated integration, perhaps after a first-order equation for a derivative."""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear.findings import Lowered, Quadrature, Stage
from report_builder.model.expressions.names import derivative_name


def quadrature_holds(eq: Equation, route: Quadrature) -> bool:
    return all(_tests(eq, route))


def _tests(eq: Equation, route: Quadrature) -> Iterator[bool]:
    named = eq.derivatives[:-1] if route.lowered else eq.derivatives
    yield [stage.variable for stage in route.stages] == [derivative.name for derivative in reversed(named)]
    first, last = (eq.sheet.value(route.stages[index].value) for index in (0, -1))
    if route.lowered:
        yield from _lowered(eq, route.lowered, first)
    else:
        yield eq.sheet.same(first, eq.forcing / eq.lead)
    yield not route.stages[0].integrals
    for before, stage in pairwise(route.stages):
        yield from _stage(eq, eq.sheet.value(before.value), stage)
    pairs = list(zip(_parts(eq, last), _parts(eq, eq.solution), strict=True))
    yield eq.sheet.same(*pairs[0]) and all(eq.is_multiple(*pair) for pair in pairs[1:])
    yield route.renamed != eq.sheet.same(last, eq.solution)


def _parts(eq: Equation, formula: Expr) -> list[Expr]:
    """The part without constants, and what multiplies each constant."""
    return [formula.xreplace(dict.fromkeys(eq.constants, sp.S.Zero)), *map(formula.diff, eq.constants)]


def _stage(eq: Equation, before: Expr, stage: Stage) -> Iterator[bool]:
    yield eq.sheet.same(eq.sheet.value(stage.value).diff(eq.t), before)
    hard = [part for part in _parts(eq, before) if not part.is_polynomial(eq.t)]
    yield len(hard) == len(stage.integrals)
    yield from map(eq.integrates, stage.integrals, hard)


def _lowered(eq: Equation, lowered: Lowered, solution: Expr) -> Iterator[bool]:
    value = eq.sheet.value
    v, slope = (eq.sheet.symbol(derivative_name(lowered.letter, order)) for order in (0, 1))
    rate = eq.coefficients[-2] / eq.lead
    forcing = eq.forcing / eq.lead
    yield eq.are_new_letters([lowered.letter])
    yield eq.says(lowered.standard.left, slope + rate * v) and eq.says(lowered.standard.right, forcing)
    yield eq.integrates(lowered.exponent, rate)
    factor = sp.exp(value(lowered.exponent.value))
    yield eq.says(lowered.factor, factor)
    yield eq.integrates(lowered.integral, factor * forcing) if lowered.integral else not eq.is_forced
    integral = value(lowered.integral.value) if lowered.integral else 0
    yield eq.sheet.same(factor * solution, integral + eq.constants[0])
