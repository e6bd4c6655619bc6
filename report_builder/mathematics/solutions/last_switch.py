"""The long run of a solution whose forcing, or a part of it, ends or dies away."""

from collections.abc import Callable

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.cycles import SMALLEST_SWING
from report_builder.mathematics.solutions.eventual import Eventual
from report_builder.mathematics.solutions.extinction import extinction_in
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.period_map import forcing_period
from report_builder.mathematics.solutions.poles import first_pole
from report_builder.mathematics.solutions.rationed import Exhausted, Rationed
from report_builder.mathematics.solutions.sampling import absolute_tolerances, sample_solution
from report_builder.mathematics.solutions.switches import just_after, switch_times
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate

# As shares of a variable's greatest speed: it is still below the first, which is the solver's error, and moving above
# the second. The rates are taken this share of the span to either side of a switch.
_STILL = 1e-10
_MOVING = 1e-4
_BESIDE_SWITCH = 1e-9
# A disturbance that grows by less than this share in a span does so only by the error of a Jacobian.
_NO_GROWTH = 1e-6
# A solution that is left with this share of its greatest speed may be at an equilibrium but for the solver's error.
_BALANCED = 1e-7
# A switch is known to this share of its time.
_ROUNDING = 1e-13

# Forcing is over once it is down to this share of itself, if that is within so many spans.
_GONE = 1e-13
_MOST_SPANS = 200
# Forcing that dies away more slowly is followed down to this share, roughly and for so many calls. The solution must
# then be within the last share of its size from a stable equilibrium.
_FAINT = 1e-4
_ROUGH_TOLERANCE = 1e-8
_CALLS = 300_000
_NEAR = 1e-3
# So many samples keep the solver from stepping over a late bump.
_ROUGH_SAMPLES = 2000

FateOf = Callable[[Trajectory], Fate]


def fate_after_forcing(run: Trajectory, remaining: Eventual, fate_of: FateOf) -> Fate:
    """That of the remaining equations, if they are autonomous or periodic, from where the forcing leaves off."""
    if run.resting_from is not None:
        return UNDETERMINED
    switch = remaining.last_switch
    try:
        if not remaining.model.autonomous and forcing_period(remaining.model, run.start_time) is None:
            return UNDETERMINED
        is_over = remaining.is_exact and remaining.model.autonomous and switch is not None and switch < run.end_time
        if is_over and (rest := _rest_at_a_switch(run)):
            return rest
        time = remaining.faded_to(_GONE)
        if remaining.is_exact:
            # A moment later, so that a check which starts there does not meet the impulse again.
            time = run.start_time if switch is None else switch + _BESIDE_SWITCH * max(run.duration, abs(switch))
        if time is not None and time < run.start_time + _MOST_SPANS * run.duration:
            return _fate_from(time, run, remaining, fate_of)
        return _limit_under_faint_forcing(run, remaining, fate_of)
    except (Exhausted, InputError):
        return UNDETERMINED


def _fate_from(time: float, run: Trajectory, remaining: Eventual, fate_of: FateOf) -> Fate:
    model = run.field.model
    so_far = run if time <= run.end_time else integrate(model, tuple(run.start), (run.start_time, time))
    if extinction := extinction_in(so_far):
        return Fate(kind="extinct", extinction=extinction)
    if so_far.ending != "complete" or so_far.resting_from is not None:
        return UNDETERMINED
    switch = remaining.last_switch
    state = so_far.reported(just_after(switch) if remaining.is_exact and switch is not None else time)
    # A variable that was zero has moved within the rounding of the time, which is no scale for tolerances.
    moved = _ROUNDING * abs(time) * np.abs(Field(remaining.model)(time, state))
    state[np.abs(state) < moved + TINY] = 0
    if _is_balanced(so_far, Field(remaining.model), state, time):
        return UNDETERMINED
    later = integrate(remaining.model, tuple(state), (time, time + run.duration))
    fate = fate_of(later)
    if fate.extinction:
        return fate
    if later.ending != "complete" or later.resting_from is not None or fate.on_separatrix:
        return UNDETERMINED
    if fate.period:
        swings = np.ptp(list(fate.ranges.values()), axis=1)
        return _joined(fate, time, remaining) if (swings > SMALLEST_SWING * so_far.scale).any() else UNDETERMINED
    if fate.kind == "rest":
        moves = np.ptp(so_far.fine.states, axis=1).any()
        return Fate(kind="equilibrium", limit=fate.limit) if moves else UNDETERMINED
    # Forcing that dies away may outlast the free oscillations.
    return Fate(kind="equilibrium", limit=fate.limit) if fate.limit and not remaining.is_exact else fate


