"""The methods for one linear equation."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.fitting import linear_answers
from report_builder.mathematics.textbook.linear.findings import LinearWorking
from report_builder.mathematics.textbook.linear_form import linear_form
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.worked import Worked


def _objection_to_roots(page: Page) -> str:
    form = linear_form(page)
    if form is None:
        return "this is not one linear equation"
    if form.order < 2:
        return "the equation is of first order"
    if not form.has_constant_coefficients:
        return "the coefficients are not constant"
    return "the equation is not homogeneous" if form.forcing != 0 else ""


def _by_roots(page: Page) -> Worked:
    form = linear_form(page)
    if form is None:
        raise NotElementary
    r = sp.Symbol("r")
    polynomial = sp.Poly(form.coefficients[::-1], r)
    basis = _basis(sp.roots(polynomial, cubics=False, quartics=False), page.t)
    if len(basis) < form.order:
        raise NotElementary
    formula = sp.Add(*(constant * part for constant, part in zip(page.constants, basis, strict=True)))
    general, particulars = linear_answers(page, {form.unknown: formula})
    working = LinearWorking(polynomial=page.write(polynomial.as_expr()), basis=list(map(page.write, basis)))
    return Worked(method="characteristic_roots", write_up=working, general=general, particulars=particulars)


def _basis(roots: dict[Expr, int], time: Expr) -> list[Expr]:
    basis = []
    for root, multiplicity in roots.items():
        rate, frequency = root.as_real_imag()
        if frequency < 0:
            continue
        waves = [sp.cos(frequency * time), sp.sin(frequency * time)] if frequency else [1]
        basis += [time**power * sp.exp(rate * time) * wave for power in range(multiplicity) for wave in waves]
    return basis


LINEAR_METHODS = (Method("characteristic_roots", _objection_to_roots, _by_roots),)
