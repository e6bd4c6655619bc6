"""The transformed equations, solved by Cramer's rule."""

from collections import Counter, defaultdict

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.laplace.forward import (
    ByDelay,
    Initial,
    forcing_by_delay,
    initial_terms,
    polynomial_of,
)
from report_builder.mathematics.textbook.laplace.quotients import Pole, Quotient, S, coefficients_of, total
from report_builder.mathematics.textbook.laplace.system import ForcedEquation
from report_builder.mathematics.textbook.laplace.table import inverse_of, lines_for
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import roots_of


class Transfer:
    def __init__(self, page: Page, equations: list[ForcedEquation]) -> None:
        self._page = page
        self._equations = equations
        self._unknowns = list(page.model.orders)
        matrix = sp.Matrix([[polynomial_of(equation, unknown) for unknown in self._unknowns] for equation in equations])
        self.determinant = sp.expand(matrix.det(method="berkowitz"))
        *lower, leading = coefficients_of(self.determinant)
        if len(lower) != len(page.model.variables):
            raise NotElementary
        self._adjugate = matrix.adjugate() / leading
        roots = roots_of(self.determinant, S, page).roots
        self._poles = Counter({Pole(root.real, root.imaginary): root.multiplicity for root in roots})

    def free(self, initial: Initial) -> dict[str, Quotient]:
        """What the initial values add to each transform."""
        sides = [[Quotient(initial_terms(equation, initial), Counter())] for equation in self._equations]
        return self._solved(sides)

    def forced(self, equations: list[ForcedEquation]) -> dict[str, dict[Expr, Quotient]]:
        """What the forcing of `equations` adds to each, delay by delay."""
        sides: list[ByDelay] = list(map(forcing_by_delay, equations))
        found: dict[str, dict[Expr, Quotient]] = defaultdict(dict)
        for delay in sorted({delay for side in sides for delay in side}, key=float):
            for unknown, quotient in self._solved([side[delay] for side in sides]).items():
                if quotient.top != 0:
                    found[unknown][delay] = quotient
        return found

    def inverse(self, quotient: Quotient) -> Expr:
        """Without the working."""
        return inverse_of(lines_for(quotient.fractions(), self._page.t))

    def _solved(self, sides: list[list[Quotient]]) -> dict[str, Quotient]:
        return {
            unknown: total(
                Quotient(self._adjugate[row, column] * term.top, term.poles + self._poles)
                for column, side in enumerate(sides)
                for term in side
            )
            for row, unknown in enumerate(self._unknowns)
        }
