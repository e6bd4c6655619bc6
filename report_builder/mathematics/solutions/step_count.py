"""How a span divides into fixed steps."""

import math

from report_builder.core.records import Interval


def step_count(span: Interval, step: float) -> tuple[int, float]:
    """The number of steps, and the length of the last, which is shorter if `step` does not divide the span."""
    ratio = (span[1] - span[0]) / step
    if round(ratio) >= 1 and math.isclose(ratio, round(ratio), rel_tol=1e-10):
        return round(ratio), step
    return math.ceil(ratio), span[1] - span[0] - step * math.floor(ratio)
