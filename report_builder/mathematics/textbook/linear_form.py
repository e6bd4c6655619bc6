"""One linear equation, as its coefficients."""

from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page


@dataclass(frozen=True)
class LinearForm:
    """The sum of coefficients[k] times the k-th derivative of `unknown` equals `forcing`, on the author's scale."""

    unknown: str
    time: Expr
    coefficients: list[Expr]
    forcing: Expr

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def has_constant_coefficients(self) -> bool:
        return not any(coefficient.has(self.time) for coefficient in self.coefficients)

    def applied_to(self, formula: Expr) -> Expr:
        terms = enumerate(self.coefficients)
        return sp.Add(*(coefficient * formula.diff(self.time, order) for order, coefficient in terms))


def linear_form(page: Page) -> LinearForm | None:
    """None for a system, and for an equation that is not linear."""
    if len(page.residuals) != 1:
        return None
    (residual,) = page.residuals
    ((unknown, order),) = page.model.orders.items()
    derivatives = [page.derivative(unknown, below) for below in range(order + 1)]
    # A leading coefficient such as 1 - x^2 stays as it was typed.
    lead = sp.expand_mul(derivative(residual, derivatives[-1]))
    if all(term.could_extract_minus_sign() for term in sp.Add.make_args(lead)):
        residual = -residual
    coefficients = [sp.expand_mul(derivative(residual, symbol)) for symbol in derivatives]
    if any(coefficient.has(*derivatives) for coefficient in coefficients):
        return None
    forcing = -residual.xreplace(dict.fromkeys(derivatives, sp.S.Zero))
    form = LinearForm(unknown, page.t, coefficients, forcing)
    # A step in the unknown has no slope, and so leaves no trace in the coefficients.
    rebuilt = sp.Add(*(coefficient * term for coefficient, term in zip(coefficients, derivatives, strict=True)))
    return None if sp.expand(residual - rebuilt + forcing).has(*derivatives) else form
