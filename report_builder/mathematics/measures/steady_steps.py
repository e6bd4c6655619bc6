"""The steady amplitude of a fixed-step method, which marches on beyond its span to find it."""

from collections.abc import Callable

import numpy as np

from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.on_steps import Steps, half_range
from report_builder.model.expressions.tree import Node

# The highest and the lowest value are steady once they change by less than this share of the amplitude.
_STEADY = 2e-7
# An oscillation has died out below this share of the largest size that there was.
_DIED_OUT = 1e-11
# Fewer steps than this may miss the peaks by the same amount twice.
_FEWEST_STEPS = 1024


def steady_amplitude(take: Callable[[int], Steps], subject: Node, first_count: int, most_steps: int) -> Measured:
    """`take` marches so many steps from the start. Their number doubles until the last half repeats the quarter before.

    That last half is given as the only one of the `intervals`.
    """
    count = 4 * -(-max(first_count, _FEWEST_STEPS) // 4)
    while count <= most_steps:
        steps = take(count)
        values = steps.values(subject)
        if len(values) <= count or not np.isfinite(values).all():
            break
        earlier, later = values[count // 4 : count // 2 + 1], values[count // 2 :]
        stretch = [(steps.times[count // 2], steps.times[-1])]
        noise = _DIED_OUT * np.abs(values).max()
        if np.ptp(values[count // 4 :]) <= noise:
            level = float(later[-1]) if abs(later[-1]) > noise else 0.0
            return Measured(value=0, extent=(level, level), intervals=stretch)
        change = max(abs(later.max() - earlier.max()), abs(later.min() - earlier.min()))
        if change <= _STEADY * np.ptp(later) / 2:
            return half_range(later).model_copy(update={"intervals": stretch})
        count *= 2
    return Measured(status="unsteady")
