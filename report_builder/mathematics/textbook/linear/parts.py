"""What the steps of the linear methods hand to each other, and the algebra that they share."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import maybe, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.linear.findings import (
    CauchyEuler,
    Characteristic,
    Reduction,
    Slip,
    SlipKind,
    Undetermined,
    Variation,
)
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot

# Unremarkable distances, at which nothing vanishes by accident.
_OFFSETS = (sp.Rational(1, 997), sp.Rational(23, 601), sp.Rational(-3, 1999))


class Homogeneous(NamedTuple):
    """Independent solutions on the interval about `place`. `roots` are a characteristic or auxiliary equation's."""

    basis: list[Expr]
    place: Expr
    working: Characteristic | CauchyEuler | Reduction
    slips: list[Slip]
    roots: Sequence[ExactRoot] = ()


class Response(NamedTuple):
    """One solution of the forced equation. `unsigned` is what variation gives if its cofactors lose their signs."""

    formula: Expr
    working: Undetermined | Variation
    slips: list[Slip]
    unsigned: Expr | None = None


def letter(page: Page, *choices: str) -> Expr:
    return sp.Symbol(page.model.unused(*choices), real=True)


def slip(page: Page, kind: SlipKind, *results: Expr) -> Slip:
    return Slip(kind=kind, results=[page.write(result) for result in results])


def combination(page: Page, basis: Sequence[Expr]) -> Expr:
    return sp.Add(*(constant * part for constant, part in zip(page.constants, basis, strict=False)))


def solves_homogeneous(form: LinearForm, formula: Expr, place: Expr) -> bool:
    return vanishes_near(form.applied_to(formula), form.time, place)


def vanishes_near(formula: Expr, time: Expr, place: Expr) -> bool:
    """Judged near `place`, since a formula such as ln(-x) has no value far from it."""
    values = {maybe(formula, {time: value(place + offset, {})}) for offset in _OFFSETS}
    return values - {None} == {0}


def without_number(page: Page, formula: Expr) -> Expr:
    """A constant factor makes no difference to a solution of a homogeneous equation."""
    _, rest = sp.factor_terms(formula).as_independent(page.t, as_Add=False)
    return rest


def in_lowest_terms(page: Page, formula: Expr) -> Expr:
    """For a product or quotient: its common factors are cancelled before it is simplified."""
    if formula.is_rational_function(page.t):
        return page.write.simplest(sp.factor(formula))
    return page.write.simplest(sp.powsimp(sp.factor_terms(formula)))


def exponential_of(page: Page, exponent: Expr) -> Expr:
    """x^2 e^x, for 2 ln x + x."""
    return page.write.simplest(sp.exp(sp.expand_mul(exponent)))


def scaled_equation(page: Page, form: LinearForm, multiplier: Expr) -> Equality:
    coefficients = [in_lowest_terms(page, multiplier * coefficient) for coefficient in form.coefficients]
    terms = [each * page.derivative(form.unknown, order) for order, each in enumerate(coefficients) if each != 0]
    right = page.write(in_lowest_terms(page, multiplier * form.forcing))
    return Equality(left=page.write.in_order(reversed(terms)), right=right)
