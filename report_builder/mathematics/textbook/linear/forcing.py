"""A forcing as a sum of terms t^k e^(at) cos(bt) and t^k e^(at) sin(bt)."""

from collections import defaultdict
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import products_as_sums


class Shape(NamedTuple):
    """One such term, without its coefficient."""

    rate: Expr
    frequency: Expr
    power: int
    is_sine: bool

    def at(self, time: Expr) -> Expr:
        wave = sp.sin if self.is_sine else sp.cos
        growth = self.rate.args[0] ** time if isinstance(self.rate, sp.log) else sp.exp(self.rate * time)
        return time**self.power * growth * wave(self.frequency * time)


# The coefficient of each term.
Terms = dict[Shape, Expr]


def terms_of(forcing: Expr, time: Expr) -> Terms | None:
    """None if the forcing is no such sum."""
    expanded = sp.expand(_with_plain_arguments(forcing, time))
    products = (term.as_independent(time, as_Add=False) for term in sp.Add.make_args(expanded))
    in_single_waves = sp.expand(sp.Add(*(number * products_as_sums(rest) for number, rest in products)))
    terms: Terms = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(in_single_waves):
        coefficient, rest = sp.factor_terms(term).as_independent(time, as_Add=False)
        shape = _shape_of(rest, time)
        if shape is None:
            return None
        if shape.frequency.is_negative:
            shape = shape._replace(frequency=-shape.frequency)
            coefficient *= -1 if shape.is_sine else 1
        terms[shape] += coefficient
    return {shape: coefficient for shape, coefficient in terms.items() if coefficient != 0}


def needs_identity(forcing: Expr, time: Expr) -> bool:
    """Whether multiplying out is not enough to show its terms."""
    terms = sp.Add.make_args(sp.expand(forcing))
    return any(_shape_of(term.as_independent(time, as_Add=False)[1], time) is None for term in terms)


def derivative_of(terms: Terms) -> Terms:
    slopes: Terms = defaultdict(lambda: sp.S.Zero)
    for shape, coefficient in terms.items():
        slopes[shape] += shape.rate * coefficient
        if shape.power:
            slopes[shape._replace(power=shape.power - 1)] += shape.power * coefficient
        if shape.frequency != 0:
            turned = shape._replace(is_sine=not shape.is_sine)
            slopes[turned] += shape.frequency * (coefficient if shape.is_sine else -coefficient)
    return without_zeros(slopes)


def without_zeros(terms: Terms) -> Terms:
    expanded = {shape: sp.expand(coefficient) for shape, coefficient in terms.items()}
    return {shape: coefficient for shape, coefficient in expanded.items() if coefficient != 0}


def _with_plain_arguments(expr: Expr, time: Expr) -> Expr:
    """With sinh and cosh as exponentials, and with no phase inside a sine or cosine."""
    changes = {}
    for call in expr.atoms(sp.sinh, sp.cosh):
        changes[call] = call.rewrite(sp.exp) if call.has(time) else call
    for wave in expr.atoms(sp.sin, sp.cos):
        phase, angle = sp.expand(wave.args[0]).as_independent(time, as_Add=True)
        ahead = wave.func(phase + sp.pi / 2)
        changes[wave] = wave.func(phase) * sp.cos(angle) + ahead * sp.sin(angle)
    return expr.xreplace(changes)


def _shape_of(product: Expr, time: Expr) -> Shape | None:
    rate, frequency, power, is_sine = sp.S.Zero, sp.S.Zero, 0, False
    for factor in sp.Mul.make_args(product):
        base, exponent = factor.as_base_exp()
        if base == time and exponent.is_Integer and exponent > 0:
            power += int(exponent)
        elif base.is_number and base.is_positive and (factor == 1 or _is_multiple(exponent, time)):
            rate += exponent.diff(time) * sp.log(base)
        elif isinstance(factor, sp.sin | sp.cos) and frequency == 0 and _is_multiple(factor.args[0], time):
            frequency = factor.args[0].diff(time)
            is_sine = isinstance(factor, sp.sin)
        else:
            return None
    return Shape(rate, frequency, power, is_sine)


def _is_multiple(expr: Expr, time: Expr) -> bool:
    return bool(expr.diff(time).is_number and expr.subs(time, 0) == 0)
