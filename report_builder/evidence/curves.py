"""Tests of a function's graph and of its limiting forms, in far more digits than were used to find them."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from report_builder.mathematics.precise import Real
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node

# A value computed in doubles must match to this share of the curve's size.
_MATCH = 1e-9
# Doubles round the argument too, which moves a jump or a pole by up to this share of the range.
_ROUNDING = 1e-12
# Each argument is the square of the last. The three most extreme at which a function has a value are used, since a
# tower of exponentials has none at the furthest.
LARGE = tuple(10 ** (40 / 2**halvings) for halvings in reversed(range(8)))
SMALL = tuple(1 / x for x in LARGE)
# From one to the next a gap must shrink to this share. One that closes as slowly as x^0.01 does.
_SHRINKS = 0.9
# An oscillation is sampled at so many multiples of an argument, by a ratio that suits no period.
_SWING_SAMPLES = 24
_SWING_RATIO = 1.731
# Swings that die away shrink far below this share between two such arguments, and others differ only by the sampling.
_FAIR_SHARE = 0.6
# A power is stated to nine decimals.
POWER_MATCH = 1e-7
# A vertical asymptote is approached to these shares of the largest argument.
_APPROACH = (1e-8, 1e-10, 1e-12)
# A peak stands alone if the samples fall for this many steps to each side of it.
_FLANK = 3
# Each round of a close-up keeps two of so many parts, and the rounds reach the last digit of a double.
_PARTS = 8
_CLOSE_UPS = 26
# So near an equilibrium only the leading term of a rate counts.
_DECADES = (1e-50, 1e-60, 1e-70)


class PreciseCurve:
    """An expression in one variable, with exact `parameters`."""

    def __init__(self, node: Node, variable: str, parameters: Mapping[str, Node]) -> None:
        self._function = compiled((node.replace(dict(parameters)),), (variable,), "precise")
        self._number = self._function.__globals__["mpf"]

    def __call__(self, x: Real) -> Real:
        """NaN where it has no real value."""
        try:
            value = self._function(self._number(x))[0]
        except (ArithmeticError, TypeError):
            return math.nan
        return math.nan if value.imag else value.real

    def passes_through(self, xs: Sequence[float], ys: Sequence[float]) -> bool:
        slack = _MATCH * max((abs(y) for y in ys if math.isfinite(y)), default=0)
        shift = _ROUNDING * (abs(xs[0]) + abs(xs[-1]))
        for x, y in zip(xs, ys, strict=True):
            if math.isfinite(y) and not abs(self(x) - y) <= slack and not self._jumps_past(x, y, shift, slack):
                return False
        return True

    def _jumps_past(self, x: float, y: float, shift: float, slack: float) -> bool:
        """Whether `y` is a value that rounding could give at a jump, at a pole or at the edge of the domain."""
        left, right = self(x - shift), self(x + shift)
        if math.isnan(left) or math.isnan(right):
            return True
        at_a_pole = abs(left - right) > abs(left) or abs(self(x)) > 2 * abs(left)
        return bool(at_a_pole or min(left, right) - slack <= y <= max(left, right) + slack)

    def is_unbounded_at(self, x: float, scale: float) -> bool:
        """Whether its size rises toward `x` from either side, by steps that do not die away."""
        for side in (-scale, scale):
            far, near, nearest = (abs(self(self._number(x) + side * share)) for share in _APPROACH)
            if near > far and nearest - near > _SHRINKS * (near - far):
                return True
        return False

    def has_no_other_asymptote(self, xs: Sequence[float], ys: Sequence[float], stated: Sequence[float]) -> bool:
        """Whether every peak of the samples that stands alone, with no stated asymptote beside it, has a top."""
        scale = max(abs(xs[0]), abs(xs[-1]))
        for index in range(_FLANK, len(xs) - _FLANK):
            low, high = xs[index - 1], xs[index + 1]
            sizes = [abs(y) for y in ys[index - _FLANK : index + _FLANK + 1]]
            flanks = [*pairwise(sizes[: _FLANK + 1]), *pairwise(sizes[::-1][: _FLANK + 1])]
            if all(outer < inner for outer, inner in flanks) and not any(low <= x <= high for x in stated):
                top = self._highest(low, high)
                if abs(self(top)) > 2 * sizes[_FLANK] and self.is_unbounded_at(top, scale):
                    return False
        return True

    def _highest(self, low: float, high: float) -> float:
        for _ in range(_CLOSE_UPS):
            part = (high - low) / _PARTS
            best = max((low + part * count for count in range(1, _PARTS)), key=lambda x: abs(self(x)))
            low, high = best - part, best + part
        return best

    def is_left_in_finite_time(self) -> bool:
        """As a rate: whether it is zero at zero, and on one side the times to cross each decade shrink toward it."""
        for side in (-1, 1):
            times = [side * x / (self(side * x) or math.nan) for x in _DECADES]
            if all(0 < later < _SHRINKS * earlier for earlier, later in pairwise(times)):
                return bool(self(0) == 0)
        return False

    def begins_like(self, leading_term: "PreciseCurve") -> bool:
        if all(leading_term(x) == 0 for x in SMALL):
            return self.tends_to(0, SMALL)
        return _closes_in([self(x) / leading_term(x) - 1 for x in self._furthest(SMALL)])

    def power(self) -> float | None:
        """The power of its variable of which it is a multiple, if there is one."""
        ratios = {x: self(x) / self(1) for x in (0.3, 7.0)} if self(1) else {}
        if not ratios or not all(0 < ratio < math.inf for ratio in map(float, ratios.values())):
            return None
        first, second = (math.log(ratio, x) for x, ratio in ratios.items())
        return first if abs(first - second) < POWER_MATCH else None

    def tends_to(self, limit: Real, arguments: Sequence[float]) -> bool:
        gaps = [self._largest_gap(limit, x) for x in self._furthest(arguments)]
        return _closes_in([gap / (abs(limit) or 1) for gap in gaps])

    def _largest_gap(self, limit: Real, x: float) -> Real:
        """Over a stretch, since a function that oscillates may be near its limit at one point by chance."""
        return max(abs(value - limit) for value in self._around(x))

    def has_trend(self, trend: str, arguments: Sequence[float]) -> bool:
        if trend == "undefined":
            return all(math.isnan(self(x)) for x in arguments[-2:])
        furthest = self._furthest(arguments)
        if not furthest:
            return False
        if trend == "oscillates":
            return self._keeps_swinging(furthest)
        if trend == "finite":
            grows = self._climbs(furthest, 1 if self(furthest[-1]) > 0 else -1)
            return not (grows or self._keeps_swinging(furthest))
        return self._climbs(furthest, 1 if trend == "infinity" else -1)

    def _climbs(self, arguments: Sequence[float], sign: int) -> bool:
        """Whether its rises do not die away. Even those of log(log(x)) stay the same as x is squared."""
        floors = [min(sign * value for value in self._around(x)) for x in arguments]
        earlier, later = (high - low for low, high in pairwise(floors))
        return bool(later > _MATCH * abs(floors[-1]) and later > _SHRINKS * earlier)

    def _keeps_swinging(self, arguments: Sequence[float]) -> bool:
        """Whether it turns back at the furthest arguments by no less than a fair share of what it did before."""
        nearer, furthest = (_retreat(self._around(x)) for x in arguments[-2:])
        # Swings through poles, as of tan, are of any size.
        return bool(furthest > _MATCH and furthest > _FAIR_SHARE * min(nearer, 1))

    def _around(self, x: float) -> list[Real]:
        """The values from `x` toward 1, over a stretch that stops well short of the argument before."""
        room = abs(math.log(x)) / 3 / math.log(_SWING_RATIO)
        count = min(math.ceil(room), _SWING_SAMPLES)
        return [self(x * _SWING_RATIO ** math.copysign(steps, 1 - x)) for steps in range(count)]

    def _furthest(self, arguments: Sequence[float]) -> list[float]:
        return [x for x in arguments if not math.isnan(self(x))][-3:]

    def reaches_half(self, limit: Real, x: Real) -> bool:
        return bool(abs(self(x) / limit - 0.5) < _MATCH)


def _retreat(values: list[Real]) -> Real:
    """The smaller of all the rises together and all the falls together."""
    changes = [later - earlier for earlier, later in pairwise(values)]
    return min(sum(change for change in changes if change > 0), -sum(change for change in changes if change < 0))


def _closes_in(gaps: list[Real]) -> bool:
    *_, nearer, nearest = map(abs, gaps)
    return bool(nearest < _MATCH or nearest < _SHRINKS * nearer)
