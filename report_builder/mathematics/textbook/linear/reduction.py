"""A second solution of a homogeneous equation of second order, from a first."""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.integrate import integrate
from report_builder.mathematics.textbook.linear.findings import Reduction
from report_builder.mathematics.textbook.linear.parts import (
    Homogeneous,
    exponential_of,
    in_lowest_terms,
    letter,
    slip,
    solves_homogeneous,
    without_number,
)
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.slopes import differentiated
from report_builder.mathematics.textbook.validity import place_of
from report_builder.model.expressions.names import derivative_name

# What a student can be expected to spot: these powers and rates, and polynomials of a low degree.
_POWERS = (0, 1, 2, 3, -1, -2)
_RATES = (1, -1, 2, -2, 3, -3)
_HIGHEST_DEGREE = 3


def first_solution(page: Page, form: LinearForm) -> Expr | None:
    """The author's, which may be wrong, or else one that is found by inspection."""
    if page.problem.known:
        return page.system.convert(page.problem.known)
    place = _place(page, form)
    return next((guess for guess in _guesses(form) if solves_homogeneous(form, guess, place)), None)


def objection_to_known(page: Page, form: LinearForm) -> str:
    if not page.problem.known:
        return ""
    known = page.system.convert(page.problem.known)
    if known.free_symbols - {page.t}:
        return f"known must be a function of {page.t} alone"
    if known == 0:
        return "known is zero, which leads to no second solution"
    is_solution = solves_homogeneous(form, known, _place(page, form))
    return "" if is_solution else "the function given as known does not solve the homogeneous equation"


def _guesses(form: LinearForm) -> Iterator[Expr]:
    t = form.time
    yield from (t**power for power in _POWERS)
    yield from (sp.exp(rate * t) for rate in _RATES)
    yield from (sp.sin(t), sp.cos(t))
    if all(coefficient.is_polynomial(t) for coefficient in form.coefficients):
        yield from _polynomial_solutions(form)


def _polynomial_solutions(form: LinearForm) -> Iterator[Expr]:
    powers = [form.time**degree for degree in range(_HIGHEST_DEGREE + 1)]
    images = [sp.Poly(form.applied_to(power), form.time) for power in powers]
    rows = 1 + max(0, *(image.degree() for image in images))
    matrix = sp.Matrix([[image.nth(row) for image in images] for row in range(rows)])
    for vector in matrix.nullspace():
        yield vector.dot(powers).as_content_primitive()[1]


def _place(page: Page, form: LinearForm) -> Expr:
    """Where there is one singular point, books work to the right of it."""
    lead = form.coefficients[-1]
    zeros = list(sp.roots(lead, form.time)) if lead.is_polynomial(form.time) else []
    return place_of(page, beyond=zeros[0] if len(zeros) == 1 else None)


def _logarithmic_rate(page: Page, from_known: Expr, from_equation: Expr) -> Expr:
    """w'/w. In two parts it shows the logarithm of the known solution, but an exponential has none to show."""
    first, second = in_lowest_terms(page, from_known), in_lowest_terms(page, from_equation)
    if first.is_polynomial(page.t) and second.is_rational_function(page.t):
        numerator, denominator = sp.fraction(sp.cancel(second))
        if sp.degree(numerator, page.t) >= sp.degree(denominator, page.t):
            return in_lowest_terms(page, first + second)
    return first + second


def by_reduction(page: Page, form: LinearForm, known: Expr) -> Homogeneous:
    t, write = page.t, page.write
    place = _place(page, form)
    u = letter(page, "u", "v", "z")
    slope_letter = letter(page, "w", "p", "q").name
    du, ddu = (sp.Symbol(derivative_name(u.name, order), real=True) for order in (1, 2))
    slope, bend = (write.simplest(differentiated(known, t, order)) for order in (1, 2))
    _, middle, lead = form.coefficients
    of_ddu = in_lowest_terms(page, lead * known)
    of_du = write.simplest(sp.expand_mul(2 * lead * slope + middle * known))
    logarithm = None
    w = sp.S.One
    if of_du != 0:
        rate = _logarithmic_rate(page, -2 * slope / known, -middle / lead)
        # The known solution may change sign inside the interval, so the logarithms that are shown keep their bars.
        logarithm = integrate(rate, t, write, taken=[u.name, slope_letter])
        w = exponential_of(page, integrate(rate, t, write, place).value)
    factor = integrate(w, t, write, place, taken=[u.name, slope_letter])
    working = Reduction(
        known=write(known),
        factor=u.name,
        slope=slope_letter,
        derivatives=[write(known * du + slope * u), write(known * ddu + 2 * slope * du + bend * u)],
        reduced=write(of_ddu * ddu + of_du * du),
        logarithm=logarithm.working if logarithm else None,
        integral=factor.working,
    )
    second = write.simplest(without_number(page, in_lowest_terms(page, factor.value * known)))
    slips = [slip(page, "factor_only", factor.value)] if known.has(t) else []
    if in_lowest_terms(page, w / factor.value).has(t):
        slips.append(slip(page, "unintegrated", in_lowest_terms(page, w * known)))
    return Homogeneous([known, second], place, working, slips)
