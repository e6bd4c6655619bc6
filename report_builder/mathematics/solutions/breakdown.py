"""What is found of a fixed-step run that parts company with the true solution."""

from typing import Literal

from report_builder.core.records import Record

# A run has diverged once it is this many times as large as the true solution ever is.
RUNAWAY = 100
# It is drawn only up to this many times that size, since more would flatten the true solution.
IN_VIEW = 10
# Books quote the millions that an unstable method reaches. Past this many times the true size, nobody does.
QUOTABLE = 1e9
# Before a blow-up, the size of the true solution is that which it reaches in this share of its time.
BEFORE_BLOW_UP = 0.9

Cause = Literal["unstable", "negative", "true solution ends", "domain", "accumulation"]


class Divergence(Record):
    """Why and when a run grew out of all proportion, or could not go on.

    - unstable: from `time` the step is longer than `step_limit`, the method's stability limit there.
    - negative: at `time` the method takes `variable` below zero, where the true solution never goes.
    - true solution ends: it dies out, blows up, overflows or ceases to be defined at `time`.
    - domain: the step from `time` needs the equation where it has no value.
    - accumulation: none of these; the errors have built up to `RUNAWAY` times the true solution by `time`.
    """

    cause: Cause
    time: float
    variable: str | None = None
    step_limit: float | None = None
    # The last time at which the run is worth drawing.
    shown_until: float
    # Whether the run got to the end of its span with values of a size to print.
    quotable: bool

    def published(self) -> dict[str, object]:
        return self.model_dump(include={"cause", "time", "variable", "step_limit"})
