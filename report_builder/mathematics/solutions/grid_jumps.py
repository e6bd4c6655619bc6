"""Where a fixed-step method applies each impulse."""

from typing import NamedTuple

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.model.system import Model

# An impulse is on the grid if it is this near, relative to the size of the times. Those are rounded to 13 digits.
_ON_GRID = 1e-12


class GridJump(NamedTuple):
    """The impulse at `time`, applied at the grid's point of this `number`.

    On the grid, it is added as the next step begins, so that point's value is the one before the jump.
    Otherwise it is added as the step that holds it ends, so that point's value includes it.
    """

    time: float
    size: Array
    number: int
    on_grid: bool


def grid_jumps(model: Model, times: Array) -> list[GridJump]:
    """In the order in which they are applied. An impulse at the last time has not yet acted."""
    gap = _ON_GRID * max(abs(times[0]), abs(times[-1]))
    found = []
    for time, size in model.jumps.items():
        if times[0] - gap <= time < times[-1] - gap:
            number = int(np.searchsorted(times, time - gap))
            found.append(GridJump(time, np.array(size), number, bool(times[number] <= time + gap)))
    return found


def with_both_sides(jumps: list[GridJump], states: Array) -> list[tuple[GridJump, Array, Array]]:
    """Each jump that a run reached, with the state before it and after it."""
    found = []
    for jump in jumps:
        if jump.number < states.shape[1]:
            included = [other.size for other in jumps if other.number == jump.number and not other.on_grid]
            earlier = [other.size for other in jumps if other.number == jump.number and other.time < jump.time]
            before = states[:, jump.number] - (sum(included) - sum(earlier))
            found.append((jump, before, before + jump.size))
    return found
