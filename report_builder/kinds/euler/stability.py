"""Whether a step is too long for a run to converge, even if the run does not diverge within its span."""

import math

import numpy as np

from report_builder.kinds.euler.runs import STABILITY_TRIALS
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.step_limit import damped_modes, step_limit
from report_builder.mathematics.solutions.trajectory import Trajectory

# A step within this share of the limit is at the limit, which comes from a Jacobian by differences.
_AT_THE_LIMIT = 1e-6


def is_at_limit(true: Trajectory, method: str, step: float, equilibrium: Array) -> bool:
    """Whether the step is the method's stability limit at an equilibrium that `true` tends to."""
    return math.isclose(step, _limit(true, method, true.end_time, equilibrium), rel_tol=_AT_THE_LIMIT)


def is_unstable_throughout(true: Trajectory, method: str, step: float) -> bool:
    """Whether the step is at or beyond the limit all along `true`, which need not tend to an equilibrium."""
    times = [true.start_time + share * true.duration for share in STABILITY_TRIALS]
    return all(step >= _limit(true, method, time, true.at(time)) * (1 - _AT_THE_LIMIT) for time in times)


def _limit(true: Trajectory, method: str, time: float, state: Array) -> float:
    jacobian = true.field.jacobian(state, time, np.where(true.scale > 0, true.scale, 1))
    return step_limit(method, damped_modes(jacobian))
