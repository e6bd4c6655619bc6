"""What a measure comes to."""

from typing import Literal

from report_builder.core.records import Interval, Record

# Why a measure has no value:
# - never: its equation or inequality holds nowhere in its interval. This alone is an answer.
# - ended: the solution does not get as far as it needs.
# - undefined: its expression is infinite, or has no value, somewhere in the interval.
# - unresolved: two sides come closer than the solver can tell apart.
# - unsteady: no steady oscillation was found.
Status = Literal["found", "never", "ended", "undefined", "unresolved", "unsteady"]


class Measured(Record):
    """`time` is when the value is taken; a duration, integral or amplitude has none. A first time is both."""

    status: Status = "found"
    value: float | None = None
    time: float | None = None
    # For a duration, when its inequality holds.
    intervals: list[Interval] = []
    # For an amplitude, the lowest and the highest value. A steady one has a period, unless the solution settles.
    extent: Interval | None = None
    period: float | None = None
    # The value is 0 only because what is measured has sunk below the solver's error.
    is_faint: bool = False
    # For an extreme that several peaks share, the time of the highest later one. `time` is then that of the first
    # whose printed digits agree.
    again: float | None = None

    @property
    def is_answered(self) -> bool:
        return self.status in ("found", "never")

    @property
    def is_absent(self) -> bool:
        """Whether the rest of what is known of the solution shows that there is no value."""
        return False

    def published(self) -> dict[str, float | None]:
        return {"value": self.value, "time": self.time}
