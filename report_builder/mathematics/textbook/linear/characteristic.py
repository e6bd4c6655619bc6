"""The homogeneous equation with constant coefficients."""

from collections.abc import Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear.findings import Characteristic
from report_builder.mathematics.textbook.linear.parts import Homogeneous, letter
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot, roots_of
from report_builder.mathematics.textbook.validity import place_of


def by_characteristic_roots(page: Page, form: LinearForm) -> Homogeneous:
    r = letter(page, "r", "m", "s")
    polynomial = sp.Add(*(coefficient * r**order for order, coefficient in enumerate(form.coefficients)))
    found = roots_of(polynomial, r, page)
    basis = solutions_from(found.roots, page.t)
    return Homogeneous(basis, place_of(page), Characteristic(roots=found.working), [], found.roots)


def solutions_from(roots: Sequence[ExactRoot], time: Expr) -> list[Expr]:
    basis = []
    for real, imaginary, multiplicity in roots:
        waves = [sp.cos(imaginary * time), sp.sin(imaginary * time)] if imaginary != 0 else [1]
        basis += [time**power * sp.exp(real * time) * wave for wave in waves for power in range(multiplicity)]
    return basis
