"""Equations in which the unknown itself is missing, solved by integrating again and again."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.fitting import with_each_constant_once
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.integrals.integrate import integrate
from report_builder.mathematics.textbook.linear.findings import Lowered, Quadrature, Stage
from report_builder.mathematics.textbook.linear.parts import (
    combination,
    exponential_of,
    in_lowest_terms,
    letter,
    without_number,
)
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.validity import place_of
from report_builder.model.expressions.names import derivative_name


class Integrations(NamedTuple):
    """The general solution is `forced` plus the constants times the `basis`. `factor` is an integrating factor."""

    forced: Expr
    basis: list[Expr]
    factor: Expr | None
    working: Quadrature


def by_quadrature(page: Page, form: LinearForm) -> Integrations:
    """Of the unknown's derivatives, the equation has only the highest, or the two highest."""
    lowered = factor = None
    forced = in_lowest_terms(page, form.forcing / form.coefficients[-1])
    basis: list[Expr] = []
    if form.coefficients[-2] != 0:
        lowered, forced, factor = _lowered(page, form, forced)
        basis = [in_lowest_terms(page, 1 / factor)]
    order = form.order - len(basis)
    stages = [_stage(page, form, order, forced + combination(page, basis), [])]
    for below in reversed(range(order)):
        integrals: list[Integral] = []
        forced, *basis = (*(_integrated(page, part, integrals) for part in (forced, *basis)), sp.S.One)
        stages.append(_stage(page, form, below, forced + combination(page, basis), integrals))
    # Conditions go into the stages as they stand, which new constants would put out of date.
    plain = basis if page.problem.cases else [without_number(page, part) for part in basis]
    renamed = any(sp.expand(first - second) != 0 for first, second in zip(plain, basis, strict=True))
    working = Quadrature(lowered=lowered, stages=stages, renamed=renamed)
    return Integrations(forced, plain, factor, working)


def _integrated(page: Page, integrand: Expr, shown: list[Integral]) -> Expr:
    if integrand.is_polynomial(page.t):
        return sp.Poly(integrand, page.t).integrate().as_expr()
    found = integrate(integrand, page.t, page.write, near=place_of(page))
    shown.append(found.working)
    return found.value


def _stage(page: Page, form: LinearForm, order: int, value: Expr, integrals: list[Integral]) -> Stage:
    variable = derivative_name(form.unknown, order)
    return Stage(variable=variable, integrals=integrals, value=with_each_constant_once(page, value))


def _lowered(page: Page, form: LinearForm, forcing: Expr) -> tuple[Lowered, Expr, Expr]:
    """With one solution of the first-order equation, and its integrating factor."""
    t, write, place = page.t, page.write, place_of(page)
    v = letter(page, "v", "w", "p")
    slope = sp.Symbol(derivative_name(v.name, 1), real=True)
    rate = in_lowest_terms(page, form.coefficients[-2] / form.coefficients[-1])
    exponent = integrate(rate, t, write, near=place)
    factor = exponential_of(page, exponent.value)
    integral = integrate(in_lowest_terms(page, factor * forcing), t, write, near=place) if forcing != 0 else None
    working = Lowered(
        letter=v.name,
        standard=write.equality(slope + rate * v, forcing),
        exponent=exponent.working,
        factor=write(factor),
        integral=integral.working if integral else None,
    )
    forced = in_lowest_terms(page, integral.value / factor) if integral else sp.S.Zero
    return working, forced, factor
