"""What a forcing does in the end, judged only by sampling the rates."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.evidence.fates import STRETCHES, Known, is_limit
from report_builder.evidence.integrator import multistep, or_implicit, solve_by
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.model.expressions.tree import number
from report_builder.model.system import Model

# The rates are sampled at these numbers of spans after the start. All change must be over within so many.
_LATER = np.append(0, np.geomspace(1e-5, 1e5, 30_000))
_MOST_SPANS = 400
# They have ceased to change below this share of their greatest change, and repeat to the second of their size.
_OVER = 1e-13
_REPEATS = 1e-6
# A period is tried at these phases, in the first period and in a much later one, and so are these parts of it.
_PHASES = np.linspace(0.00137, 1, 500, endpoint=False)
_LAPS = (0, 313)
_PARTS = (2, 3, 5)
_ADVANCE_SAMPLES = 200

# A time at which forcing that dies away has no digit left, and so late that growing forcing outweighs all else.
_VERY_LATE = 1e30
# A solution is caught by a stable equilibrium within this share of its size.
_CAUGHT = 3e-3
# One that grows with its forcing is pushed outward at these multiples of its size.
_LEVELS = np.geomspace(1, 1e3, 300)


def last_change(known: Known, period: float | None = None) -> Interval | None:
    """Two times between which the rates become constant, or periodic. None if they never do."""
    field = Field(known.model)
    times = np.union1d(known.start_time + known.duration * _LATER, _within_pulses(known))
    rates = field.grid(times, *field.generic_state)
    if period is None:
        changes = np.abs(rates - rates[:, -1:]).max(axis=0)
        changing = ~(changes <= _OVER * changes.max())
    else:
        changes = np.abs(rates - field.grid(times + period, *field.generic_state)).max(axis=0)
        changing = ~(changes <= _REPEATS * np.abs(rates).max())
    impulse = max((time for time in known.model.jumps if time >= known.start_time), default=-np.inf)
    settled = np.flatnonzero(changing | (times <= impulse))
    if not len(settled):
        return known.start_time, known.start_time
    is_in_reach = times[settled[-1]] < known.start_time + _MOST_SPANS * known.duration
    return (times[settled[-1]], times[settled[-1] + 1]) if is_in_reach else None


def _within_pulses(known: Known) -> Array:
    """A time between each two switches, for a pulse may be narrower than the gaps between samples."""
    switches = switch_times(known.model, (known.start_time, known.end_time))
    with suppress(InputError):  # too many to list
        switches += switch_times(known.model, (known.end_time, known.end_time + _MOST_SPANS * known.duration))
    return np.add(switches[:-1], switches[1:]) / 2


def from_time(known: Known, time: float) -> Known:
    """The same solution, as if it began at a time after its last impulse."""
    end_time = known.end_time if time < known.end_time else time + known.duration
    times = np.union1d(np.linspace(known.start_time, end_time, _ADVANCE_SAMPLES), [time])
    states = solve_by(or_implicit(multistep), known.model, known.start, times)
    start = states[:, np.searchsorted(times, time)]
    end = known.end if time < known.end_time else states[:, -1]
    size = np.fmax(known.size, np.abs(states).max(axis=1))
    return Known(known.model.without_impulses(), time, start, end_time, end, size, known.stiff)


def unforced(known: Known) -> Known | None:
    """The autonomous problem that remains, if the rates cease to change."""
    if known.model.autonomous:
        return known
    change = last_change(known)
    if change is None:
        return None
    later = from_time(known, change[1])
    return replace(later, model=_frozen(later.model, known.start_time + known.duration * _LATER[-1]))


def _frozen(model: Model, time: float) -> Model:
    rates = tuple(rate.expanded().replace({model.time: number(time)}) for rate in model.without_impulses().rates)
    return replace(model, rates=rates, equations=())


def has_period(model: Model, time: float, period: float | None) -> bool:
    """Whether `period` is the least period of the rates from `time` on. None stands for rates that are constant."""
    if any(impulse >= time for impulse in model.jumps):
        return False
    field = Field(model)
    length = period or abs(time) or 1
    edges = np.array([time, *switch_times(model, (time, time + length)), time + length])
    first = np.append(time + length * _PHASES, (edges[:-1] + edges[1:]) / 2)
    times = np.concatenate([first + laps * length for laps in _LAPS])
    rates = field.grid(times, *field.generic_state)

    def are_the_rates(others: Array) -> bool:
        return bool(np.abs(others - rates).max() <= _REPEATS * np.abs(rates).max())

    if period is None:
        return are_the_rates(rates[:, :1])
    repeats = [are_the_rates(field.grid(times + period / parts, *field.generic_state)) for parts in (1, *_PARTS)]
    return repeats[0] and not any(repeats[1:]) and are_the_rates(np.tile(rates[:, : len(first)], len(_LAPS)))


def settles(known: Known, fate: Fate) -> bool:
    """Whether the rates at the limit vanish in the end, and the forced solution is followed all the way there."""
    if known.model.autonomous or fate.kind != "equilibrium" or not fate.limit or fate.oscillates:
        return False
    final = _frozen(known.model, _VERY_LATE)
    if change := last_change(known):
        known = from_time(known, change[1])
    limit = np.array(list(fate.limit.values()))
    size = known.size + np.abs(limit) + TINY
    if not is_limit(final, final.state(size), fate.limit):
        return False
    growth = np.linalg.eigvals(np.nan_to_num(Field(final).jacobian(limit, scale=size))).real.max()
    near = _CAUGHT if growth * known.duration < -AGREEMENT else AGREEMENT
    return any(np.all(np.abs(state - limit) <= near * size) for _, state in known.onward(known.duration))


def outgrows(known: Known, fate: Fate) -> bool:
    """Whether one variable is pushed past every level in the end, and is followed far on its way without blowing up."""
    if known.model.autonomous or len(known.start) > 1 or fate.oscillates or len(fate.infinite_limits) != 1:
        return False
    (limit,) = fate.infinite_limits.values()
    later = [np.sign(limit) * state[0] for _, state in known.onward(known.duration)]
    if not (np.isinf(limit) and len(later) == STRETCHES and 0 < later[-3] < later[-2] < later[-1]):
        return False
    return bool((np.sign(limit) * Field(known.model).grid(_VERY_LATE, np.sign(limit) * later[-1] * _LEVELS) > 0).all())
