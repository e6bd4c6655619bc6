"""The homogeneous equation in which each derivative is multiplied by the same power of x, or of ax + b."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear.findings import CauchyEuler, Rescaled
from report_builder.mathematics.textbook.linear.parts import Homogeneous, letter, scaled_equation, slip
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot, roots_of
from report_builder.mathematics.textbook.validity import place_of


def euler_base(form: LinearForm) -> Expr | None:
    """The x or ax + b of a Cauchy-Euler equation, with a > 0; None for any other equation."""
    *lower, lead = form.coefficients
    if not all(each.is_rational_function(form.time) for each in form.coefficients):
        return None
    lowest = next((coefficient for coefficient in lower if coefficient != 0), sp.S.One)
    _, factors = sp.factor_list(sp.denom(sp.cancel(lowest / lead)), form.time)
    if len(factors) != 1 or sp.degree(factors[0][0], form.time) != 1:
        return None
    base = factors[0][0]
    ratios = [sp.cancel(each * base ** (form.order - order) / lead) for order, each in enumerate(lower)]
    return None if any(ratio.has(form.time) for ratio in ratios) else base


def by_powers(page: Page, form: LinearForm, base: Expr) -> Homogeneous:
    place = place_of(page, beyond=-base.subs(page.t, 0) / base.diff(page.t))
    _, excess = sp.factor(form.coefficients[-1] / base**form.order).as_independent(page.t, as_Add=False)
    multiplier = 1 / excess
    # On either side of its zero, each derivative of a power brings down the slope of the base.
    weights = [
        sp.cancel(multiplier * coefficient * (base.diff(page.t) / base) ** order)
        for order, coefficient in enumerate(form.coefficients)
    ]
    m = letter(page, "m", "r", "s")
    terms = [weight * sp.Mul(*(m - k for k in range(order))) for order, weight in enumerate(weights) if weight != 0]
    found = roots_of(sp.expand(sp.Add(*terms)), m, page)
    positive = -base if base.subs(page.t, place) < 0 else base
    multiplied = Rescaled(by=page.write(multiplier), equation=scaled_equation(page, form, multiplier))
    working = CauchyEuler(
        multiplied=None if multiplier == 1 else multiplied,
        base=page.write(positive),
        substituted=page.write.in_order(reversed(terms)),
        roots=found.working,
    )
    as_if_constant = sp.Add(*(weight * m**order for order, weight in enumerate(weights)))
    slips = [slip(page, "powers", as_if_constant)] if form.order > 1 else []
    basis = [solution for root in found.roots for solution in _solutions(root, base, positive)]
    return Homogeneous(basis, place, working, slips, found.roots)


def _solutions(root: ExactRoot, base: Expr, positive: Expr) -> list[Expr]:
    power = (base if root.real.is_Integer else positive) ** root.real
    logarithm = sp.log(positive)
    angle = root.imaginary * logarithm
    waves = [sp.cos(angle), sp.sin(angle)] if root.imaginary != 0 else [1]
    return [power * logarithm**repeat * wave for wave in waves for repeat in range(root.multiplicity)]
