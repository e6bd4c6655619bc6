"""The substitutions v = y/t and v = at + by + c, after which the variables separate."""

from functools import partial
from typing import Literal, NamedTuple

import sympy as sp

from report_builder.mathematics.derivations.calculus import absolute_log
from report_builder.mathematics.precise import maybe, mp
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.exact import is_identically_zero
from report_builder.mathematics.textbook.first_order.family import Derivation, Division, Family, Mistaken, Separated
from report_builder.mathematics.textbook.first_order.findings import Substitution
from report_builder.mathematics.textbook.first_order.separation import Factors, relation_of, separate
from report_builder.mathematics.textbook.integrals.integrate import quick_antiderivative

# Unremarkable values of y/t, at which the two sides of t = 0 are compared.
_RATIOS = (0.37, 2.3, -0.41, -2.9)


class _Change(NamedTuple):
    """v stands for `meaning`, so that y is `unknown`, y' is `rate`, and v' is the product of the `factors`."""

    v: Expr
    meaning: Expr
    unknown: Expr
    rate: Expr
    factors: Factors
    side: Literal["positive", "negative"] | None = None


def is_homogeneous(desk: Desk) -> bool:
    """By Euler's test for a function that is constant along each ray."""
    t, y, rate = desk.t, desk.y, desk.rate
    return bool(rate.has(y)) and is_identically_zero(t * rate.diff(t) + y * rate.diff(y))


def linear_combination(desk: Desk) -> Expr | None:
    """The at + by + c of which the rate is a function: as it was typed, if the rate holds just one."""
    t, y, rate = desk.t, desk.y, desk.rate
    if not (rate.has(t) and rate.has(y)):
        return None
    lines = {line for part in rate.atoms(sp.Add) if (line := _linear_part(part, t, y)) is not None}
    fitting = [line for line in lines if is_identically_zero(line.diff(y) * rate.diff(t) - line.diff(t) * rate.diff(y))]
    if len(fitting) == 1:
        return fitting[0]
    plain = [line.as_independent(t, y, as_Add=True)[1] for line in fitting]
    return min(plain, key=lambda line: (sp.count_ops(line), str(line)), default=None)


def _linear_part(total: Expr, t: Expr, y: Expr) -> Expr | None:
    line = sp.Add(*(term for term in total.args if not (term.diff(t).has(t, y) or term.diff(y).has(t, y))))
    return line if line.has(t) and line.has(y) else None


def by_ratio(desk: Desk) -> Derivation[Substitution]:
    t, y = desk.t, desk.y
    v = desk.new_unknown("v", "u", "w")
    right, left = (_along_ray(desk, v, sign) for sign in (1, -1))
    side: Literal["positive", "negative"] | None = None
    if any(maybe(right - left, {v: mp.mpf(ratio)}) for ratio in _RATIOS) or left.has(sp.I) or right.has(sp.I):
        side = "negative" if desk.near < 0 else "positive"
    rate = left if side == "negative" else right
    h = min(sp.expand(rate - v), factorised(rate - v), key=sp.count_ops)
    if rate.is_rational_function(v):
        h = factorised(h)
    elif h.is_Add and sp.denom(sp.together(h)).has(v) and any(not power.exp.is_Integer for power in h.atoms(sp.Pow)):
        # Over one denominator, the reciprocal shows the substitution that removes the root.
        h = sp.together(h)
    number, h = h.as_independent(v, as_Add=False)
    return _substituted(desk, _Change(v, y / t, v * t, rate, Factors(h, number / t), side))


def _along_ray(desk: Desk, v: Expr, sign: int) -> Expr:
    rate = desk.rate.xreplace({desk.t: sp.S(sign), desk.y: sign * v})
    return min(rate, factorised(rate), key=sp.count_ops)


def by_linear_substitution(desk: Desk) -> Derivation[Substitution]:
    line = linear_combination(desk)
    if line is None:
        raise NotElementary
    t, y = desk.t, desk.y
    v = desk.new_unknown("v", "u", "w")
    unknown = sp.expand((v - line.xreplace({y: sp.S.Zero})) / line.diff(y))
    rate = desk.rate.xreplace({t: sp.S.Zero, y: unknown.xreplace({t: sp.S.Zero})})
    h = line.diff(t) + line.diff(y) * rate
    h = factorised(h) if not h.is_polynomial(v) and h.is_rational_function(v) else _simplest(h)
    number, h = h.as_independent(v, as_Add=False)
    return _substituted(desk, _Change(v, line, unknown, rate, Factors(h, number)))


