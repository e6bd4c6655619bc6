"""The points of a solution that are drawn."""

import math
from bisect import bisect_right
from itertools import pairwise

from report_builder.core.records import Record
from report_builder.mathematics.solutions.findings import Fate

# Equal steps differ by the rounding of the times, and those of a thinned path by a factor of two or more.
_SAME_STEP = 1e-3


class Path(Record):
    """Points to draw: the times, and a list of values for each variable."""

    times: list[float]
    values: list[list[float]]

    @property
    def is_thinned(self) -> bool:
        """False if it has a point at every step or sample. Those are evenly spaced, though the last may come early."""
        gaps = [later - earlier for earlier, later in pairwise(self.times)]
        if not gaps:
            return False
        are_even = all(math.isclose(gap, gaps[0], rel_tol=_SAME_STEP) for gap in gaps[:-1])
        return not are_even or gaps[-1] > gaps[0] * (1 + _SAME_STEP)

    @property
    def as_drawn(self) -> "Path":
        """The same points, for prose that accepts their thinning."""
        return self

    def first_lap(self, fate: Fate) -> list[list[float]]:
        """The values, cut after one period if they repeat: drawn over itself, a dashed orbit would turn solid."""
        if fate.kind != "periodic" or fate.period is None:
            return self.values
        count = bisect_right(self.times, self.times[0] + fate.period) + 1
        return [row[:count] for row in self.values]
