"""From the relation that a method ends in to the general solution: its branches, and what it sets aside."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.family import Division, Family
from report_builder.mathematics.textbook.isolation import is_periodic_in
from report_builder.mathematics.textbook.zeros import zeros_in_symbols, zeros_near

# Unremarkable distances from the place at which the equation is solved, and unremarkable values of the unknown.
_OFFSETS = (0.0137, -0.0193, 0.71, -0.83)
_STATES = tuple(sign * size for size in (0.37, 1.3, 2.9, 47.0, 0.013, 2300.0, 1.7e6) for sign in (1, -1))


class SetAside(NamedTuple):
    """`constant` is None if the solution is lost. It is `reachable` if the relation has a value on it all the same."""

    solution: Expr
    period: Expr | None
    constant: Expr | None
    reachable: bool


def times_near(desk: Desk, side: str | None = None) -> list[Real]:
    """With a `side` of zero, only those on it."""
    times = [precise.value(desk.near, {}) + offset for offset in _OFFSETS]
    return [time for time in times if side is None or (time > 0) == (side == "positive")]


def branches_of(desk: Desk, family: Family) -> tuple[list[Expr], Expr | None]:
    """Formulas that between them give every solution of the relation, and any period by which they repeat."""
    period = None
    if is_periodic_in(family.left, desk.y):
        period = _period_of_tangent(family.left, desk.y)
        if period is None:
            return [], None
    branches = [branch for branch in family.solved_for(desk.y) if _is_real_somewhere(desk, family, branch)]
    return branches, period if branches else None


def _period_of_tangent(left: Expr, y: Expr) -> Expr | None:
    """Arcsines and arccosines miss half of the solutions, even with a period added."""
    if not isinstance(left, sp.tan):
        return None
    slope = left.args[0].diff(y)
    return sp.pi / abs(slope) if slope.is_number else None


def _is_real_somewhere(desk: Desk, family: Family, branch: Expr) -> bool:
    level, branch = family.level.xreplace(desk.values), branch.xreplace(desk.values)
    for state, time in product(_STATES, times_near(desk)):
        constant = maybe(level, {desk.t: time, desk.y: mp.mpf(state)})
        value = None if constant is None else maybe(branch, {desk.t: time, desk.constant: constant})
        again = None if value is None else maybe(level, {desk.t: time, desk.y: value})
        if constant is not None and again is not None and precise.total([again, -constant]) == 0:
            return True
    return False


def set_aside(desk: Desk, family: Family, divisions: list[Division], side: str | None) -> list[SetAside]:
    """In increasing order. A factor common to both terms of the equation was divided out before any method began."""
    _, n = desk.form
    _, common = factorised(n).as_independent(desk.y, as_Add=False)
    in_unknown = sp.Mul(*(factor for factor in sp.Mul.make_args(common) if not factor.has(desk.t)))
    found: dict[float, SetAside] = {}
    for division in [*divisions, Division(in_unknown, desk.y, desk.y)]:
        for solution, period in _zeros(desk, division):
            if _solves(desk, solution):
                place = float(precise.value(solution.xreplace(desk.values), {desk.t: mp.one}))
                found.setdefault(place, _judged(desk, family, solution, period, side))
    return [found[place] for place in sorted(found)]


def _zeros(desk: Desk, division: Division) -> Iterator[tuple[Expr, Expr | None]]:
    divisor, variable, unknown = division
    for factor in sp.Mul.make_args(divisor):
        if not factor.has(variable):
            continue
        if is_periodic_in(factor, variable):
            zeros, period = _periodic_zeros(factor, variable)
            step = sp.Abs(unknown.diff(variable)) if unknown.diff(variable).is_number else unknown.diff(variable)
            yield from ((unknown.xreplace({variable: zero}), period * step) for zero in zeros)
        elif factor.free_symbols == {variable}:
            zeros = zeros_near(factor, variable, sp.S.Zero)
            if any(zero.is_Float for zero in zeros):
                raise NotElementary
            yield from ((unknown.xreplace({variable: zero}), None) for zero in zeros)
        else:
            values = {symbol: precise.value(value, {}) for symbol, value in desk.values.items()}
            zeros = zeros_in_symbols(factor, variable, values)
            yield from ((unknown.xreplace({variable: zero}), None) for zero in zeros)


def _periodic_zeros(factor: Expr, variable: Expr) -> tuple[list[Expr], Expr]:
    """Those of one period from zero on, with that period halved if they are evenly spaced."""
    period = sp.periodicity(factor, variable) if factor.free_symbols == {variable} else None
    if not period:
        raise NotElementary
    zeros = sorted({zero for zero in zeros_near(factor, variable, sp.S.Zero) if 0 <= zero < period}, key=float)
    if len(zeros) == 2 and 2 * (zeros[1] - zeros[0]) == period:
        return zeros[:1], period / 2
    return zeros, period


def _solves(desk: Desk, solution: Expr) -> bool:
    """The equation as it was typed, wherever that has a value."""
    m, n = desk.form
    residual = (m + n * solution.diff(desk.t)).xreplace(desk.values)
    values = []
    for time in times_near(desk):
        point = {desk.t: time, desk.y: maybe(solution.xreplace(desk.values), {desk.t: time})}
        if maybe(n.xreplace(desk.values), point) is not None:
            values.append(maybe(residual, point))
    return values[:1] == [0] or values[:2] == [None, 0]


def _judged(desk: Desk, family: Family, solution: Expr, period: Expr | None, side: str | None) -> SetAside:
    along = family.level.xreplace({desk.y: solution})
    in_numbers = along.xreplace(desk.values)
    values = [value for time in times_near(desk, side) if (value := maybe(in_numbers, {desk.t: time})) is not None]
    if not values:
        return SetAside(solution, period, None, reachable=False)
    if any(precise.total([value, -values[0]]) for value in values):
        return SetAside(solution, period, None, reachable=True)
    constant = sp.S.Zero if values[0] == 0 else sp.simplify(without_bars(along, {desk.t: desk.near}) if side else along)
    return SetAside(solution, period, constant, reachable=False)
