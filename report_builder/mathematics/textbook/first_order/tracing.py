"""A level curve followed in floats, for as long as it is the graph of a function."""

import math
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import ConstantPower, Expr

# Steps start at this share of the scale and grow by this factor, which is too slow to leap a zero that a guard only
# touches. They are never longer than this share of the distance from the start, plus one.
_FIRST_STEP = 1e-7
_GROWTH = 1.5
_LONGEST_STEP = 0.05
# A step is refused if a guard changes by more than this factor, or if the tangent misses by this share of the step.
_MOST_CHANGE = 2.0
_MOST_BEND = 0.05
# The curve has stalled when a step of this share of the scale is refused.
_SHORTEST_STEP = 1e-13
_MOST_STEPS = 4000
_NEWTON_ROUNDS = 8
_SETTLED = 1e-10


class Reached(NamedTuple):
    time: float
    state: float
    has_stalled: bool


class Tracer:
    """For relation = 0, which may break down only where y is infinite or one of the `guards` is zero."""

    def __init__(self, relation: Expr, guards: list[Expr], t: Expr, y: Expr) -> None:
        parts = [relation, relation.diff(t), relation.diff(y), *guards]
        plain = [part.replace(ConstantPower, lambda base, power: base.evalf() ** power) for part in parts]
        self._values = sp.lambdify((t, y), plain, "math")

    def follow(self, time: float, state: float, until: float) -> Reached:
        start, side = time, math.copysign(1, until - time)
        step = _FIRST_STEP * (abs(time) or 1)
        for _ in range(_MOST_STEPS):
            if side * (time - until) >= 0:
                break
            if step < _SHORTEST_STEP * max(abs(time), abs(start), abs(time - start), _FIRST_STEP):
                return Reached(time, state, has_stalled=True)
            moved = self._stepped(time, state, side * step)
            if moved is None:
                step /= 2
            else:
                time, state = time + side * step, moved
                step = min(_GROWTH * step, _LONGEST_STEP * (1 + abs(time - start)))
        return Reached(time, state, has_stalled=False)

    def _stepped(self, time: float, state: float, step: float) -> float | None:
        try:
            _, by_time, *before = self._values(time, state)
            guess = state - step * by_time / before[0]
            length = math.hypot(step, guess - state)
            moved = self._corrected(time + step, guess, length)
            if moved is None or abs(moved - guess) > _MOST_BEND * length:
                return None
            _, _, *after = self._values(time + step, moved)
            is_gentle = all(1 / _MOST_CHANGE < new / old < _MOST_CHANGE for old, new in zip(before, after, strict=True))
        except (ArithmeticError, ValueError, TypeError):
            # Outside the relation's domain, where a power may also turn out complex.
            return None
        return moved if is_gentle else None

    def _corrected(self, time: float, state: float, length: float) -> float | None:
        for _ in range(_NEWTON_ROUNDS):
            gap, _, by_unknown, *_ = self._values(time, state)
            correction = gap / by_unknown
            state -= correction
            if abs(correction) <= _SETTLED * abs(state) + _MOST_BEND**3 * min(length, abs(state) or length):
                return state
        return None
