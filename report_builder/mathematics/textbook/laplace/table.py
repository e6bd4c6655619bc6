"""The table of transforms, read both ways."""

from collections import Counter
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.laplace.quotients import Fraction, Pole, Quotient, S, coefficients_of
from report_builder.mathematics.textbook.laplace.shapes import Shape


class Line(NamedTuple):
    """`size` times the line that takes `inverse` to top / bottom."""

    size: Expr
    top: Expr
    bottom: Expr
    inverse: Expr


def transform_of(shape: Shape, size: Expr) -> Quotient:
    """From t^n e^(ct), with c complex."""
    order = shape.power + 1
    top = size * sp.factorial(shape.power)
    if shape.frequency != 0:
        powers = range(1 if shape.is_sine else 0, order + 1, 2)
        sizes = {k: (-1) ** (k // 2) * sp.binomial(order, k) * shape.frequency**k for k in powers}
        top *= sp.Add(*(sizes[k] * (S - shape.rate) ** (order - k) for k in powers))
    return Quotient(top, Counter({Pole(shape.rate, shape.frequency): order}))


def lines_for(fractions: list[Fraction], time: Expr) -> list[Line]:
    return [line for fraction in fractions for line in _lines(fraction, time) if line.size != 0]


def inverse_of(lines: list[Line]) -> Expr:
    return sp.Add(*(line.size * line.inverse for line in lines))


def _lines(fraction: Fraction, time: Expr) -> list[Line]:
    top, pole, power = fraction
    envelope = sp.exp(pole.real * time)
    if pole.is_real:
        factorial = sp.factorial(power - 1)
        return [Line(top / factorial, factorial, pole.factor**power, time ** (power - 1) * envelope)]
    constant, slope, *_ = (*coefficients_of(top), sp.S.Zero)
    of_s, of_one = _waves(pole.imaginary, power, time)
    scale = pole.imaginary if power == 1 else sp.S.One
    bottom = pole.square**power
    return [
        Line(slope, S - pole.real, bottom, envelope * of_s),
        Line(sp.expand_mul((constant + slope * pole.real) / scale), scale, bottom, envelope * scale * of_one),
    ]


def _waves(frequency: Expr, power: int, time: Expr) -> tuple[Expr, Expr]:
    """The inverses of s and of 1 over (s^2 + b^2)^power. Each power follows from the last by differentiating in s."""
    of_s, of_one = sp.cos(frequency * time), sp.sin(frequency * time) / frequency
    for n in range(1, power):
        of_s, of_one = time * of_one / (2 * n), ((2 * n - 1) * of_one - time * of_s) / (2 * n * frequency**2)
    return sp.expand_mul(of_s, deep=False), sp.expand_mul(of_one, deep=False)
