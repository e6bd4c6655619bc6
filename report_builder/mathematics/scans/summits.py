"""From a sample that is higher than its neighbours to the top itself, and what kind of top it is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy.optimize import minimize_scalar

from report_builder.mathematics.scans.findings import TIED, Curve, Turn, are_tied, vertex

# All lengths are shares of the bracket, which is two cells wide.
# A search stops here if the top turns out to be rounded, and otherwise goes on to the second.
_ROUGH = 1e-4
_FINE = 1e-9
# The spacings at which a peak is tested for being rounded, and how evenly it must then bend.
_STENCILS = (2e-3, 2e-4, 2e-2)
_EVEN = 0.01
# No other spacing is tried once a peak is placed to this share of its position.
_ENOUGH = 1e-7
# The function is tried this far inside an end, in case it rises before it falls.
_INSIDE = 1e-3
# The distances from which a top that is not rounded is looked at.
_DISTANCES = (1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
# Towards a pole, each tenfold step gains at least this share of the last. A logarithm gains the same each time.
_UNDIMINISHED = 0.9
# Across a jump, the drop at the least distance is still this share of that at a thousand times the distance.
_LASTING = 0.5


@dataclass(frozen=True)
class Climb:
    """`is_confirmed` says whether the value at a place passes its checks, which it may not do right beside a jump."""

    height: Curve
    is_confirmed: Callable[[float], bool]
    places: Sequence[float]

    def from_crest(self, first: int, last: int) -> Turn:
        """The top that belongs to the equal samples from `first` to `last`; the first of them if none is confirmed."""
        turn = self._top(first, last)
        is_sound = turn and all(map(self.is_confirmed, (turn.at, *turn.beside)))
        return turn if turn and is_sound else Turn("sampled", self.places[first])

    def _top(self, first: int, last: int) -> Turn | None:
        places = self.places
        if first < last:
            between = (places[first] + places[first + 1]) / 2
            if not self._exceeds(between, places[first]):
                return Turn("level", places[first], (places[first + 1],))
            return self._within(places[first], between, places[first + 1])
        if 0 < first < len(places) - 1:
            return self._within(*places[first - 1 : first + 2])
        end, neighbour = places[first], places[1 if first == 0 else -2]
        inside = end + _INSIDE * (neighbour - end)
        if not self._exceeds(inside, end):
            return Turn("end", end)
        return self._within(min(end, neighbour), inside, max(end, neighbour))

    def _exceeds(self, place: float, other: float) -> bool:
        return self.height(place) > self.height(other) and not are_tied(self.height(place), self.height(other))

    def _within(self, low: float, best: float, high: float) -> Turn | None:
        best = self._highest(low, best, high, _ROUGH)
        if rounded := self._rounded(best, high - low):
            return rounded
        return self._not_rounded(self._highest(low, best, high, _FINE), high - low)

    def _highest(self, low: float, best: float, high: float, tolerance: float) -> float:
        """Brent's tolerance is relative, so the bracket is moved to [1, 2]."""
        floor = self.height(best) - abs(self.height(best)) - 1
        known = {1.0: low, 1 + (best - low) / (high - low): best, 2.0: high}

        def place(share: float) -> float:
            return known.get(share, low + (float(share) - 1) * (high - low))

        def depth(share: float) -> float:
            height = self.height(place(share))
            return -height if math.isfinite(height) else -floor

        return place(minimize_scalar(depth, bracket=tuple(known), method="brent", tol=tolerance).x)

    def _rounded(self, best: float, width: float) -> Turn | None:
        turns: dict[float, Turn] = {}
        for share in _STENCILS:
            stencil = tuple(best + count * share * width for count in range(-2, 3))
            heights = list(map(self.height, stencil))
            if not (all(map(math.isfinite, heights)) and self._exceeds(best, stencil[0])):
                continue
            top = vertex(stencil, heights)
            if top.unevenness < _EVEN and stencil[1] < top.at < stencil[3]:
                turns[top.error] = Turn("smooth", 0.0 if abs(top.at) <= top.error else top.at, stencil)
                if top.error <= _ENOUGH * abs(top.at):
                    break
        return turns[min(turns)] if turns else None

    def _not_rounded(self, best: float, width: float) -> Turn | None:
        left, right = ([best + side * share * width for share in _DISTANCES] for side in (-1, 1))
        near, far = (right, left) if self._drop(best, left[1]) > self._drop(best, right[1]) else (left, right)
        if self._grows_along(near[1:4]) and self._grows_along(near[4:7]):
            return Turn("unbounded", near[4], tuple(near[5:7]))
        drop = self._drop(best, far[1])
        if drop > TIED * abs(self.height(best)) and drop >= _LASTING * self._drop(best, far[4]):
            return self._beside_a_break(near, far)
        for pair in zip(left, right, strict=True):
            if all(self._exceeds(best, place) for place in pair):
                return Turn("sharp", best, pair)
        return Turn("level", best, (min(left[-1], right[-1], key=lambda place: self._drop(best, place)),))

    def _drop(self, best: float, place: float) -> float:
        height = self.height(place)
        return self.height(best) - height if math.isfinite(height) else math.inf

    def _grows_along(self, places: Sequence[float]) -> bool:
        """`places` begin with the nearest."""
        nearest, middle, farthest = map(self.height, places)
        return self._exceeds(places[1], places[2]) and nearest - middle >= _UNDIMINISHED * (middle - farthest)

    def _beside_a_break(self, near: list[float], far: list[float]) -> Turn | None:
        for step in range(1, len(near) - 1):
            trio = (near[step], near[step + 1], far[step])
            if math.isfinite(self.height(trio[0]) + self.height(trio[1])) and all(map(self.is_confirmed, trio)):
                return Turn("jump" if math.isfinite(self.height(far[step])) else "edge", trio[0], trio[1:])
        return None