def _simplest(expr: Expr) -> Expr:
    forms = [expr, sp.expand(expr)]
    if expr.has(sp.tan, sp.sin, sp.cos):
        forms.append(sp.trigsimp(expr))
    return min(forms, key=sp.count_ops)


def _substituted(desk: Desk, change: _Change) -> Derivation[Substitution]:
    h, g, _ = change.factors
    if h == 0 or g == 0:
        change = change._replace(factors=Factors(sp.S.One, sp.S.Zero))
    separation = separate(desk, change.v, change.factors)
    steps = Substitution(
        meaning=desk.write(change.meaning),
        meaning_slope=desk.write(change.meaning.diff(desk.t) + change.meaning.diff(desk.y) * desk.slope),
        side=change.side,
        rate=desk.write(change.rate),
        new_rate=desk.write(h * g),
        separation=separation.steps,
    )
    rewritten = separation.steps.rewritten
    is_exponentiated = rewritten is not None and rewritten.scale is None
    family = _restored(desk, separation.family.changed({change.v: change.meaning}), is_exponentiated)
    if is_exponentiated and change.side:
        family = _with_roots_cleared(desk, family, 1 if change.side == "positive" else -1)
    careless = change.rate / (desk.t if change.meaning == desk.y / desk.t else 1)
    separated = Separated(separation.family, change.v, change.meaning, h * g, careless)
    slips = partial(_slips, desk, change, separation.family)
    return Derivation(steps, family, [Division(h, change.v, change.unknown)], slips, separated)


def _slips(desk: Desk, change: _Change, separated: Family) -> Mistaken:
    v, is_ratio = change.v, change.meaning == desk.y / desk.t
    found = {"unreturned": (separated.left.xreplace({v: desk.y}), separated.right)}
    left = quick_antiderivative(factorised(1 / change.rate), v) if change.rate != 0 else None
    if left is not None:
        in_new, right = relation_of(desk, v, left, absolute_log(desk.t) if is_ratio else desk.t)
        found["product_rule" if is_ratio else "chain_rule"] = (in_new.xreplace({v: change.meaning}), right)
    return found


def _restored(desk: Desk, family: Family, is_exponentiated: bool) -> Family:
    """The relation in t and y, cleared of the fractions that y/t leaves in it."""
    left, right, constant = family
    if is_exponentiated and left.is_rational_function(desk.t, desk.y):
        free, left = factorised(left).as_independent(desk.y, as_Add=False)
        _, in_time = free.as_independent(desk.t, as_Add=False)
        number = free / in_time
        return Family(left * number, right / in_time, constant)
    if is_exponentiated:
        return family
    apart = left.replace(sp.log, lambda argument: _log_of_quotient(desk, argument))
    in_time, in_both = sp.expand_mul(apart).as_independent(desk.y, as_Add=True)
    tidied = Family(in_both, right - in_time, constant)
    return min(tidied, family, key=lambda each: sp.count_ops(each.left - each.right))


def _with_roots_cleared(desk: Desk, family: Family, sign: int) -> Family:
    """sqrt(1 + y^2/t^2) as sqrt(t^2 + y^2)/|t|, and the relation multiplied by t, which has this `sign`."""
    t = desk.t
    roots = [power for power in family.left.atoms(sp.Pow) if power.exp == sp.S.Half and power.has(desk.y)]
    cleared = {root: sp.sqrt(sp.expand(root.base * t**2)) / (sign * t) for root in roots}
    left = sp.expand_mul(t * family.left.xreplace(cleared))
    if not roots or any(power.exp.is_negative for power in left.atoms(sp.Pow)):
        return family
    return Family(left, t * family.right, family.constant)


def _log_of_quotient(desk: Desk, argument: Expr) -> Expr:
    """ln|y/t| as ln|y| - ln|t|, whose second term may cancel."""
    inside = argument.args[0] if isinstance(argument, sp.Abs) else argument
    top, bottom = sp.fraction(sp.together(inside))
    base, power = bottom.as_base_exp()
    is_barred = isinstance(argument, sp.Abs)
    if base != desk.t or not (is_barred or power.is_even):
        return sp.log(argument)
    return (absolute_log(top) if is_barred else sp.log(top)) - power * absolute_log(base)
