"""What is found of a function of one positive variable near zero and at infinity."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node

# What a function does toward one end. One that "oscillates" has no limit, finite or infinite.
Trend = Literal["finite", "infinity", "minus infinity", "oscillates", "undefined"]


class Asymptotics(Record):
    """None always stands for what was not found."""

    small: Trend | None = None
    # The leading term near zero. It is 0 if the limit is zero and no simpler term was found.
    near_zero: Node | None = None
    large: Trend | None = None
    # The finite limit at infinity, and the only place where half of it is reached.
    limit: Node | None = None
    halfway: Node | None = None

    @property
    def is_complete(self) -> bool:
        return self.small is not None and self.large is not None
