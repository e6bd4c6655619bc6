"""A particular solution by variation of parameters."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import multiplied_out
from report_builder.mathematics.textbook.integrals.integrate import integrate
from report_builder.mathematics.textbook.linear.findings import Rescaled, Variation, Varied
from report_builder.mathematics.textbook.linear.parts import (
    Homogeneous,
    Response,
    in_lowest_terms,
    letter,
    scaled_equation,
    slip,
    solves_homogeneous,
)
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page


def by_variation(page: Page, form: LinearForm, homogeneous: Homogeneous) -> Response:
    t, write, basis = page.t, page.write, homogeneous.basis
    u = letter(page, "u", "v", "z").name
    lead = form.coefficients[-1]
    forcing = in_lowest_terms(page, form.forcing / lead)
    matrix = sp.Matrix([[write.simplest(part.diff(t, order)) for part in basis] for order in range(form.order)])
    wronskian = _determinant(page, matrix)
    numerators = [in_lowest_terms(page, _cofactor(page, matrix, column) * forcing) for column in range(form.order)]
    slopes = [in_lowest_terms(page, numerator / wronskian) for numerator in numerators]
    integrals = [integrate(slope, t, write, homogeneous.place, taken=[u]) for slope in slopes]
    products = [integral.value * part for integral, part in zip(integrals, basis, strict=True)]
    combined = write.simplest(sp.Add(*map(sp.powsimp, sp.Add.make_args(multiplied_out(sp.Add(*products))))))
    is_rational = combined.is_rational_function(t)
    terms = sp.Add.make_args(sp.apart(combined, t) if is_rational else multiplied_out(combined))
    absorbed, kept = sp.sift(terms, lambda term: solves_homogeneous(form, term, homogeneous.place), binary=True)
    working = Variation(
        parameter_letter=u,
        wronskian_letter=letter(page, "W", "D").name,
        forcing_letter=letter(page, "g", "f", "h").name,
        divided=None if lead == 1 else Rescaled(by=write(lead), equation=scaled_equation(page, form, 1 / lead)),
        forcing=write(forcing),
        matrix=[list(map(write, row)) for row in matrix.tolist()],
        wronskian=write(wronskian),
        parameters=[
            Varied(numerator=write(numerator), integral=integral.working)
            for numerator, integral in zip(numerators, integrals, strict=True)
        ],
        combined=write(combined),
        absorbed=write(sp.Add(*absorbed)) if absorbed else None,
    )
    slips = [] if lead == 1 else [slip(page, "undivided", *(in_lowest_terms(page, lead * each) for each in slopes))]
    unsigned = sp.Add(*((-1) ** place * product for place, product in enumerate(reversed(products))))
    return Response(sp.Add(*kept) if absorbed else combined, working, slips, unsigned)


def _cofactor(page: Page, matrix: Expr, column: int) -> Expr:
    """Of an entry in the last row."""
    last = matrix.rows - 1
    return (-1) ** (last + column) * _determinant(page, matrix.minor_submatrix(last, column))


def _determinant(page: Page, matrix: Expr) -> Expr:
    if matrix.rows <= 1:
        return matrix.det()
    total = sp.expand(matrix.det(method="laplace"))
    squares = {
        power: (1 - sp.cos(power.base.args[0]) ** 2) ** (power.exp // 2) * power.base ** (power.exp % 2)
        for power in total.atoms(sp.Pow)
        if isinstance(power.base, sp.sin) and power.exp.is_Integer and power.exp > 1
    }
    total = sp.expand(total.xreplace(squares))
    return in_lowest_terms(page, sp.factor(total) if total.is_Add else total)
