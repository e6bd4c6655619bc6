"""One linear equation, from its parts to its answers."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular
from report_builder.mathematics.textbook.fitting import linear_answers, values_of_constants, with_each_constant_once
from report_builder.mathematics.textbook.linear.findings import Forced, LinearWorking, Slip, Superposition
from report_builder.mathematics.textbook.linear.parts import Homogeneous, Response, combination, slip
from report_builder.mathematics.textbook.linear.quadrature import by_quadrature
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.mathematics.textbook.worked import Worked


def superposed(
    page: Page, form: LinearForm, method: MethodName, homogeneous: Homogeneous, response: Response | None
) -> Worked:
    complementary = combination(page, homogeneous.basis)
    particular = page.write.simplest(response.formula) if response else sp.S.Zero
    general, particulars = linear_answers(page, {form.unknown: complementary + particular}, homogeneous.place)
    route = Superposition(
        homogeneous=homogeneous.working,
        basis=list(map(page.write, homogeneous.basis)),
        complementary=with_each_constant_once(page, complementary),
        forced=Forced(steps=response.working, particular=page.write(particular)) if response else None,
    )
    slips = list(homogeneous.slips)
    if response:
        slips += response.slips + _fitted_too_early(page, form, complementary, particular, particulars)
    working = LinearWorking(route=route, slips=slips)
    return Worked(method=method, write_up=working, general=general, particulars=particulars)


def integrated(page: Page, form: LinearForm, method: MethodName) -> Worked:
    found = by_quadrature(page, form)
    general, particulars = linear_answers(page, {form.unknown: found.formula})
    working = LinearWorking(route=found.working, slips=found.slips)
    return Worked(method=method, write_up=working, general=general, particulars=particulars)


def _fitted_too_early(
    page: Page, form: LinearForm, complementary: Expr, particular: Expr, answers: list[Particular]
) -> list[Slip]:
    """The conditions, put on the complementary solution before the particular one is added."""
    if len(answers) != 1 or answers[0].count != "one" or not answers[0].fitting or answers[0].fitting.limit_at:
        return []
    (conditions,) = page.problem.cases
    early = values_of_constants(page, {form.unknown: complementary}, conditions)
    right = values_of_constants(page, {form.unknown: complementary + particular}, conditions)
    if not early or not right or all(not sign_of(early[constant] - right[constant]) for constant in right):
        return []
    return [slip(page, "early_constants", page.write.simplest(complementary.xreplace(early) + particular))]
