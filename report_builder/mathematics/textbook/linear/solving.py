"""One linear equation, from its parts to its answers."""

import sympy as sp

from report_builder.mathematics.textbook.fitting import linear_answers, with_each_constant_once
from report_builder.mathematics.textbook.linear.findings import Forced, LinearWorking, Superposition
from report_builder.mathematics.textbook.linear.parts import Homogeneous, Response, combination
from report_builder.mathematics.textbook.linear.quadrature import by_quadrature
from report_builder.mathematics.textbook.linear.slips import Mistakes
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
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
    mistakes = Mistakes(page, form, particulars)
    if response:
        slips = [*homogeneous.slips, *mistakes.in_response(homogeneous, response._replace(formula=particular))]
    else:
        slips = [*homogeneous.slips, *mistakes.in_basis(homogeneous)]
    working = LinearWorking(route=route, slips=slips)
    return Worked(method=method, write_up=working, general=general, particulars=particulars)


def integrated(page: Page, form: LinearForm, method: MethodName) -> Worked:
    found = by_quadrature(page, form)
    general, particulars = linear_answers(page, {form.unknown: found.forced + combination(page, found.basis)})
    working = LinearWorking(route=found.working, slips=Mistakes(page, form, particulars).in_integrating(found))
    return Worked(method=method, write_up=working, general=general, particulars=particulars)
