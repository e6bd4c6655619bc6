"""The real zeros of a basis that has finitely many, isolated in exact arithmetic and then refined."""

from itertools import pairwise

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.roots import groebner
from report_builder.mathematics.roots.constants import Constants
from report_builder.mathematics.roots.groebner import Basis, Polynomial
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.symbolic.functions import Expr

# The formulas for cubics and quartics are too long to be of use to a reader.
_HIGHEST_DEGREE_IN_RADICALS = 2
# Working digits beyond those that the coefficients may cancel.
_GUARD_DIGITS = 20


def finite_zeros(basis: Basis, generators: list[Expr], constants: Constants) -> list[Zero]:
    basis, generators = groebner.triangular(basis, generators)
    last = generators[-1]
    field = basis[-1].domain

    # Each coordinate as a polynomial in the last one.
    coordinates = {}
    for generator, element in zip(generators[:-1], basis[:-1], strict=True):
        coordinates[generator] = sp.Poly(generator - element.monic().as_expr(), last, domain=field)
    coordinates[last] = sp.Poly(last, last, domain=field)

    zeros = []
    for factor in groebner.irreducible_factors(sp.Poly(basis[-1].as_expr(), last, domain=field)):
        reduced = {generator: formula.rem(factor) for generator, formula in coordinates.items()}
        zeros += _zeros_of_factor(factor, reduced, constants)
    return zeros


def _zeros_of_factor(factor: Polynomial, coordinates: dict[Expr, Polynomial], constants: Constants) -> list[Zero]:
    # The coordinates have long coefficients that cancel, so they are evaluated with digits to spare.
    longest = max(_longest_numerator(formula) for formula in coordinates.values())
    zeros = []
    with mp.extradps(2 * longest + _GUARD_DIGITS):
        roots = real_roots(factor, constants)
        radicals = _radicals(factor, constants) if roots else []
        for index, root in enumerate(roots):
            at = {key: mp.polyval(_coefficients(formula, constants), root) for key, formula in coordinates.items()}
            radical = radicals[index] if radicals else None
            zeros.append(Zero(at, _exact_coordinates(coordinates, radical, constants)))
    return zeros


def _radicals(factor: Polynomial, constants: Constants) -> list[Expr]:
    """The formulas, in increasing order, for roots that are known to be real."""
    if factor.degree() > _HIGHEST_DEGREE_IN_RADICALS:
        return []
    formulas = [root.xreplace(constants) for root in sp.roots(factor)]
    values = [precise.maybe(formula, {}) for formula in formulas]
    if len(formulas) < factor.degree() or None in values:
        return []
    return sorted(formulas, key=lambda formula: precise.value(formula, {}))


def _longest_numerator(formula: Polynomial) -> int:
    fractions = sp.Tuple(*formula.all_coeffs()).atoms(sp.Rational)
    return max((len(str(abs(fraction.p))) for fraction in fractions), default=1)


def _exact_coordinates(
    coordinates: dict[Expr, Polynomial], radical: Expr | None, constants: Constants
) -> dict[Expr, Expr]:
    """All of them if the root has a formula, or else those that do not depend on the root."""
    exact = {}
    for generator, formula in coordinates.items():
        expr = formula.as_expr().xreplace(constants)
        if radical is not None:
            exact[generator] = sp.expand(expr.subs(formula.gen, radical))
        elif formula.is_ground:
            exact[generator] = expr
    return exact


def real_roots(irreducible: Polynomial, constants: Constants) -> list[Real]:
    """In increasing order. An irreducible polynomial has simple roots, so its sign changes at each."""
    coefficients = _coefficients(irreducible, constants)
    if irreducible.degree() == 1:
        slope, constant = coefficients
        return [-constant / slope]
    derivative = _coefficients(irreducible.diff(), constants)

    def root_between(low: Expr, high: Expr) -> Real:
        return precise.refine(
            lambda x: mp.polyval(coefficients, x),
            lambda x: mp.polyval(derivative, x),
            precise.value(low, {}),
            precise.value(high, {}),
        )

    return [root_between(low, high) for low, high in _isolating_intervals(irreducible, constants)]


def _isolating_intervals(irreducible: Polynomial, constants: Constants) -> list[tuple[Expr, Expr]]:
    """With constants, those of a rounded copy serve if there are as many as the polynomial itself has real roots."""
    if not irreducible.as_expr().has(*constants):
        return sp.Poly(irreducible.as_expr(), irreducible.gen).intervals(sqf=True, fast=True)
    rounded = [sp.Rational(str(coefficient)) for coefficient in _coefficients(irreducible, constants)]
    intervals = sp.Poly(rounded, irreducible.gen).intervals(sqf=True, fast=True)
    if len(intervals) != _count_real_roots(irreducible, constants):
        raise NotImplementedError
    return intervals


def _count_real_roots(irreducible: Polynomial, constants: Constants) -> int:
    """By Sturm's theorem, which needs only the signs of some exact expressions in the constants."""
    far_right = []
    far_left = []
    for element in irreducible.sturm():
        leading = precise.maybe(element.LC().xreplace(constants), {})
        if not leading:
            raise NotImplementedError  # the constants are related, or too nearly so to tell
        far_right.append(precise.sign(leading))
        far_left.append(precise.sign(leading) * (-1) ** element.degree())
    return _sign_changes(far_left) - _sign_changes(far_right)


def _sign_changes(signs: list[int]) -> int:
    return sum(first != second for first, second in pairwise(signs))


def _coefficients(formula: Polynomial, constants: Constants) -> list[Real]:
    return [precise.value(coefficient.xreplace(constants), {}) for coefficient in formula.all_coeffs()]
