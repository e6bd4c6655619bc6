"""How far an implicit solution goes: to a vertical tangent, a singular point or a pole, or else without end."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import Literal

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Undefined, maybe, mp
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.enclosure import is_clear_of_zero
from report_builder.mathematics.textbook.first_order.family import Separated
from report_builder.mathematics.textbook.first_order.interval import Ends, of_separated
from report_builder.mathematics.textbook.first_order.tracing import Reached, Tracer
from report_builder.mathematics.textbook.isolation import isolated
from report_builder.mathematics.textbook.validity import guards_of
from report_builder.mathematics.textbook.zeros import zeros_near

# None stands for an infinite end.
End = Expr | Literal["undetermined"] | None
UNDETERMINED: Literal["undetermined"] = "undetermined"

# Unless all its possible ends are known, a curve is followed to these distances from the start in turn.
_REACHES = (1, 4, 16, 100, 1e4)
# So many times the way from the start to t = 0 is just past it.
_PAST_ZERO = 1.01
# Rounding stalls the tracing short of an end, by up to this share of the distance from the start at a cusp.
_SHORTFALL = 1e-4
# There y is only as near as the square root of that.
_STATE_SHORTFALL = 1e-2
# A stall that is this near a place has the same printed digits.
_SAME_DECIMALS = 1e-9
# A located end is tried as a simple number that is this near.
_NEAR_SIMPLE = 1e-14


def in_sines(relation: Expr) -> Expr:
    """1/(1 + tan u) has no value at u = pi/2, where cos u/(cos u + sin u) has one."""
    if not relation.has(sp.tan):
        return relation
    terms = sp.Add.make_args(relation.replace(sp.tan, lambda angle: sp.sin(angle) / sp.cos(angle)))
    return sp.Add(*map(sp.together, terms))


class Curve:
    """The piece of relation = 0 through (time, state) that is the graph of a solution."""

    def __init__(self, desk: Desk, relation: Expr, time: Expr, state: Expr) -> None:
        self.t, self.y = desk.t, desk.y
        self.rate = desk.rate
        self.relation = in_sines(relation)
        self.time, self.state = time, state
        self.point = {self.t: time, self.y: state}

    def ends(self, separated: Separated | None) -> tuple[End, End]:
        """By algebra alone if the variables separate, as they stand or after a substitution."""
        if separated is None:
            return bounded(self._as_it_stands) or (self._traced(-1), self._traced(1))
        ends = bounded(lambda: self._after_substituting(separated, self.time, self.state))
        if ends is None:
            return self._traced(-1), self._traced(1)
        # y/t has no value at t = 0, which the curve may pass all the same.
        may_pass = self.t in guards_of(separated.meaning) and self.t not in self._guards
        low, high = (
            self._past_zero(separated, side) if may_pass and end == 0 else end
            for end, side in zip(ends, (-1, 1), strict=True)
        )
        return low, high

    def point_near(self, time: precise.Real) -> dict[Expr, precise.Real]:
        """The first that the tracing reaches at or past `time`, or else that at which it stalls."""
        reached = self._follow(float(time) - float(self.time))
        return {self.t: mp.mpf(reached.time), self.y: mp.mpf(reached.state)}

    def _as_it_stands(self) -> Ends | None:
        """A relation that is linear in t separates when it is solved for t."""
        t, relation = self.t, self.relation
        weight = relation.diff(t)
        if weight.has(self.y) and not weight.has(t) and maybe(weight.xreplace(self.point), {}):
            relation = t + relation.xreplace({t: sp.S.Zero}) / weight
        return of_separated(relation, guards_of(self.rate), t, self.y, self.time, self.state)

    def _after_substituting(self, separated: Separated, time: Expr, state: Expr) -> Ends | None:
        family, v, meaning, rate, _ = separated
        point = {self.t: time, v: meaning.xreplace({self.t: time, self.y: state})}
        left, right = (in_sines(without_bars(side, point)) for side in family[:2])
        constant = family._replace(left=left, right=right).level.xreplace(point)
        if maybe(point[v], {}) is None or maybe(constant, {}) is None:
            return None
        relation = left - right.xreplace({family.constant: constant})
        return of_separated(relation, [*guards_of(meaning), *guards_of(rate)], self.t, v, time, point[v])

    def _past_zero(self, separated: Separated, side: int) -> End:
        """The curves of a homogeneous equation are similar, so a point near this one shows whether it has an end."""
        end = self._traced(side)
        if end is not UNDETERMINED:
            return end
        reached = self._follow(-_PAST_ZERO * float(self.time))
        if reached.has_stalled or side * reached.time <= 0:
            return UNDETERMINED
        time, state = (sp.Rational(f"{each:.9g}") for each in (reached.time, reached.state))
        ends = bounded(lambda: self._after_substituting(separated, time, state))
        return None if ends and ends[side > 0] is None else UNDETERMINED

    @cached_property
    def _guards(self) -> list[Expr]:
        """The curve can end at a finite point only where one of these is zero."""
        upright = sp.numer(sp.together(self.relation.diff(self.y)))
        guards = [upright, *guards_of(self.rate), *guards_of(self.relation)]
        factors = {part for guard in guards for part in sp.Mul.make_args(sp.factor_terms(guard))}
        bases = {part.base if part.is_Pow and part.exp.is_positive else part for part in factors}
        return sorted((base for base in bases if base.free_symbols and not base.is_positive), key=str)

    @cached_property
    def _tracer(self) -> Tracer:
        return Tracer(self.relation, self._guards, self.t, self.y)

    def _traced(self, side: int) -> End:
        """An end is infinite only past the last place at which there could be one."""
        possible = self._all_possible_ends
        if possible is not None:
            farthest = max([0.0, *(side * float(end - self.time) for end in possible)])
            reached = self._follow(side * (1 + 2 * farthest))
            if reached.has_stalled:
                return self._nearest(possible, reached, side)
            return None if side * (reached.time - float(self.time)) > farthest else UNDETERMINED
        for reach in _REACHES:
            reached = self._follow(side * reach)
            if reached.has_stalled:
                return self._end_at(reached, side)
            if self._goes_on_from(reached.time, side):
                return None
        return UNDETERMINED

    def _follow(self, distance: float) -> Reached:
        return self._tracer.follow(float(self.time), float(self.state), float(self.time) + distance)

    def _end_at(self, stall: Reached, side: int) -> End:
        return self._nearest(bounded(lambda: list(self._ends_about(stall))) or [], stall, side)

    def _nearest(self, ends: list[Expr], reached: Reached, side: int) -> End:
        """Of the places that coincide with the stall, the one with the simplest formula."""
        gaps = {end: abs(float(end) - reached.time) for end in ends if side * float(end - self.time) > 0}
        near = [end for end, gap in gaps.items() if gap <= _SHORTFALL * abs(reached.time - float(self.time))]
        return min(near, key=lambda end: (gaps[end], end.has(sp.Float), sp.count_ops(end)), default=UNDETERMINED)

    @cached_property
    def _all_possible_ends(self) -> list[Expr] | None:
        """Those of an algebraic curve: where it meets the zeros of a guard, or its highest power of y drops out."""
        t, y = self.t, self.y
        curve = sp.numer(sp.together(self.relation))
        if not all(each.is_polynomial(t, y) for each in (curve, *self._guards)):
            return None
        if not all(sp.Poly(each, t, y).domain in (sp.ZZ, sp.QQ) for each in (curve, *self._guards)):
            return None
        conditions = [sp.LC(curve, y)]
        conditions += [sp.resultant(curve, guard, y) if guard.has(y) else guard for guard in self._guards]
        if any(sp.expand(condition) == 0 for condition in conditions):
            return None
        return bounded(lambda: [zero for each in conditions for zero in zeros_near(each, t, self.time, proved=True)])

    def _goes_on_from(self, time: float, side: int) -> bool:
        """Where the relation's slope in y keeps away from zero, it has exactly one root y at each t."""
        ranges = {self.t: (time, math.inf) if side > 0 else (-math.inf, time), self.y: (-math.inf, math.inf)}
        is_monotonic = is_clear_of_zero(self.relation.diff(self.y), ranges, even_in_the_limit=True)
        return is_monotonic and all(is_clear_of_zero(guard, ranges, even_in_the_limit=False) for guard in self._guards)

    def _ends_about(self, reached: Reached) -> Iterator[Expr]:
        """The places about a stall at which the curve meets the zeros of a guard, or may go to infinity."""
        t, y = self.t, self.y
        place = sp.Rational(reached.time)
        for guard in self._guards:
            if not guard.has(y):
                yield from zeros_near(guard, t, place)
            elif (meeting := self._meeting(guard, reached)) is not None:
                yield meeting
            with suppress(NotElementary):
                for state in isolated(guard, y, sp.S.Zero):
                    along = self.relation.xreplace({y: state})
                    yield from [] if along.has(sp.zoo, sp.nan) else zeros_near(along, t, place)
        if abs(reached.state) > abs(float(self.state)):
            yield from self._poles(place, sp.oo if reached.state > 0 else -sp.oo)

    def _poles(self, place: Expr, infinity: Expr) -> Iterator[Expr]:
        """As y runs off, the terms that grow must lose their weight, or those that are left must cancel."""
        weights: dict[Expr, Expr] = {}
        for term in sp.Add.make_args(sp.expand(self.relation, log=False)):
            weight, in_unknown = term.as_independent(self.y, as_Add=False)
            weights[in_unknown] = weights.get(in_unknown, 0) + weight
        if any(in_unknown.has(self.t) for in_unknown in weights):
            return
        limits = {in_unknown: sp.limit(in_unknown, self.y, infinity) for in_unknown in weights}
        conditions = [weights[each] for each, limit in limits.items() if limit.is_infinite]
        if not conditions and all(limit.is_Number or limit.is_comparable for limit in limits.values()):
            conditions = [sp.Add(*(weights[each] * limit for each, limit in limits.items()))]
        zeros = [zero for condition in conditions for zero in zeros_near(condition, self.t, place)]
        if len(conditions) == 1:
            yield from zeros
        else:
            # Another growing term may yet turn the curve back, too far out for floats. Then only decimals hold.
            is_at_stall = partial(math.isclose, float(place), rel_tol=_SAME_DECIMALS, abs_tol=_SAME_DECIMALS)
            yield from (sp.N(zero, mp.dps) for zero in zeros if is_at_stall(float(zero)))

    def _meeting(self, guard: Expr, reached: Reached) -> Expr | None:
        """By Newton's method in both variables."""
        t, y = self.t, self.y
        pair = sp.Matrix([self.relation, guard])
        slopes = pair.jacobian([t, y])

        def values(matrix: Expr, time: precise.Real, state: precise.Real) -> precise.DenseMatrix:
            at = {t: time, y: state}
            return mp.matrix([[precise.value(entry, at, raw=True) for entry in row] for row in matrix.tolist()])

        try:
            time, state = mp.findroot(
                lambda *at: list(values(pair, *at)), (reached.time, reached.state), J=lambda *at: values(slopes, *at)
            )
        except (Undefined, ZeroDivisionError, ValueError, TypeError):
            return None
        if abs(state - reached.state) > _STATE_SHORTFALL * (1 + abs(reached.state)):
            return None
        simple = precise.simple_numbers(float(time), _NEAR_SIMPLE)
        exact = (each for each in simple if abs(precise.value(each, {}) - time) < mp.sqrt(precise.CANCELLED))
        return next(exact, sp.Float(str(time), mp.dps))
