"""Separation of variables, for y' = h(y) g(t). Direct integration is the case h = 1."""

from functools import partial
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.derivations.calculus import absolute_log, as_logarithms
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import separated
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.first_order.desk import Desk, exponential
from report_builder.mathematics.textbook.first_order.family import (
    Derivation,
    Division,
    Family,
    Mistaken,
    argument_of_arsinh,
)
from report_builder.mathematics.textbook.first_order.findings import Rewriting, Separation
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.integrals.integrate import quick_antiderivative
from report_builder.model.expressions.tree import ONE, Node, factors_of, product


class Factors(NamedTuple):
    """`written` is h as the author typed it."""

    h: Expr
    g: Expr
    written: Node | None = None


class _LeftSide(NamedTuple):
    """The integral of 1/h, as terms in the order in which they are written."""

    terms: list[Expr]
    fractions: Node | None
    integrals: list[Integral]


def factors_of_rate(desk: Desk) -> Factors | None:
    """In the author's form, if that shows them."""
    if not desk.rate.has(desk.y):
        return Factors(sp.S.One, desk.rate)
    rate = desk.system.without_zero_terms(desk.model.rates[0].expanded())
    negative = rate.op == "neg"
    factors = factors_of(rate.args[0] if negative else rate)
    with_y = [factor for factor in factors if desk.y.name in factor.names()]
    if any(desk.t.name in factor.names() or factor.op == "div" for factor in with_y):
        return split(desk.rate, desk.y, desk.t)
    rest = desk.system.convert(product([factor for factor in factors if factor not in with_y]))
    written = product(with_y)
    if desk.system.convert(rate).has(sp.Float) and not desk.rate.has(sp.Float):
        return split(desk.rate, desk.y, desk.t)
    has_values_put_in = not set(written.names()) <= {symbol.name for symbol in (desk.y, *desk.values)}
    return Factors(desk.system.convert(written), -rest if negative else rest, None if has_values_put_in else written)


def split(rate: Expr, unknown: Expr, time: Expr) -> Factors | None:
    parts = separated(rate, unknown, time)
    if parts is None and rate.has(sp.sin, sp.cos):
        parts = separated(sp.expand_trig(rate), unknown, time)
    if parts is None:
        return None
    h, g = parts
    # In y' = a/(2(y - 1)) the 2 stays below, with the unknown.
    below = g.as_content_primitive()[0].q if sp.numer(h).is_number else 1
    return Factors(h / below, g * below)


def by_separation(desk: Desk) -> Derivation[Separation]:
    factors = factors_of_rate(desk)
    if factors is None:
        raise NotElementary
    return separate(desk, desk.y, factors)


def separate(desk: Desk, unknown: Expr, factors: Factors) -> Derivation[Separation]:
    in_unknown = _reciprocal(desk, unknown, factors)
    left = _left_side(desk, unknown, 1 / factors.h)
    special = desk.by_error_functions(factors.g) if factors.h == 1 and unknown == desk.y else None
    in_time = special or desk.integral(factors.g, desk.t, taken=[unknown.name])
    right = in_time.value

    total = sp.Add(*left.terms)
    is_hyperbolic_sine = argument_of_arsinh(total) is not None and not right.has(sp.log)
    family = None if is_hyperbolic_sine else _exponentiated(desk, unknown, left.terms, right)
    scale = None if family else _scale(total, unknown)
    is_rewritten = scale != 1
    if family is None:
        family = Family(sp.expand_mul(scale * total), sp.expand_mul(scale * right) + desk.constant, desk.constant)
    rewriting = Rewriting(
        old=desk.passing.name,
        scale=None if scale is None else desk.write(scale),
        relation=desk.equality(family.left, family.right),
    )
    steps = Separation(
        unknown=unknown.name,
        in_unknown=in_unknown,
        in_time=desk.write(factors.g),
        fractions=left.fractions,
        integrals=[*left.integrals, in_time.working],
        integrated=Equality(
            left=_in_order(desk, left.terms), right=desk.plus(right, desk.passing if is_rewritten else desk.constant)
        ),
        rewritten=rewriting if is_rewritten else None,
    )
    slips = partial(_slips, desk, unknown, factors, right)
    return Derivation(steps, family, [Division(factors.h, unknown, unknown)], slips)


