"""Whether a fixed-step run diverged from the true solution, when and why."""

import math
from itertools import groupby

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP, IN_VIEW, QUOTABLE, RUNAWAY, Divergence
from report_builder.mathematics.solutions.step_limit import amplification, damped_modes, step_limit
from report_builder.mathematics.solutions.trajectory import Trajectory

# Instability is blamed only if an unbroken stretch of steps multiplies a damped disturbance by this much.
_TELLING_GROWTH = 10
# Stability is tried at no more than about this many of the steps.
_STEPS_TRIED = 200
# A step within this share of the limit is at the limit, which comes from a Jacobian by differences.
_AT_THE_LIMIT = 1e-6


def divergence_of(
    true: Trajectory, method: str, step: float, marched: tuple[Array, Array], end: float
) -> Divergence | None:
    """`marched` is what `march` gave for a span that ends at `end`, and `true` the accurate solution over that span."""
    times, states = marched
    sizes = np.abs(states).max(axis=0)
    scale = _true_size(true)
    completed = bool(times[-1] == end)
    runaway = first_runaway(true, states)
    runs_away = runaway is not None
    if completed and not runs_away:
        return None

    last = len(times) - 1 if runaway is None else runaway
    found = Divergence(
        cause="accumulation" if runs_away else "domain",
        time=times[last],
        shown_until=times[_last_in_view(sizes, scale)],
        quotable=completed and bool(sizes[-1] <= QUOTABLE * scale),
    )
    if _is_near_the_end(true, times[last], step):
        last_time = true.end_time if true.event_time is None else true.event_time
        return found.model_copy(update={"cause": "true solution ends", "time": last_time})
    if not runs_away:
        return found
    if onset := _onset_of_instability(true, method, step, times[:last]):
        return found.model_copy(update={"cause": "unstable", "time": onset[0], "step_limit": onset[1]})
    if negative := _first_negative(true, states[:, : last + 1]):
        time = float(times[negative[0]])
        changes = {"cause": "negative", "time": time, "variable": negative[1]}
        return found.model_copy(update=changes | {"shown_until": min(time, found.shown_until)})
    return found


def first_runaway(true: Trajectory, states: Array) -> int | None:
    """The first of a method's points at which it has diverged."""
    beyond = np.flatnonzero(np.abs(states).max(axis=0) > RUNAWAY * _true_size(true))
    return int(beyond[0]) if len(beyond) else None


def exceeded_limit(true: Trajectory, method: str, step: float, equilibrium: Array) -> float | None:
    """The method's stability limit at an equilibrium that `true` tends to, if the step is beyond it."""
    limit = step_limit(method, _modes_at(true, true.end_time, equilibrium))
    return limit if step > limit * (1 + _AT_THE_LIMIT) else None


def _modes_at(true: Trajectory, time: float, state: Array) -> list[complex]:
    return damped_modes(true.field.jacobian(state, time, np.where(true.scale > 0, true.scale, 1)))


def shown_part(marched: tuple[Array, Array], divergence: Divergence | None) -> tuple[Array, Array]:
    """The times and the states that are worth drawing."""
    times, states = marched
    kept = times <= (divergence.shown_until if divergence else math.inf)
    return times[kept], states[:, kept]


def _late(true: Trajectory) -> float:
    return true.start_time + BEFORE_BLOW_UP * true.duration


def _true_size(true: Trajectory) -> float:
    if true.ending != "blow-up":
        return float(true.scale.max()) or math.inf
    times, states = true.fine
    early = np.abs(states[:, times <= _late(true)]).max()
    return float(max(early, np.abs(true.at(_late(true))).max()))


def _last_in_view(sizes: Array, scale: float) -> int:
    beyond = np.flatnonzero(sizes > IN_VIEW * scale)
    return int(beyond[0]) - 1 if len(beyond) else len(sizes) - 1


def _is_near_the_end(true: Trajectory, time: float, step: float) -> bool:
    """Whether the true solution itself gives out before `time`, or about then."""
    if true.ending == "blow-up":
        return bool(time >= _late(true))
    return true.ending in ("singular", "overflow") and bool(time + step >= true.end_time)


def _onset_of_instability(true: Trajectory, method: str, step: float, times: Array) -> tuple[float, float] | None:
    """When the step comes to exceed the stability limit along the true solution, and the limit then."""
    stride = math.ceil(len(times) / _STEPS_TRIED)
    tried = [time for time in times[::stride].tolist() if time <= true.end_time]
    modes = {time: _modes_at(true, time, true.at(time)) for time in tried}
    factors = {time: amplification(method, step, modes[time]) for time in tried}
    for grows, group in groupby(tried, key=lambda time: factors[time] > 1 + _AT_THE_LIMIT):
        stretch = list(group)
        if grows and stride * sum(math.log(factors[time]) for time in stretch) >= math.log(_TELLING_GROWTH):
            return stretch[0], step_limit(method, modes[stretch[0]])
    return None


def _first_negative(true: Trajectory, states: Array) -> tuple[int, str] | None:
    """The first step, and the variable, at which the run is negative where the true solution cannot be."""
    keeps_its_sign = true.field.proportional | true.field.model.populations
    stays_positive = keeps_its_sign & (true.fine.states >= 0).all(axis=1)
    steps, rows = np.nonzero((states < 0).T & stays_positive)
    return (int(steps[0]), true.field.model.variables[rows[0]]) if len(steps) else None
