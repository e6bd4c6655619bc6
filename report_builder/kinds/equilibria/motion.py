"""One stretch of a phase line."""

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