def _slips(desk: Desk, unknown: Expr, factors: Factors, right: Expr) -> Mistaken:
    """`right` is the integral of g."""
    h, g, _ = factors
    if h == 1:
        return {"differentiated": (unknown, g.diff(desk.t) + desk.constant)}
    found = {}
    if (uninverted := quick_antiderivative(h, unknown)) is not None:
        found["uninverted"] = relation_of(desk, unknown, uninverted, right)
    if h.has(unknown) and not sp.denom(h).has(unknown):
        found["as_logarithm"] = (h, desk.constant * exponential(right))
    return found


def relation_of(desk: Desk, unknown: Expr, left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """The integrals of the two sides, tidied as in the working."""
    if family := _exponentiated(desk, unknown, [left], right):
        return family.left, family.right
    scale = _scale(left, unknown)
    return sp.expand_mul(scale * left), sp.expand_mul(scale * right) + desk.constant


def _reciprocal(desk: Desk, unknown: Expr, factors: Factors) -> Node:
    """1/h, without stacking one fraction on another."""
    h = factors.h
    is_quotient = any(part.is_Pow and part.exp.is_negative and part.has(unknown) for part in sp.Mul.make_args(h))
    if is_quotient or sp.numer(h).is_number:
        return desk.write(1 / h)
    return Node("div", (ONE, factors.written or desk.write(h)))


def _in_order(desk: Desk, terms: list[Expr]) -> Node:
    written = [Node("neg", (desk.write(-term),)) if _is_negative(term) else desk.write(term) for term in terms]
    return written[0] if len(written) == 1 else Node("add", tuple(written))


def _is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _left_side(desk: Desk, unknown: Expr, integrand: Expr) -> _LeftSide:
    if integrand == 1:
        return _LeftSide([unknown], None, [])
    logarithms = as_logarithms(integrand, unknown)
    if logarithms:
        fractions = [weight * line.diff(unknown) / line for weight, line in logarithms]
        terms = [weight * absolute_log(line) for weight, line in logarithms]
        return _LeftSide(terms, _in_order(desk, fractions) if len(fractions) > 1 else None, [])
    integral = desk.integral(integrand, unknown)
    return _LeftSide([integral.value], None, [integral.working])


def _exponentiated(desk: Desk, unknown: Expr, terms: list[Expr], right: Expr) -> Family | None:
    """For a sum of logarithms whose weights are in rational proportion."""
    parts = [part for term in terms for part in sp.Add.make_args(sp.expand_mul(term) if term.is_Add else term)]
    pairs = [part.as_independent(unknown, as_Add=False) for part in parts]
    if not all(isinstance(log, sp.log) for _, log in pairs):
        return None
    lead = next((weight for weight, _ in pairs if not weight.could_extract_minus_sign()), pairs[0][0])
    powers = [sp.simplify(weight / lead) for weight, _ in pairs]
    if not all(power.is_Rational for power in powers):
        return None
    scale = sp.ilcm(1, *(power.q for power in powers))
    insides = [log.args[0].args[0] if isinstance(log.args[0], sp.Abs) else log.args[0] for _, log in pairs]
    ratio = sp.Mul(*(inside ** (scale * power) for inside, power in zip(insides, powers, strict=True)))
    if ratio.is_polynomial(unknown):
        ratio = min(ratio, sp.expand(ratio), key=sp.count_ops)
    _, varying = ratio.as_independent(unknown, as_Add=True)
    if ratio.diff(unknown) == -1 or (ratio.is_Add and (-varying).is_Pow and (-varying).exp == sp.S.Half):
        # The constant takes the sign too, so that a temperature is T = A + C e^(-kt).
        ratio = -ratio
    growth = exponential(sp.expand(sp.radsimp(scale / lead) * right, log=False, power_exp=False, multinomial=False))
    return Family(ratio, desk.constant * growth, desk.constant)


def _scale(left: Expr, unknown: Expr) -> Expr:
    """What clears the left side of its coefficient, as 2 does for y^2/2."""
    terms = sp.Add.make_args(sp.expand_mul(left))
    if len(terms) == 1:
        coefficient, _ = left.as_independent(unknown, as_Add=False)
        return 1 / coefficient
    content, _ = sp.Add(*terms).as_content_primitive()
    return sp.S(content.q) if left.is_polynomial(unknown) else sp.S.One
