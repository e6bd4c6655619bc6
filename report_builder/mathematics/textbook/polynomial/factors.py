"""A polynomial as a product of real factors of degree one and two."""

import sympy as sp

from report_builder.mathematics.precise import maybe, sign
from report_builder.mathematics.symbolic.functions import Expr, NotElementary


def sign_of(number: Expr) -> int:
    value = maybe(number, {})
    if value is None:
        raise NotElementary
    return sign(value)


def square_root(number: Expr) -> Expr:
    """Of a number that is not negative."""
    number = sp.expand(number)
    if not number.is_Add:
        return sp.sqrt(number)
    size, rest = number.as_content_primitive()
    return sp.expand_mul(sp.sqrt(size) * sp.sqrtdenest(sp.sqrt(sp.factor(rest))))


def real_factors(polynomial: Expr, variable: Expr) -> list[tuple[Expr, int]]:
    """Each with its power, and up to a constant. A quadratic with irrational roots stays whole.

    NotElementary is raised for a factor, such as r^3 + r + 1, that a first course cannot split.
    """
    return [(part, power) for factor, power in _factors(polynomial, variable) for part in _split(factor, variable)]


def _factors(polynomial: Expr, variable: Expr) -> list[tuple[Expr, int]]:
    """Over the numbers that the coefficients are made of."""
    coefficients = sp.Poly(polynomial, variable).coeffs()
    has_surds = all(each.is_algebraic for each in coefficients) and not all(each.is_Rational for each in coefficients)
    options = {"extension": True} if has_surds else {}
    _, factors = sp.Poly(polynomial, variable, **options).factor_list()
    return [(factor.as_expr(), power) for factor, power in factors if factor.degree() > 0]


def _split(factor: Expr, variable: Expr) -> list[Expr]:
    monic = sp.Poly(factor, variable).monic()
    degree = monic.degree()
    if degree <= 2:
        return [factor]
    # About the mean of the roots, the second highest power is missing.
    centre = -monic.nth(degree - 1) / degree
    centred = sp.Poly(sp.expand(monic.as_expr().xreplace({variable: variable + centre})), variable)
    _, _, *middle, constant = centred.all_coeffs()
    if not any(middle):
        parts = _of_binomial(degree, -constant, variable - centre)
    elif degree == 4:
        parts = _of_quartic(middle[0], middle[1], constant, variable - centre)
    else:
        raise NotElementary
    return [sp.collect(sp.expand(part), variable) for part in parts]


def _of_binomial(degree: int, number: Expr, z: Expr) -> list[Expr]:
    """The roots of z^degree = number are evenly spaced on a circle."""
    radius = (sign_of(number) * number) ** sp.Rational(1, degree)
    first = 0 if sign_of(number) > 0 else 1
    factors = []
    for step in range(first, degree + 1, 2):
        real = radius * sp.cos(sp.pi * step / degree)
        factors.append(z - real if step in (0, degree) else z**2 - 2 * real * z + radius**2)
    return factors


def _of_quartic(p: Expr, q: Expr, s: Expr, z: Expr) -> list[Expr]:
    """The two quadratics of z^4 + p z^2 + q z + s, by Descartes' method."""
    discriminant = p**2 - 4 * s
    if q == 0 and sign_of(discriminant) > 0:
        return [z**2 + (p + side * square_root(discriminant)) / 2 for side in (-1, 1)]
    square = 2 * square_root(s) - p if q == 0 else _positive_root([1, 2 * p, discriminant, -(q**2)])
    slope = square_root(square)
    return [z**2 + side * slope * z + (p + square - side * sp.radsimp(q / slope)) / 2 for side in (-1, 1)]


def _positive_root(coefficients: list[Expr]) -> Expr:
    """One that a linear factor gives."""
    for factor, _ in sp.Poly(coefficients, sp.Dummy()).factor_list()[1]:
        if factor.degree() == 1 and sign_of(root := -factor.nth(0) / factor.nth(1)) > 0:
            return root
    raise NotElementary
