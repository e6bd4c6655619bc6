"""The eigenvalues and eigenvectors of a system, and the independent solutions that they give."""

from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of, square_root
from report_builder.mathematics.textbook.polynomial.findings import Roots
from report_builder.mathematics.textbook.polynomial.roots import roots_of
from report_builder.mathematics.textbook.systems.arithmetic import inverse, without_fractions
from report_builder.mathematics.textbook.systems.form import MatrixForm
from report_builder.mathematics.textbook.systems.spectrum import Mode, Space, space_of


@dataclass(frozen=True)
class Homogeneous:
    """`determinant` is that of A - λI, where λ is `letter`."""

    form: MatrixForm
    letter: Expr
    determinant: Expr
    roots: Roots
    spaces: list[Space]

    @property
    def has_normal_modes(self) -> bool:
        return not any(space.is_complex or space.longest_chain > 1 for space in self.spaces)

    @property
    def modes(self) -> list[Mode]:
        """Of a first-order system."""
        return [mode for space in self.spaces for mode in space.modes(self.form.time)]

    @property
    def fundamental(self) -> Expr:
        """Of a first-order system."""
        return sp.Matrix.hstack(*(sp.exp(mode.growth * self.form.time) * mode.vector for mode in self.modes))

    @property
    def fundamental_inverse(self) -> Expr:
        """X(t) = exp(At) X(0), so this needs only the inverse of a matrix of numbers."""
        time, fundamental = self.form.time, self.fundamental
        back = inverse(fundamental.xreplace({time: sp.S.Zero}))
        return (back * fundamental.xreplace({time: -time}) * back).applyfunc(sp.expand_mul)

    def terms(self, constants: list[Expr]) -> list[tuple[Expr, Expr]]:
        """The general solution, as scalars and the vectors that they multiply."""
        time = self.form.time
        if self.form.order == 1:
            pairs = zip(constants, self.modes, strict=True)
            return [(constant * sp.exp(mode.growth * time), mode.vector) for constant, mode in pairs]
        unused = iter(constants)
        terms = []
        for space in self.spaces:
            first, second = _motions(space.value, time)
            terms += [(next(unused) * first + next(unused) * second, vector) for (vector,) in space.chains]
        return terms


def solve_homogeneous(page: Page, form: MatrixForm) -> Homogeneous:
    letter = sp.Symbol(page.model.unused("lambda", "r", "mu"), real=True)
    coefficients = form.matrix.charpoly().all_coeffs()
    monic = sp.Poly([sp.expand(coefficient) for coefficient in coefficients], letter)
    # Whole coefficients are easier to factor. Decimals are left as the author chose them.
    scaled = monic if page.system.tidy.decimals else sp.Poly(without_fractions(sp.Matrix(monic.all_coeffs())), letter)
    found = roots_of(scaled.as_expr(), letter, page)
    roots = found.roots
    if form.order == 2:
        # The slowest mode comes first.
        roots = roots[::-1]
    spaces = [space_of(form.matrix, root.real + sp.I * root.imaginary, root.multiplicity) for root in roots]
    return Homogeneous(form, letter, (-1) ** form.matrix.rows * monic.as_expr(), found.working, spaces)


def rate_of(value: Expr) -> Expr:
    """The frequency, or the rate of growth, of the solutions of x'' = value x."""
    return square_root(sign_of(value) * value)


def _motions(value: Expr, time: Expr) -> tuple[Expr, Expr]:
    phase = rate_of(value) * time
    if value == 0:
        return sp.S.One, time
    if sign_of(value) < 0:
        return sp.cos(phase), sp.sin(phase)
    return sp.exp(phase), sp.exp(-phase)
