"""One nonlinear equation whose forcing grows like a polynomial, as in y' = t - y^2."""

import math

import numpy as np

from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.rationed import Exhausted, Rationed
from report_builder.mathematics.solutions.sampling import MOST_STEPS, absolute_tolerances, sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.symbolic.algebra import exact

# The solution is followed roughly to these numbers of spans after its own, which rules out a blow-up.
_LATER = np.append(0, np.geomspace(1, 1e8, 33))
_TOLERANCE = 1e-8
_CALLS = 20_000
# Over so many last samples it must gain no less each time than this share of the time before, as a logarithm does.
_LAST = 8
_KEEPS_UP = 0.99
# At this late a time the rate must point outward at each of these multiples of its last value.
_VERY_LATE = 1e30
_LEVELS = np.geomspace(1e-3, 1e3, 200)


def growth_under_ramp(run: Trajectory) -> Fate:
    model = run.field.model
    system = exact(model)
    if len(run.start) > 1 or model.jumps or not system.rates[0].is_polynomial(system.time):
        return UNDETERMINED
    times = run.end_time + run.duration * _LATER
    atol = absolute_tolerances(run.field, run.scale)
    try:
        (values,) = sample_solution(Rationed(model, _CALLS), run.final, times, _TOLERANCE, atol=atol, mxstep=MOST_STEPS)
    except Exhausted:
        return UNDETERMINED
    direction = np.sign(values[-1])
    gains = direction * np.diff(values[-_LAST:])
    is_pushed = (direction * run.field.grid(_VERY_LATE, values[-1] * _LEVELS) > 0).all()
    if not (is_pushed and gains[0] > 0 and (gains[1:] > _KEEPS_UP * gains[:-1]).all()):
        return UNDETERMINED
    return Fate(kind="unbounded", infinite_limits=model.state([direction * math.inf]))
