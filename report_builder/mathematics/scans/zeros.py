"""The zeros of a function from its samples: where it changes sign, and where it turns back near zero."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from scipy.optimize import brentq

from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.scans.findings import MOST_SEARCHES, TIED, Curve, crests
from report_builder.mathematics.scans.jumps import narrowed
from report_builder.mathematics.scans.summits import Climb

# A zero is refined to this share of its cell.
_REFINED = 1e-13
_MOST_ITERATIONS = 200
# The function must be clear of zero at one of these distances, as shares of the zero's size or else of the range.
_DISTANCES = (1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
# Around a place that has no value, a cell is searched again from this share of its width away.
_AROUND_A_HOLE = 1e-4


class _Hole(Exception):
    """The function has no value at the place that this carries."""


@dataclass
class Zeros:
    """`placed` has the nearest places beside each zero at which the function is not zero.

    At the `blurred` places it cannot be told from zero, nor nearby. Across the `breaks` it changes sign with no zero.
    """

    placed: dict[float, list[float]] = field(default_factory=dict)
    blurred: list[float] = field(default_factory=list)
    breaks: list[Interval] = field(default_factory=list)


def zeros_of(gap: Curve, is_confirmed: Callable[[float], bool], places: Sequence[float]) -> Zeros:
    return _Search(gap, is_confirmed, places).run()


@dataclass
class _Search:
    gap: Curve
    is_confirmed: Callable[[float], bool]
    places: Sequence[float]
    found: Zeros = field(default_factory=Zeros)

    def run(self) -> Zeros:
        is_zero = [False, *(self.gap(place) == 0 for place in self.places), False]
        for position, place in enumerate(self.places, 1):
            if is_zero[position] and (is_zero[position - 1] or is_zero[position + 1]):
                self.found.blurred.append(place)
            elif is_zero[position]:
                self._place(place)
        beside_zeros = [place for pair in self.found.placed.values() for place in pair]
        for low, high in pairwise(sorted({*self.places, *beside_zeros, *self._turns(1), *self._turns(-1)})):
            self._cross(low, high)
        return self.found

    def _turns(self, sign: int) -> list[float]:
        """Follows each approach to zero from one side. Returns the places at which it has got across."""
        climb = Climb(lambda place: -sign * self.gap(place), self.is_confirmed, self.places)
        heights = list(map(climb.height, self.places))
        across = []
        for first, last in [run for run in crests(heights) if heights[run[0]] < 0][:MOST_SEARCHES]:
            turn = climb.from_crest(first, last)
            height = climb.height(turn.at)
            size = max(abs(each) for each in heights[max(first - 1, 0) : last + 2] if math.isfinite(each))
            tolerance = {"smooth": TIED, "sharp": AGREEMENT, "edge": AGREEMENT}.get(turn.shape, 0)
            if abs(height) <= tolerance * size:
                self._place(turn.at)
            elif height > 0:
                across.append(turn.at)
        return across

    def _cross(self, low: float, high: float, may_split: bool = True) -> None:
        if not self.gap(low) * math.copysign(1, self.gap(high)) < 0 or not abs(self.gap(high)) > 0:
            return
        try:
            zero = float(
                brentq(self._defined, low, high, xtol=_REFINED * (high - low) + TINY, maxiter=_MOST_ITERATIONS)
            )
        except _Hole as hole:
            self._around(low, hole.args[0], high, may_split)
            return
        if abs(self.gap(zero)) <= AGREEMENT * max(abs(self.gap(low)), abs(self.gap(high))):
            self._place(zero)
        else:
            self._break(low, zero, high)

    def _defined(self, place: float) -> float:
        if math.isnan(gap := self.gap(place)):
            raise _Hole(place)
        return gap

    def _around(self, low: float, hole: float, high: float, may_split: bool) -> None:
        before, after = (hole + side * _AROUND_A_HOLE * (high - low) for side in (-1, 1))
        if not (may_split and low < before and after < high and math.isfinite(self.gap(before) + self.gap(after))):
            self.found.breaks.append((low, high))
            return
        self._cross(low, before, may_split=False)
        self._cross(after, high, may_split=False)
        if self.gap(before) * self.gap(after) < 0:
            self._break(low, hole, high)

    def _break(self, low: float, place: float, high: float) -> None:
        def side(value: float) -> float:
            return math.copysign(1, self.gap(value)) if math.isfinite(self.gap(value)) else math.nan

        reach = _AROUND_A_HOLE * (high - low)
        near = (max(low, place - reach), min(high, place + reach))
        is_across = side(near[0]) * side(near[1]) < 0 and all(map(self.is_confirmed, near))
        self.found.breaks.append(near if is_across else narrowed(side, self.is_confirmed, (low, high)))

    def _place(self, zero: float) -> None:
        low, high = self.places[0], self.places[-1]
        if abs(zero) <= _REFINED * (high - low) and low <= 0 <= high and self.gap(0.0) == 0:
            zero = 0.0
        size = min(abs(zero), high - low) or high - low
        for share in _DISTANCES:
            beside = [place for place in (zero - share * size, zero + share * size) if low <= place <= high]
            is_clear = not any(abs(self.gap(place)) <= 2 * abs(self.gap(zero)) for place in beside)
            if is_clear and all(map(self.is_confirmed, beside)):
                self.found.placed[zero] = beside
                return
        self.found.blurred.append(zero)
