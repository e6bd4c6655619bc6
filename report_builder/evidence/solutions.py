"""Second opinions on what is reported about a solution."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.trajectory import AGREEMENT, integrate, second_opinion
from report_builder.model.system import Model


def passes_through(model: Model, start: State, span: Interval, states: list[tuple[float, State]]) -> bool:
    """Whether the second integrator meets each partial state at its time."""
    first = integrate(model, tuple(start.values()), span)
    last = first.end_time if first.resting_from is None else first.resting_from
    states = [(time, state) for time, state in states if state and time < last + (first.resting_from is None) * 1e-9]
    times = np.unique([span[0], *(time for time, _ in states)])
    if len(times) == 1:
        return all(start[key] == x or np.isclose(start[key], x) for _, state in states for key, x in state.items())
    other = second_opinion(first, times)
    size = np.abs(first.fine[1][:, first.fine[0] <= (first.end_time + span[0]) / 2]).max(axis=1)
    slack = (
        np.abs(other) + size[:, None] + np.nan_to_num(np.abs(first.field.grid(times, *other))) * (last - span[0]) * 1e-3
    )
    for time, state in states:
        for key, x in state.items():
            at = model.variables.index(key), np.searchsorted(times, time)
            if not abs(other[at] - x) <= 10 * AGREEMENT * slack[at]:
                return False
    return True


def closes(model: Model, fate: Fate) -> bool:
    period, origin = fate.period or 0, np.array(list((fate.on_cycle or {}).values()))
    lap = integrate(model, tuple(origin), (fate.cycle_time, fate.cycle_time + 1.25 * period))
    width = np.array([high - low for low, high in fate.ranges.values()]) + 1e-6 * np.abs(origin) + 1e-300
    gaps = [np.abs((lap.at(fate.cycle_time + period / parts) - origin) / width).max() for parts in (1, 2, 3)]
    return bool(gaps[0] < 1e-5 and (min(gaps[1:]) > 1e-5 or not model.autonomous))


def is_limit(model: Model, start: State, limit: State) -> bool:
    field, point = Field(model), np.array(list(limit.values()))
    size = np.abs(point) + np.abs(list(start.values()))
    moves = np.diag(1e-7 * np.where(size > 0, size, 1))
    here = np.abs(field(0, point))
    around = np.nan_to_num([np.abs(field(0, point + side * move)) for move in moves for side in (-1, 1)]).max(axis=0)
    return bool((here <= 0.5 * around).all())
