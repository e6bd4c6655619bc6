"""The stretches of a phase line, and the gaps in it that pass for equilibria."""

import math
from typing import Literal

from report_builder.core.records import Record

Direction = Literal["rises", "falls", "rests", "undefined"]


class Motion(Record):
    """What solutions do strictly between `low` and `high`, either of which may be infinite."""

    low: float
    high: float
    direction: Direction

    @property
    def bounded_below(self) -> bool:
        return math.isfinite(self.low)

    @property
    def bounded_above(self) -> bool:
        return math.isfinite(self.high)


class LimitRest(Record):
    """A state at which the rate has no value but tends to zero, with its sign on each side: 0 where it has none."""

    value: float
    below: int
    above: int

    @property
    def stability(self) -> Literal["stable", "unstable", "semi-stable"]:
        """What it would be if the rate were defined to be zero there."""
        attracts = self.below > 0 or self.above < 0
        repels = self.below < 0 or self.above > 0
        if attracts and repels:
            return "semi-stable"
        return "stable" if attracts else "unstable"
