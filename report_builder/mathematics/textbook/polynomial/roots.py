"""The exact roots of a polynomial with real coefficients."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import real_factors, sign_of, square_root
from report_builder.mathematics.textbook.polynomial.findings import QuadraticFormula, Root, Roots
from report_builder.model.expressions.tree import Node


class ExactRoot(NamedTuple):
    """`imaginary` is zero or positive. If it is positive, this stands for the conjugate pair."""

    real: Expr
    imaginary: Expr
    multiplicity: int


class Factored(NamedTuple):
    """The polynomial is `scale` times the product of the `factors`, each to its power.

    The `roots` are the real ones in increasing order, and then the pairs by increasing imaginary part.
    """

    scale: Expr
    factors: list[tuple[Expr, int]]
    roots: list[ExactRoot]
    working: Roots


def roots_of(polynomial: Expr, variable: Expr, page: Page) -> Factored:
    """NotElementary is raised if a factor of degree three or more cannot be split."""
    whole = sp.Poly(polynomial, variable)
    factors = real_factors(whole.as_expr(), variable)
    parts = [(sp.Poly(factor, variable), power) for factor, power in factors]
    scale = sp.cancel(whole.LC() / sp.Mul(*(part.LC() ** power for part, power in parts)))
    roots = [ExactRoot(real, imaginary, power) for part, power in parts for real, imaginary in _roots(part)]
    roots.sort(key=lambda root: (float(root.imaginary), float(root.real)))
    is_whole = [power for _, power in factors] == [1]
    needing_formula = [whole] if is_whole else [part for part, _ in parts]
    working = Roots(
        variable=variable.name,
        unit=page.model.unused("i", "j"),
        polynomial=page.write(whole.as_expr()),
        factored=None if is_whole else _product(scale, factors, page),
        formulas=[_formula(part, page) for part in needing_formula if part.degree() == 2 and part.nth(1) != 0],
        roots=[_written(root, page) for root in roots],
    )
    return Factored(scale, factors, roots, working)


def _roots(factor: Expr) -> list[tuple[Expr, Expr]]:
    """The real and imaginary parts."""
    if factor.degree() == 1:
        return [(_quotient(-factor.nth(0), factor.nth(1)), sp.S.Zero)]
    a, b, c = factor.all_coeffs()
    centre = _quotient(-b, 2 * a)
    side = sign_of(b**2 - 4 * a * c)
    if side == 0:
        # A square that factoring missed: its root would be counted as two.
        raise NotImplementedError
    distance = _quotient(square_root(side * (b**2 - 4 * a * c)), 2 * a * sign_of(a))
    return [(centre, distance)] if side < 0 else [(centre - distance, sp.S.Zero), (centre + distance, sp.S.Zero)]


def _quotient(top: Expr, bottom: Expr) -> Expr:
    return sp.expand_mul(top / bottom if bottom.is_Rational else sp.radsimp(top / bottom))


def _product(scale: Expr, factors: list[tuple[Expr, int]], page: Page) -> Node:
    powers = [factor**power for factor, power in factors]
    return page.write(sp.Mul(*powers) if scale == 1 else sp.Mul(scale, *powers, evaluate=False))


def _formula(quadratic: Expr, page: Page) -> QuadraticFormula:
    a, b, c = quadratic.all_coeffs()
    return QuadraticFormula(
        quadratic=page.write(quadratic.as_expr()),
        opposite=page.write(-b),
        discriminant=page.write(sp.expand(b**2 - 4 * a * c)),
        divisor=page.write(2 * a),
    )


def _written(root: ExactRoot, page: Page) -> Root:
    imaginary = page.write(root.imaginary) if root.imaginary != 0 else None
    return Root(real=page.write(root.real), imaginary=imaginary, multiplicity=root.multiplicity)
