"""How far the solution through a point goes: to the nearest place on each side at which it or the equation fails."""

from collections.abc import Callable, Iterable

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.findings import Validity
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.simplest import simplest_number, under_one_root
from report_builder.mathematics.textbook.validity import guards_of
from report_builder.mathematics.textbook.zeros import zeros_near
from report_builder.model.expressions.tree import Node, number

# None stands for an infinite end.
Ends = tuple[Expr | None, Expr | None]

# A formula is tried this far past a doubtful place, as a share of its distance from the start.
_JUST_PAST = mp.mpf(10) ** -9
# Two slopes that differ by less than this share are the same, and beside a solution so much larger they tell nothing.
_SAME_SLOPE = mp.mpf(10) ** -20
# A formula is confirmed at these shares of the way to each end, or to this distance if there is none.
_SHARES = (0.0011, 0.013, 0.037, 0.11, 0.23, 0.47, 0.71, 0.97)
_REACH = 30


def validity_of(desk: Desk, ends: Ends) -> Validity:
    low, high = (None if end is None else written_end(desk, end) for end in ends)
    return Validity(low=low, high=high)


def written_end(desk: Desk, end: Expr) -> Node:
    return number(float(end)) if end.has(sp.Float) else desk.write(under_one_root(simplest_number(end)))


def fails_at(desk: Desk, formula: Expr, slope: Expr, point: dict[Expr, Real]) -> bool | None:
    """Whether a formula with this `slope` is plainly no solution there. None where that cannot be told."""
    state, claimed = maybe(formula, point), maybe(slope, point)
    rate = None if state is None else maybe(desk.rate, {desk.t: point[desk.t], desk.y: state})
    if state is None or claimed is None or rate is None:
        return None
    size = abs(claimed) + abs(rate)
    return None if size <= _SAME_SLOPE * abs(state) else bool(abs(claimed - rate) > _SAME_SLOPE * size)


def confirm(desk: Desk, formula: Expr, time: Expr, ends: Ends) -> None:
    """An end may have been missed, and then no answer is better than a wrong one."""
    start, slope = precise.value(time, {}), formula.diff(desk.t)
    for end, side in zip(ends, (-1, 1), strict=True):
        reach = side * _REACH if end is None else precise.value(end, {}) - start
        if any(fails_at(desk, formula, slope, {desk.t: start + share * reach}) for share in _SHARES):
            raise NotElementary


def of_real_values(desk: Desk, expr: Expr) -> Ends:
    """Where the roots and logarithms of t alone have values, about the place at which the equation is solved."""
    insides = [power.base for power in expr.atoms(sp.Pow) if not power.exp.is_Integer]
    insides += [logarithm.args[0] for logarithm in expr.atoms(sp.log)]
    guards = [inside for inside in insides if inside.free_symbols == {desk.t} and not inside.has(sp.Abs)]
    return _nearest(_all_zeros(guards, desk.t, desk.near), desk.near)


def of_formula(desk: Desk, formula: Expr, time: Expr, meetings: Iterable[Expr] = ()) -> Ends:
    """Each of the `meetings` is zero where the formula touches a solution that was set aside."""
    t = desk.t
    guards = [*meetings, *guards_of(formula), *(guard.xreplace({desk.y: formula}) for guard in guards_of(desk.rate))]
    start = precise.value(time, {})

    def holds_at(place: Real) -> bool:
        state, slope = (maybe(each, {t: place}) for each in (formula, formula.diff(t)))
        rate = None if state is None else maybe(desk.rate, {t: place, desk.y: state})
        return slope is not None and rate is not None and precise.total([slope, -rate]) == 0

    def is_end(place: Real) -> bool:
        """It is none where y only touches zero under a root, as t^4/16 does for y' = t sqrt(y)."""
        return not (holds_at(place) and holds_at(place + _JUST_PAST * (place - start)))

    return _nearest(_all_zeros(guards, t, time), time, is_end)


def nearest_zeros(expr: Expr, t: Expr, time: Expr) -> Ends:
    return _nearest(_all_zeros([expr], t, time), time)


def of_separated(relation: Expr, guards: Iterable[Expr], t: Expr, y: Expr, time: Expr, state: Expr) -> Ends | None:
    """For relation = 0, up to any zero of the equation's `guards`. None unless it is a function of y plus one of t."""
    in_time, in_unknown = sp.expand_mul(relation).as_independent(y, as_Add=True)
    if in_unknown.has(t):
        return None
    # The solution lasts until y is driven to an end of the stretch on which its side of the relation is monotonic.
    slope = in_unknown.diff(y)
    factors = [factor for guard in guards for factor in sp.Mul.make_args(guard)]
    walls, breaks = ([factor for factor in factors if not factor.has(other)] for other in (t, y))
    turns = _all_zeros([sp.numer(sp.together(slope)), *walls, *guards_of(slope), *guards_of(in_unknown)], y, state)
    low, high = _nearest(turns, state)
    levels = [_limit(in_unknown, y, low, -sp.oo, "+"), _limit(in_unknown, y, high, sp.oo, "-")]
    reached = [in_time + level for level in levels if level.is_finite]
    return _nearest(_all_zeros([*reached, *breaks, *guards_of(in_time)], t, time), time)


def _limit(expr: Expr, y: Expr, end: Expr | None, infinity: Expr, side: str) -> Expr:
    if end is not None and maybe(expr, {y: precise.value(end, {})}) is not None:
        return expr.xreplace({y: end})
    if end is None and expr.is_polynomial(y):
        return infinity
    limit = sp.limit(expr, y, infinity) if end is None else sp.limit(expr, y, end, side)
    if limit.has(sp.AccumBounds, sp.Limit, sp.nan):
        raise NotElementary
    return limit


def _all_zeros(guards: Iterable[Expr], variable: Expr, place: Expr) -> list[Expr]:
    """A common factor is taken out first, so that 8t^3 - 3t^3 ln t has an exact zero."""
    products = {sp.factor_terms(guard) if guard.has(sp.log) else guard for guard in guards}
    return [zero for guard in sorted(products, key=str) for zero in zeros_near(guard, variable, place)]


def _nearest(points: list[Expr], place: Expr, is_end: Callable[[Real], bool] = lambda place: True) -> Ends:
    """Of points that coincide, the one with the simplest formula."""
    here = precise.value(place, {})
    values = {point: precise.value(point, {}) for point in points}
    by_distance = sorted(values, key=lambda p: (abs(float(values[p] - here)), p.has(sp.Float), sp.count_ops(p)))
    below = (point for point in by_distance if precise.total([values[point], -here]) < 0 and is_end(values[point]))
    above = (point for point in by_distance if precise.total([values[point], -here]) > 0 and is_end(values[point]))
    return next(below, None), next(above, None)
