"""The real zeros of a basis that has finitely many, isolated in exact arithmetic and then refined."""

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.roots import groebner
from report_builder.mathematics.roots.groebner import Basis, Polynomial
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.symbolic.functions import Expr

# The formulas for cubics and quartics are too long to be of use to a reader.
_HIGHEST_DEGREE_IN_RADICALS = 2
# Working digits beyond those that the coefficients may cancel.
_GUARD_DIGITS = 20


def finite_zeros(basis: Basis, generators: list[Expr]) -> list[Zero]:
    basis, generators = groebner.triangular(basis, generators)
    last = generators[-1]

    # Each coordinate as a polynomial in the last one.
    coordinates = {}
    for generator, element in zip(generators[:-1], basis[:-1], strict=True):
        coordinates[generator] = sp.Poly(generator - element.monic().as_expr(), last)
    coordinates[last] = sp.Poly(last, last)

    zeros = []
    for factor in groebner.irreducible_factors(sp.Poly(basis[-1].as_expr(), last)):
        reduced = {generator: formula.rem(factor) for generator, formula in coordinates.items()}
        zeros += _zeros_of_factor(factor, reduced)
    return zeros


def _zeros_of_factor(factor: Polynomial, coordinates: dict[Expr, Polynomial]) -> list[Zero]:
    radicals = []
    if factor.degree() <= _HIGHEST_DEGREE_IN_RADICALS:
        radicals = sorted(sp.roots(factor, filter="R"))

    # The coordinates have long coefficients that cancel, so they are evaluated with digits to spare.
    longest = max(_longest_numerator(formula) for formula in coordinates.values())
    zeros = []
    with mp.extradps(2 * longest + _GUARD_DIGITS):
        for index, root in enumerate(real_roots(factor)):
            at = {generator: mp.polyval(_coefficients(formula), root) for generator, formula in coordinates.items()}
            radical = radicals[index] if radicals else None
            zeros.append(Zero(at, _exact_coordinates(coordinates, radical)))
    return zeros


def _longest_numerator(formula: Polynomial) -> int:
    return max(len(str(abs(coefficient.p))) for coefficient in formula.all_coeffs())


def _exact_coordinates(coordinates: dict[Expr, Polynomial], radical: Expr | None) -> dict[Expr, Expr]:
    """All of them if the root has a formula, or else those that do not depend on the root."""
    exact = {}
    for generator, formula in coordinates.items():
        if radical is not None:
            exact[generator] = sp.expand(formula.as_expr().subs(formula.gen, radical))
        elif formula.is_ground:
            exact[generator] = formula.as_expr()
    return exact


def real_roots(irreducible: Polynomial) -> list[Real]:
    """In increasing order. An irreducible polynomial has simple roots, so its sign changes at each."""
    coefficients = _coefficients(irreducible)
    if irreducible.degree() == 1:
        slope, constant = coefficients
        return [-constant / slope]
    derivative = _coefficients(irreducible.diff())

    def root_between(low: Expr, high: Expr) -> Real:
        return precise.refine(
            lambda x: mp.polyval(coefficients, x),
            lambda x: mp.polyval(derivative, x),
            precise.value(low, {}),
            precise.value(high, {}),
        )

    return [root_between(low, high) for low, high in irreducible.intervals(sqf=True, fast=True)]


def _coefficients(formula: Polynomial) -> list[Real]:
    return [mp.mpf(coefficient.p) / coefficient.q for coefficient in formula.all_coeffs()]
