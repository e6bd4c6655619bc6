"""When a population falls to zero in finite time. What the equations say after that has no meaning."""

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.solutions.events import time_to_reach
from report_builder.mathematics.solutions.findings import Extinction, Fate
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate

# Populations that reach zero within this share of the time elapsed do so together.
_TOGETHER = 1e-9
# The span is doubled in search of a later extinction: twice or, if the solution is known to end below zero, until it
# is about a million times as long.
_STRETCHES = 2
_STRETCHES_IF_DOOMED = 20
# A harvest just past the sustainable one takes many seasons to end a population.
_STRETCHES_IF_FORCED = 6


def extinction_in(run: Trajectory) -> Extinction | None:
    """The first extinction within the run. One that comes to rest at zero has an equilibrium for its fate instead."""
    model = run.field.model
    if not model.populations or run.start.min() < 0:
        return None
    times = {}
    for index, variable in enumerate(model.variables):
        time = _time_of_death(run, index)
        if time is not None:
            times[variable] = time
    if not times:
        return None
    first = min(times.values())
    latest = first + _TOGETHER * (first - run.start_time)
    return Extinction(variables=[variable for variable, time in times.items() if time <= latest], time=first)


def _time_of_death(run: Trajectory, index: int) -> float | None:
    # A variable that merely runs out stays at zero, and the model goes on describing the others.
    if run.field.exhaustible[index] or (run.start[index] == 0 and _first_move(run, index) <= 0):
        return None
    crossing = time_to_reach(run, index, 0.0)
    if crossing is not None:
        return None if crossing == run.resting_from else crossing
    # A rate such as sqrt(x) - 2 has no value past zero, so the solution ends there instead of crossing.
    ends_at_zero = run.last_state is not None and run.last_state[index] == 0
    return run.event_time if ends_at_zero and run.field.model.autonomous else None


def _first_move(run: Trajectory, index: int) -> float:
    values = run.fine.states[index]
    moved = values[values != 0]
    return float(moved[0]) if len(moved) else 0.0


def extinction_after(run: Trajectory, fate: Fate) -> Extinction | None:
    """The first extinction past the span of a run whose equations, left to themselves, lead to `fate`."""
    model = run.field.model
    if not model.populations or run.fine.states.min() < -run.noise.max():
        return None
    if fate.goes_negative:
        stretches = _STRETCHES_IF_DOOMED
    elif _is_pushed_through_zero(run) and (len(run.start) > 1 or fate.kind == "undetermined" or not model.autonomous):
        is_seasonal = not model.autonomous and len(run.start) == 1 and fate.kind == "undetermined"
        stretches = _STRETCHES_IF_FORCED if is_seasonal else _STRETCHES
    else:
        return None
    for doublings in range(1, stretches + 1):
        # From the start each time, since an extinction may fall on the very end of a stretch.
        span = (run.start_time, run.start_time + 2**doublings * run.duration)
        try:
            latest = integrate(model, tuple(run.start), span)
        except InputError:
            return None
        found = extinction_in(latest)
        if found or latest.ending != "complete":
            return found
    return None


def _is_pushed_through_zero(run: Trajectory) -> bool:
    """Whether some variable would go on falling if it stood at zero while the others were as they have been."""
    for index in range(len(run.start)):
        states = run.fine.states.copy()
        states[index] = 0
        if np.any(run.field.grid(run.fine.times, *states)[index] < 0):
            return True
    return False
