"""A run as Euler's method gives it, as far as that has any meaning."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.shared.runs.run import Breakdown, Run
from report_builder.kinds.shared.runs.thinning import thinned
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.divergence import first_runaway
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.trajectory import Trajectory


def by_eulers_method(accurate: Run, true: Trajectory, span: Interval, step: float) -> Run:
    model = true.field.model
    times, values = march(true.field, EULER.key, true.start.tolist(), span, step)
    count, breakdown = _meaningful_steps(true, values, finished=times[-1] == span[1])
    end_time = float(times[count - 1])
    changes = {
        "step": step,
        "final": model.state(values[:, count - 1]),
        "end_time": end_time,
        "covers_span": end_time == span[1],
        "breakdown": breakdown,
        "accurate": model.state(true.at(end_time)) if end_time <= true.end_time else None,
        "path": thinned(times[:count], values[:, :count]),
        "true_path": thinned(*true.fine),
    }
    return accurate.model_copy(update=changes)


def _meaningful_steps(true: Trajectory, values: Array, finished: bool) -> tuple[int, Breakdown | None]:
    """How many of Euler's points to keep, the last being the first that has gone wrong, and what went wrong."""
    ends: list[tuple[int, Breakdown]] = []
    negative = np.flatnonzero(values.min(axis=0) < 0)
    if true.field.model.populations and len(negative) and negative[0] > 0:
        ends.append((int(negative[0]) + 1, "negative"))
    diverged = first_runaway(true, values)
    if diverged is not None:
        ends.append((diverged + 1, "diverges"))
    return min(ends, default=(values.shape[1], None if finished else "undefined"))
