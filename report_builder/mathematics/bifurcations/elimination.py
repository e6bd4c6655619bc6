"""Solves for the parameter first, where a transcendental rate has a factor that is linear in it.

Two factors that vanish together make a multiple root, on which Newton's method crawls. With the parameter gone,
one unknown fewer is left, and a scan finds such a root at once.
"""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import mp
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.zero_sets import Box, Zero, Zeros
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch

# Candidates that agree to this many digits are one zero, reached in two ways.
_SAME_DIGITS = 25


class _Split(NamedTuple):
    """The equation at `position` is `rest` * (`slope` * p + `offset`)."""

    position: int
    rest: Expr
    slope: Expr
    offset: Expr


def zeros_with_parameter(rates: list[Expr], test: Expr, unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros:
    """Where the rates and `test` vanish. The last unknown is the parameter."""
    *variables, p = unknowns
    split = _split(rates, unknowns)
    if split is None:
        return real_zeros([*rates, test], unknowns, box, divisors)

    others = [*rates[: split.position], *rates[split.position + 1 :], test]
    cases = [case for case in ([split.rest], [split.slope, split.offset]) if not _is_never_zero(case[0])]
    parts = [real_zeros([*vanishing, *others], unknowns, box, divisors) for vanishing in cases]
    formula = -split.offset / split.slope
    reduced = [equation.subs(p, formula) for equation in others]
    state_box = {variable: box[variable] for variable in variables if variable in box}
    solved = real_zeros(reduced, variables, state_box, [split.slope, *(term.subs(p, formula) for term in divisors)])
    lifted = [_lifted(zero, p, formula) for zero in solved.points]

    distinct: dict[tuple[str, ...], Zero] = {}
    for zero in [*(zero for part in parts for zero in part.points), *lifted]:
        if zero.inside(box):
            distinct.setdefault(tuple(mp.nstr(zero.at[unknown], _SAME_DIGITS) for unknown in unknowns), zero)
    points = sorted(distinct.values(), key=lambda zero: [float(zero.at[unknown]) for unknown in unknowns])
    return Zeros(points, [family for part in (*parts, solved) for family in part.families])


def _lifted(zero: Zero, p: Expr, formula: Expr) -> Zero:
    """With the parameter's value, which is exact if the coordinates that it depends on are."""
    in_numbers = formula.subs(zero.exact)
    exact = {p: in_numbers} if in_numbers.is_number and in_numbers.is_real else {}
    return Zero(zero.at | {p: precise.value(formula, zero.at)}, zero.exact | exact)


def _is_never_zero(factor: Expr) -> bool:
    return bool(factor.is_number and factor != 0)


def _split(rates: list[Expr], unknowns: list[Expr]) -> _Split | None:
    *variables, p = unknowns
    # A variable that is its own rate, as a velocity is, is zero at every equilibrium.
    resting = {rate: 0 for rate in rates if rate in variables}
    for position, rate in enumerate(rates):
        if rate.is_rational_function(*unknowns) or rate.has(Switch, Floor):
            continue
        factors = sp.Mul.make_args(sp.factor_terms(rate.subs(resting)))
        for factor in factors:
            slope = factor.diff(p)
            rest = sp.Mul(*(other for other in factors if other is not factor))
            is_product = slope.has(*variables) and rest.has(*variables)
            is_whole_rate = len(variables) == 1 and factor.has(*variables)
            if slope != 0 and not slope.has(p) and (is_product or is_whole_rate):
                return _Split(position, rest, slope, factor.subs(p, 0))
    return None
