"""A fixed-step path as it is drawn where impulses act."""

from bisect import bisect_left

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.shared.runs.findings import Path
from report_builder.mathematics.solutions.fixed_step import grid
from report_builder.mathematics.solutions.grid_jumps import grid_jumps
from report_builder.model.system import Model


def with_upright_jumps(path: Path, model: Model, span: Interval, step: float) -> Path:
    """With a second point at each jump. Where thinning dropped the first, the steps are too short to show a slant."""
    if not model.jumps:
        return path
    grid_times = grid(model, span, step)
    jumps = grid_jumps(model, grid_times)
    times = list(path.times)
    states = np.array(path.values)
    for number, on_grid in sorted({(jump.number, jump.on_grid) for jump in jumps}, reverse=True):
        time = float(grid_times[number])
        if time in path.times:
            index = bisect_left(times, time)
            size = sum(jump.size for jump in jumps if (jump.number, jump.on_grid) == (number, on_grid))
            other_side = states[:, index] + (size if on_grid else -size)
            states = np.insert(states, index + on_grid, other_side, axis=1)
            times.insert(index, time)
    return Path(times=times, values=states.tolist())
