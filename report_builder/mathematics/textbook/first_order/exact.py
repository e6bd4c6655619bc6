"""Exact equations M dt + N dy = 0, and those that a factor in one variable makes exact."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import Untestable, vanishes
from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.mathematics.textbook.first_order.desk import Desk, exponential
from report_builder.mathematics.textbook.first_order.family import Derivation, Division, Family
from report_builder.mathematics.textbook.first_order.findings import Exact, Form, Multiplier


class Plan(NamedTuple):
    """Unless the form is exact already, a factor in `variable` makes it so, whose logarithm has this `slope`."""

    m: Expr
    n: Expr
    variable: Expr | None = None
    slope: Expr | None = None


def is_identically_zero(expr: Expr) -> bool:
    try:
        return vanishes(expr)
    except Untestable:
        return False


def plan_for(desk: Desk) -> Plan | None:
    t, y = desk.t, desk.y
    forms = _forms(desk)
    gaps = [derivative(m, y) - derivative(n, t) for m, n in forms]
    for (m, n), gap in zip(forms, gaps, strict=True):
        if is_identically_zero(gap):
            return Plan(m, n)
    for (m, n), gap in zip(forms, gaps, strict=True):
        for variable, other, slope in ((t, y, gap / n), (y, t, -gap / m)):
            if is_identically_zero(derivative(slope, other)):
                return Plan(m, n, variable, slope)
    return None


def _forms(desk: Desk) -> list[tuple[Expr, Expr]]:
    """As typed, except that y' = a/b reads -a dt + b dy = 0."""
    m, n = desk.form
    if n not in (1, -1):
        return [(m, n)]
    top, bottom = sp.fraction(sp.together(m / n))
    if bottom.is_number:
        return [(m, n)]
    cleared = (sp.expand_mul(top), sp.expand_mul(bottom))
    return [(m, n), cleared] if is_typed_as_form(desk) else [cleared]


def is_typed_as_form(desk: Desk) -> bool:
    (equation,) = desk.model.equations
    return equation.written is not None or equation.right.is_zero


def by_exactness(desk: Desk) -> Derivation[Exact]:
    plan = plan_for(desk)
    if plan is None:
        raise NotElementary
    t, y = desk.t, desk.y
    m, n = plan.m, plan.n
    multiplier = None
    # A potential may have no value on a constant solution, as arctan(t/y) has none at y = 0.
    constants = [factor for factor in sp.Mul.make_args(factorised(m)) if not factor.has(t) and factor.is_polynomial(y)]
    divisions = [Division(sp.Mul(*constants), y, y)]
    if plan.variable is not None:
        other = y if plan.variable == t else t
        exponent = desk.integral(_free_of(plan.slope, other), plan.variable, desk.near if other == y else sp.S.One)
        factor = exponential(exponent.value)
        multiplier = Multiplier(
            inexact=_tested(desk, m, n),
            exponent=exponent.working,
            exponential=desk.exponential_unless(factor, exponent.value),
            factor=desk.write(factor),
        )
        m, n = (_times(factor, part) for part in (m, n))
        divisions.append(Division(1 / factor, y, y))

    along_time = desk.integral(m, t)
    slope = sp.expand_mul(along_time.value.replace(sp.Abs, sp.Id).diff(y))
    missing = sp.S.Zero if is_identically_zero(n - slope) else _free_of(n - slope, t)
    rest = desk.integral(missing, y) if missing != 0 else None
    steps = Exact(
        multiplier=multiplier,
        form=_tested(desk, m, n),
        along_time=along_time.working,
        slope=desk.write(slope),
        rest=rest.working if rest else None,
    )
    potential = along_time.value + (rest.value if rest else 0)
    shared, _ = sp.expand_mul(along_time.value).as_independent(y, as_Add=True)
    twice = potential + sp.expand_mul(along_time.value) - shared
    slips = {"counted_twice": (twice, desk.constant), "no_function": (along_time.value, desk.constant)}
    return Derivation(steps, Family(potential, desk.constant, desk.constant), divisions, lambda: slips)


def _tested(desk: Desk, m: Expr, n: Expr) -> Form:
    by_unknown, by_time = (_shortest(slope) for slope in (m.diff(desk.y), n.diff(desk.t)))
    if is_identically_zero(by_unknown - by_time):
        by_unknown = by_time = min(by_unknown, by_time, key=sp.count_ops)
    return Form(m=desk.write(m), n=desk.write(n), m_by_unknown=desk.write(by_unknown), n_by_time=desk.write(by_time))


def _shortest(expr: Expr) -> Expr:
    expanded = sp.expand_mul(expr)
    return expanded if expr.is_polynomial() else min(expanded, factorised(expr), key=sp.count_ops)


def _times(factor: Expr, part: Expr) -> Expr:
    product = sp.powsimp(sp.expand_mul(factor * part))
    if product.has(sp.sec, sp.csc, sp.tan, sp.cot):
        return min(product, sp.trigsimp(product), key=sp.count_ops)
    return _shortest(product) if any(power.base.is_Add for power in product.atoms(sp.Pow)) else product


def _free_of(expr: Expr, variable: Expr) -> Expr:
    """An expression that is known not to depend on `variable`, written without it."""
    for rewrite in (sp.expand, factorised, sp.simplify):
        plain = rewrite(expr)
        if not plain.has(variable):
            return min(plain, factorised(plain), key=sp.count_ops)
    raise NotElementary
