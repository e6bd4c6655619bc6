"""A quotient of polynomials as a polynomial plus real partial fractions."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.polynomial.factors import real_factors


class PartialFraction(NamedTuple):
    """numerator / base^power. The base is linear or quadratic, and the numerator is of lower degree."""

    numerator: Expr
    base: Expr
    power: int

    @property
    def value(self) -> Expr:
        size, rest = self.numerator.as_content_primitive()
        if rest.is_negative if rest.is_number else rest.could_extract_minus_sign():
            size, rest = -size, -rest
        return sp.Mul(size, rest, self.base**-self.power)


class Split(NamedTuple):
    polynomial: Expr
    fractions: list[PartialFraction]


def partial_fractions(quotient: Expr, variable: Expr, surds: bool = True) -> Split:
    """Linear bases come first, each in rising powers. NotElementary if a first course cannot factor it.

    Without `surds`, a factor such as s^2 - 2 stays whole. One that is repeated always does.
    """
    top, bottom = numerator_and_denominator(quotient, variable)
    polynomial, remainder = top.div(bottom)
    fractions = []
    factors = bottom.factor_list()[1]
    if any(factor.degree() > 2 for factor, _ in factors):
        remainder, bottom, factors = _over_the_reals(remainder, bottom)
    for factor, power in factors:
        for fraction in _over_powers_of(factor, power, remainder, bottom):
            has_real_roots = factor.degree() == 2 and factor.discriminant().is_positive
            fractions += _at_real_roots(fraction, variable) if surds and has_real_roots and power == 1 else [fraction]
    fractions.sort(key=lambda each: (sp.degree(each.base, variable), sp.default_sort_key(each.base), each.power))
    return Split(polynomial.as_expr(), fractions)


def numerator_and_denominator(quotient: Expr, variable: Expr) -> tuple[sp.Poly, sp.Poly]:
    """In lowest terms, over a field that holds their coefficients."""
    (top, bottom), _ = sp.parallel_poly_from_expr(quotient.as_numer_denom(), variable, extension=True)
    top, bottom = top.to_field(), bottom.to_field()
    common = top.gcd(bottom)
    return top.quo(common), bottom.quo(common)


def _over_the_reals(top: sp.Poly, bottom: sp.Poly) -> tuple[sp.Poly, sp.Poly, list[tuple[sp.Poly, int]]]:
    """The two polynomials and the factors of the second, in a field with the surds that those need."""
    if bottom.free_symbols != {bottom.gen}:
        raise NotElementary
    bases, powers = zip(*real_factors(bottom.as_expr(), bottom.gen), strict=True)
    polynomials, _ = sp.parallel_poly_from_expr([top.as_expr(), bottom.as_expr(), *bases], bottom.gen, extension=True)
    top, bottom, *factors = (polynomial.to_field() for polynomial in polynomials)
    return top, bottom, list(zip(factors, powers, strict=True))


def _over_powers_of(factor: sp.Poly, power: int, top: sp.Poly, bottom: sp.Poly) -> list[PartialFraction]:
    whole = factor**power
    share = (top * bottom.quo(whole).invert(whole)).rem(whole)
    fractions = []
    for exponent in range(power, 0, -1):
        share, numerator = share.div(factor)
        if not numerator.is_zero:
            fractions.append(PartialFraction(numerator.as_expr(), factor.as_expr(), exponent))
    return fractions


def _at_real_roots(fraction: PartialFraction, variable: Expr) -> list[PartialFraction]:
    residue = fraction.numerator / fraction.base.diff(variable)
    return [
        PartialFraction(sp.expand(sp.radsimp(residue.subs(variable, root))), variable - root, 1)
        for root in sp.roots(fraction.base, variable)
    ]