def _is_balanced(run: Trajectory, field: Field, state: Array, time: float) -> bool:
    """Whether the solution is left at an equilibrium that repels, so that the solver's error picks its way."""
    speeds = np.abs(run.field.grid(run.fine.times, *run.fine.states)).max(axis=1)
    is_still = bool((np.abs(field(time, state)) <= _BALANCED * speeds).all())
    return is_still and _growth(field, state, time, run.scale) * run.duration > _NO_GROWTH


def _growth(field: Field, state: Array, time: float, size: Array) -> float:
    """The rate of the disturbance that grows fastest."""
    matrix = np.nan_to_num(field.jacobian(state, time, scale=np.where(size > TINY, size, 1)))
    return float(np.linalg.eigvals(matrix).real.max())


def _joined(fate: Fate, time: float, remaining: Eventual) -> Fate:
    """A cycle of the remaining equations, as one that the whole solution comes to."""
    changes: dict[str, object] = {}
    if remaining.model.autonomous and (period := fate.period):
        # Such a cycle has been timed from zero, when the whole equations are different.
        peaks = {name: sorted((time + peak) % period for peak in times) for name, times in fate.peak_times.items()}
        changes = {"cycle_time": time, "peak_times": peaks}
        if fate.kind == "periodic" and remaining.is_exact:
            changes["repeats_from"] = remaining.last_switch
    if remaining.last_switch is not None or not remaining.is_exact:
        changes["kind"] = "cycle"
    return fate.model_copy(update=changes)


def _limit_under_faint_forcing(run: Trajectory, remaining: Eventual, fate_of: FateOf) -> Fate:
    """Forcing such as 1/t never ends, but in time is too weak to move a solution off a stable equilibrium."""
    model = run.field.model
    time = remaining.faded_to(_FAINT)
    switches_later = remaining.last_switch is not None and remaining.last_switch >= run.end_time
    if time is None or switches_later or not remaining.model.autonomous:
        return UNDETERMINED
    ahead = (run.end_time, time + run.duration)
    if first_pole(run.field, ahead) is not None or switch_times(model, ahead):
        return UNDETERMINED
    times = run.start_time + np.geomspace(run.duration, max(time - run.start_time, 2 * run.duration), _ROUGH_SAMPLES)
    atol = absolute_tolerances(run.field, run.scale) / _FAINT
    path = sample_solution(Rationed(model, _CALLS), run.final, times, _ROUGH_TOLERANCE, atol=atol, mxstep=_CALLS)
    if not np.isfinite(path).all() or (model.populations and path.min() < 0):
        return UNDETERMINED
    fate = fate_of(integrate(remaining.model, tuple(path[:, -1]), (0.0, run.duration)))
    if not fate.limit:
        return UNDETERMINED
    limit = np.array(list(fate.limit.values()))
    is_near = (np.abs(path[:, -1] - limit) <= _NEAR * (run.scale + np.abs(limit))).all()
    attracts = _growth(Field(remaining.model), limit, 0, run.scale) * run.duration < -_NEAR
    return Fate(kind="equilibrium", limit=fate.limit) if is_near and attracts else UNDETERMINED


def _rest_at_a_switch(run: Trajectory) -> Fate | None:
    """For a solution that is clearly moving until a switch, and stands still from then on where nothing repels it."""
    field = run.field
    times, states = run.fine
    speeds = np.abs(field.grid(times, *states))
    shares = (speeds / (speeds.max(axis=1, keepdims=True) + TINY)).max(axis=0)
    for switch in reversed(switch_times(field.model, (run.start_time, run.end_time))):
        margin = _BESIDE_SWITCH * run.duration
        if not (shares[times > switch + margin] < _STILL).all():
            return None
        before = np.abs(field(switch - margin, run.at(switch)))
        if (before > _MOVING * speeds.max(axis=1)).any() or any(field.model.jumps.get(switch, ())):
            repels = _growth(field, run.final, run.end_time, run.scale) * run.duration > _NO_GROWTH
            limit = field.model.state(run.final)
            return None if repels else Fate(kind="equilibrium", limit=limit, at_rest_from=switch)
    return None
