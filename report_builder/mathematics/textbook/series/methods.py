"""The method of power series, about the point of the conditions or else zero."""

from math import factorial

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality, Formulas, General, Particular
from report_builder.mathematics.textbook.linear_form import LinearForm, linear_form
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.page import Page, Start
from report_builder.mathematics.textbook.series.findings import SeriesWorking, Solved
from report_builder.mathematics.textbook.series.linear import Linear, scaled
from report_builder.mathematics.textbook.series.nonlinear import Nonlinear
from report_builder.mathematics.textbook.series.pen import Pen
from report_builder.mathematics.textbook.series.radius import radius_of
from report_builder.mathematics.textbook.series.recurrence import recurrence_of
from report_builder.mathematics.textbook.series.solutions import general_solution, linear_solution, nonlinear_solution
from report_builder.mathematics.textbook.series.taylor import Taylor, settled
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import ONE, name


def _starts(page: Page) -> list[Start]:
    """Those sets of conditions that are initial ones."""
    return [start for start in map(page.start, page.problem.cases) if start]


def _pen(page: Page) -> Pen:
    return Pen(page, next((start.time for start in _starts(page)), sp.S.Zero))


def _first_coefficients(start: Start) -> list[Expr]:
    return [settled(value / factorial(order)) for order, value in enumerate(start.state.values())]


def _standard(form: LinearForm) -> LinearForm:
    return scaled(form, 1 / form.coefficients[-1])


def _objection(page: Page) -> str:
    if len(page.model.orders) != 1:
        return "this is a system"
    if page.system.piecewise or page.residuals[0].has(sp.DiracDelta):
        return "the equation is defined piecewise"
    starts = _starts(page)
    if len(starts) != len(page.problem.cases):
        return "the conditions do not give the unknown and its derivatives at one point"
    pen = _pen(page)
    place = f"{page.t} = {formula_text(page.write(pen.point))}"
    if form := linear_form(page):
        return _objection_to_point(_standard(form), Taylor(page.t, pen.point), place)
    if not starts:
        return "the equation is not linear, so its series needs initial conditions"
    is_analytic = all(Nonlinear(pen, _first_coefficients(start)).is_analytic for start in starts)
    return "" if is_analytic else f"with these conditions, {place} is a singular point of the equation"


def _objection_to_point(standard: LinearForm, taylor: Taylor, place: str) -> str:
    elsewhere = "(for a series about another point, give the conditions there)"
    if not all(map(taylor.is_analytic, standard.coefficients)):
        return f"{place} is a singular point of the equation {elsewhere}"
    return "" if taylor.is_analytic(standard.forcing) else f"the forcing has no power series about {place} {elsewhere}"


def _work(page: Page) -> Worked:
    pen = _pen(page)
    starts = list(map(_first_coefficients, _starts(page)))
    form = linear_form(page)
    working = _of_linear(form, pen, starts) if form else _of_nonlinear(pen, starts)
    if starts:
        particulars = [Particular(formulas=_polynomial(page, solved)) for solved in working.solved]
        return Worked(method="series", write_up=working, general=None, particulars=particulars)
    formulas = _polynomial(page, *working.solved)
    general = General(constants=working.constants, branches=[formulas]) if formulas else None
    return Worked(method="series", write_up=working, general=general, particulars=[])


def _polynomial(page: Page, solved: Solved) -> Formulas:
    """Empty unless the series ends, since its first terms are no solution."""
    if solved.omitted is not None:
        return {}
    return dict.fromkeys(page.model.orders, solved.combined([constant.name for constant in page.constants]))


def _of_linear(form: LinearForm, pen: Pen, starts: list[list[Expr]]) -> SeriesWorking:
    linear = Linear(form, pen)
    solved = [linear_solution(linear, start) for start in starts] or [general_solution(linear)]
    longest = max(len(each.coefficients) for each in solved)
    return SeriesWorking(
        point=pen.page.write(pen.point),
        base=pen.base,
        letters=pen.letters,
        constants=[] if starts else [constant.name for constant in pen.page.constants],
        multiplier=pen.page.write(linear.multiplier),
        equation=linear.equation(),
        linear=recurrence_of(linear) if linear.has_recurrence else linear.matching(longest),
        solved=solved,
        radius=radius_of(_standard(form), pen),
    )


def _of_nonlinear(pen: Pen, starts: list[list[Expr]]) -> SeriesWorking:
    model = pen.page.model
    (highest,) = model.orders.items()
    return SeriesWorking(
        point=pen.page.write(pen.point),
        base=pen.base,
        letters=pen.letters,
        constants=[],
        multiplier=ONE,
        equation=Equality(left=name(derivative_name(*highest)), right=pen.page.write(pen.page.system.rates[-1])),
        linear=None,
        solved=[nonlinear_solution(Nonlinear(pen, start)) for start in starts],
        radius=None,
    )


SERIES_METHODS = (Method("series", _objection, _work, only_on_request=True),)
