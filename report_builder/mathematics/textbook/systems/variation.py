"""A particular solution of a first-order system by variation of parameters."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.integrate import integrate
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.systems.findings import Variation
from report_builder.mathematics.textbook.systems.homogeneous import Homogeneous
from report_builder.mathematics.textbook.validity import usual_place


def by_variation(page: Page, homogeneous: Homogeneous) -> tuple[Expr, Variation]:
    time, write = page.t, page.write
    fundamental = homogeneous.fundamental
    undone = homogeneous.fundamental_inverse.applyfunc(write.simplest)
    rates = (undone * homogeneous.form.forcing).applyfunc(write.simplest)

    cases = page.problem.cases
    near = page.times(cases[0])[0] if cases else usual_place(page)
    integrals = {index: integrate(rate, time, write, near) for index, rate in enumerate(rates) if rate != 0}
    weights = sp.Matrix([integrals[index].value if index in integrals else 0 for index in range(len(rates))])
    working = Variation(
        fundamental=[list(map(write, row)) for row in fundamental.tolist()],
        inverse=[list(map(write, row)) for row in undone.tolist()],
        rates=list(map(write, rates)),
        integrals=[integral.working for integral in integrals.values()],
        weights=list(map(write, weights)),
    )
    return (fundamental * weights).applyfunc(write.simplest), working
