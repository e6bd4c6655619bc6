"""The solution of a trial model at the times of the observations."""

from itertools import pairwise
from typing import Any

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.sampling import ACCURATE, sample_solution
from report_builder.mathematics.solutions.switches import jumps_at, just_after
from report_builder.model.system import Model

# The solver refuses a time that is within this share of the times from its start.
_TOO_CLOSE = 1e-13


def solution_at(model: Model, start: Array, times: Array, rtol: float = ACCURATE, **options: Any) -> Array:
    """As `sample_solution`, from one impulse to the next. At the time of one, the state is that before its jump."""
    states = np.full((len(start), len(times)), np.nan)
    states[:, times == times[0]] = start[:, None]
    try:
        inner = [time for time in model.jumps if times[0] < time < times[-1]]
    except InputError:
        # The trial values leave an impulse without a size.
        return states
    field = Field(model)
    if not model.jumps:
        return sample_solution(field, start, times, rtol, **options)

    edges = [float(times[0]), *inner, float(times[-1])]
    jumps = jumps_at(model, edges)
    too_close = _TOO_CLOSE * np.abs(times).max()
    state = start
    for low, high in pairwise(edges):
        inside = (low < times) & (times <= high)
        stops = np.array([low, *times[inside], high])
        stops[stops - low <= too_close] = low
        piece = sample_solution(field, state + jumps.get(low, 0), stops, rtol, **options)
        states[:, inside] = piece[:, 1:-1]
        state = piece[:, -1]
        if not np.isfinite(state).all():
            break
    return states


def curve_times(model: Model, first: float, last: float, count: int) -> Array:
    """Evenly spaced, and on both sides of each jump, so that it is drawn upright."""
    acting = [time for time in model.jumps if first <= time < last]
    return np.union1d(np.linspace(first, last, count), [*acting, *map(just_after, acting)])
