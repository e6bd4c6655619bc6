"""A first-order general solution: its branches miss no point of its relation, and no solution is lost unannounced."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import sympy as sp

from report_builder.evidence.constants import scanned_zeros
from report_builder.evidence.textbook.first_order.reading import Reading, agree
from report_builder.mathematics import precise
from report_builder.mathematics.field import Field
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import General
from report_builder.mathematics.textbook.first_order.findings import (
    Aside,
    FirstOrderWorking,
    Separation,
    Substitution,
)

# Unremarkable values of the unknown, on both sides of 0, of 1 and of a period...
_STATES = (0.37, -0.37, 1.3, -1.3, 2.9, -2.9, 7.7, -7.7)
# ...and further ones, at which to look for a branch that none of those is on.
_FAR_STATES = (47.0, -47.0, 0.013, -0.013, 2300.0, -2300.0, 1.7e6, -1.7e6)
# A point tells nothing if a move of the unknown by this share is lost among the larger terms of the relation.
_MOVE = mp.mpf(10) ** -8
# A zero that the scan finds is one of those listed if it agrees to this share, which allows for a triple root.
_SAME_ZERO = 1e-4
# Beyond this, a zero in floats is too coarse to be told from its neighbours a period away.
_FARTHEST_PERIODIC = 100
# The scan misses zeros at which the rate only touches the axis, so a solution is also tried this much higher.
_MANY_PERIODS = 132 * sp.pi


def branches_hold(read: Reading, working: FirstOrderWorking) -> bool:
    branches = list(map(read.value, working.branches))
    period = read.value(working.period) if working.period else None
    if period is not None and not (branches and read.same(read.left.xreplace({read.y: read.y + period}), read.left)):
        return False
    is_complete = not branches or all(_is_on_one(read, branches, period, *point) for point in _points(read, _STATES))
    return is_complete and all(_meets_relation(read, branch) for branch in branches)


def _points(read: Reading, states: tuple[float, ...]) -> Iterator[tuple[Real, Real, Real]]:
    """Times and states at which the equation has a meaning, each with the constant of the solution through it."""
    for state, time in product(map(mp.mpf, states), read.some_times()):
        constant, moved = (read.at_point(read.level, time, each) for each in (state, state * (1 + _MOVE)))
        if None not in (constant, moved, read.at_point(read.rate, time, state)) and not agree(constant, moved):
            yield time, state, constant


def _is_on_one(read: Reading, branches: list[Expr], period: Expr | None, time: Real, state: Real, level: Real) -> bool:
    values = [maybe(branch, {read.t: time, read.constant: level}) for branch in branches]
    step = None if period is None else maybe(period, {})
    shifted = [
        value + step * mp.nint((state - value) / step) if step else value for value in values if value is not None
    ]
    return any(agree(value, state) for value in shifted)


def _meets_relation(read: Reading, branch: Expr) -> bool:
    """Somewhere. That is enough for a formula, and a square need not do so everywhere."""
    for time, _, constant in _points(read, _STATES + _FAR_STATES):
        value = maybe(branch, {read.t: time, read.constant: constant})
        again = None if value is None else read.at_point(read.level, time, value)
        if again is not None and agree(again, constant):
            return True
    return False


def general_holds(read: Reading, working: FirstOrderWorking, general: General) -> bool:
    """Whether the answer says what the working found."""
    is_plain = len(working.branches) == 1 and not working.period and not any(each.reachable for each in working.asides)
    if (general.implicit is None) != is_plain or general.constants != [read.constant.name]:
        return False
    lost = [aside.solution for aside in working.asides if aside.constant is None]
    if len(lost) != len(general.lost) or [list(each) for each in general.branches] != [[read.y.name]] * len(
        working.branches
    ):
        return False
    pairs = [*zip(lost, general.lost, strict=True)]
    pairs += [(ours, theirs[read.y.name]) for ours, theirs in zip(working.branches, general.branches, strict=True)]
    if general.implicit:
        pairs += [(working.relation.left, general.implicit.left), (working.relation.right, general.implicit.right)]
    return all(read.same(read.value(ours), read.value(theirs)) for ours, theirs in pairs)


def asides_hold(read: Reading, working: FirstOrderWorking) -> bool:
    return all(_aside_holds(read, aside) for aside in working.asides) and _none_is_missing(read, working)


def _solves_as_typed(read: Reading, solution: Expr) -> bool:
    values = []
    for time in read.some_times():
        point = {read.t: time, read.y: read.at(solution, time), read.slope: read.at(solution.diff(read.t), time)}
        values.append(maybe(read.residuals[0], point))
    return 0 in values and not any(values)


def _levels_along(read: Reading, solution: Expr) -> list[Real]:
    levels = [read.at_point(read.level, time, read.at(solution, time)) for time in read.some_times()]
    return [level for level in levels if level is not None]


def _aside_holds(read: Reading, aside: Aside) -> bool:
    solution = read.value(aside.solution)
    copies = [solution, solution + read.value(aside.period)] if aside.period else [solution]
    if not all(_solves_as_typed(read, copy) for copy in copies):
        return False
    if not aside.period and _solves_as_typed(read, solution + _MANY_PERIODS):
        return False
    levels = _levels_along(read, solution)
    if aside.constant is not None:
        constant = maybe(read.value(aside.constant), {})
        return bool(levels) and not aside.reachable and all(agree(level, constant) for level in levels)
    varies = not all(agree(level, levels[0]) for level in levels)
    return aside.reachable == varies and (varies or not levels)


def _none_is_missing(read: Reading, working: FirstOrderWorking) -> bool:
    """A scan looks for the constant solutions of the equation that was separated, or else of the one that was given."""
    steps, model = working.steps, read.model
    meaning = read.y
    if isinstance(steps, Substitution):
        meaning = read.value(steps.meaning)
        model = replace(model, variables=(steps.separation.unknown,), rates=(steps.new_rate,), equations=())
    field = Field(model)
    times = [float(time) for time in read.some_times() if _is_defined_at(read, time)][:2]
    must_list_all = isinstance(steps, Separation | Substitution)
    for zero in scanned_zeros(field, times) if times else []:
        if any(_is_listed(read, aside, meaning, zero, times[0]) for aside in working.asides):
            continue
        if not _has_meaning_at(read, meaning, zero, times[0]):
            continue
        if must_list_all or not _levels_along(read, sp.Rational(zero)):
            return False
    return True


def _has_meaning_at(read: Reading, unknown: Expr, zero: float, time: float) -> bool:
    """As it was typed: (1 + 2/y) y' = 1 has none at y = 0, although its rate is zero there."""
    state = read.at((sp.Rational(zero) - unknown.xreplace({read.y: sp.S.Zero})) / unknown.diff(read.y), time)
    return maybe(read.residuals[0], {read.t: mp.mpf(time), read.y: state, read.slope: mp.zero}) is not None


def _is_defined_at(read: Reading, time: Real) -> bool:
    return any(read.at_point(read.rate, time, mp.mpf(state)) for state in _STATES + _FAR_STATES)


def _is_listed(read: Reading, aside: Aside, meaning: Expr, zero: float, time: float) -> bool:
    solution = read.value(aside.solution)
    at = {read.t: mp.mpf(time)}
    listed = float(precise.value(meaning.xreplace({read.y: solution}), at))
    if aside.period:
        if abs(zero) > _FARTHEST_PERIODIC:
            return True
        step = float(precise.value(meaning.xreplace({read.y: solution + read.value(aside.period)}), at)) - listed
        listed += step * round((zero - listed) / step)
    return abs(zero - listed) <= _SAME_ZERO * max(abs(listed), _SAME_ZERO)
