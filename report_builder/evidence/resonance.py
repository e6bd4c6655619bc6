"""Tests of growth under periodic forcing, by adding up the responses of one period."""

import numpy as np

from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence import late_forcing
from report_builder.evidence.fates import Known
from report_builder.evidence.integrator import runge_kutta, solve_by
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Fate

_SAMPLES = 240
# The number of periods is doubled so often, or until the solution has grown by this factor.
_DOUBLINGS = 21
_ENORMOUS = 1e20
# A variable that is unbounded gains more than this factor at the last doubling, and is past so many times its size.
_GAIN = 1.5
_FAR = 10
_SAME_POWER = 0.01
# The forcing is taken up so many periods after its last change, which a sample may have missed.
_MARGIN = 2


def grows_as_said(known: Known, fate: Fate) -> bool:
    """Whether solutions superpose, and their sum after very many periods has these signs and this power of growth."""
    period = fate.forcing_period
    change = late_forcing.last_change(known, period) if period else None
    if not period or not change:
        return False
    known = late_forcing.from_time(known, change[1] + _MARGIN * period)
    if not late_forcing.has_period(known.model, known.start_time, period):
        return False
    responses = _responses(known, period)
    if responses is None:
        return False
    earlier, later = _late_laps(responses, np.append(known.start, 1), known.size)
    reach = np.abs(later).max(axis=1)
    gains = reach / np.abs(earlier).max(axis=1)
    grows = (gains > _GAIN) & (reach > _FAR * known.size)
    if not grows.any():
        return False
    turns = (later.min(axis=1) < 0) & (later.max(axis=1) > 0)
    heading = known.model.state(grows * ~turns * np.sign(later[:, 0]))
    if not all(heading[name] * limit == np.inf for name, limit in fate.infinite_limits.items()):
        return False
    if not fate.oscillates:
        return fate.amplitude_power is None
    power = np.log2(gains[grows].max())
    has_power = (
        reach.max() > _ENORMOUS if fate.amplitude_power is None else abs(power - fate.amplitude_power) < _SAME_POWER
    )
    return bool(turns[grows].all() and has_power)


def _responses(known: Known, period: float) -> Array | None:
    """By variable and time over two periods: the response to a unit of each variable, and last to the forcing."""
    times = known.start_time + np.linspace(0, 2 * period, 2 * _SAMPLES + 1)
    size = np.where(known.size > 0, known.size, 1)

    def path(start: Array) -> Array:
        return solve_by(runge_kutta, known.model, start, times)

    forced = path(np.zeros_like(size))
    free = [(path(start) - forced) / start.max() for start in np.diag(size)]
    responses = np.stack([*free, forced], axis=-1)
    trial = -np.sqrt(np.arange(len(size)) + 2) * size
    expected = responses @ np.append(trial, 1)
    superposes = np.abs(path(trial) - expected) <= AGREEMENT * np.abs(expected).max(axis=1, keepdims=True)
    return responses if superposes.all() else None


def _late_laps(responses: Array, start: Array, size: Array) -> tuple[Array, Array]:
    """The solution over two periods, very late and twice as late."""
    matrix = np.vstack([responses[:, _SAMPLES], np.eye(len(start))[-1]])
    for _ in range(_DOUBLINGS):
        if np.abs(matrix @ start).max() > _ENORMOUS * max(size.max(), 1):
            break
        matrix = matrix @ matrix
    return responses @ (matrix @ start), responses @ (matrix @ matrix @ start)
