"""How a span divides into fixed steps."""

import math

from report_builder.core.records import Interval

# A step divides the span if the quotient is this near a whole number: in doubles 0.3 / 0.1 is just short of 3.
_DIVIDES = 1e-10


def step_count(span: Interval, step: float) -> tuple[int, float]:
    """The number of steps, and the length of the last, which is shorter if `step` does not divide the span."""
    length = span[1] - span[0]
    ratio = length / step
    nearest = round(ratio)
    if nearest >= 1 and math.isclose(ratio, nearest, rel_tol=_DIVIDES):
        return nearest, step
    return math.ceil(ratio), length - step * math.floor(ratio)
