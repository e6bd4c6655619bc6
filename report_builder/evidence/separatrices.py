"""Whether a start is on a separatrix: two neighbours, one to each side, reach the saddle and leave it opposite ways."""

import numpy as np

from report_builder.evidence.fates import Known, is_limit
from report_builder.evidence.integrator import second_solution
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Fate

# The neighbours' coordinates differ from the start's by this share.
_NUDGE = 1e-10
# As shares of the start's distance from the saddle: a neighbour has reached it at the first, and left at the second.
_REACHED = 0.02
_LEFT = 0.1
# They are followed for so many of the saddle's slower time scales.
_TIME_SCALES = 60
_SAMPLES = 4000


def leads_to_saddle(known: Known, fate: Fate) -> bool:
    model = known.model
    if not (model.autonomous and len(known.start) == 2 and fate.limit) or fate.oscillates:
        return False
    saddle = np.array(list(fate.limit.values()))
    distance = np.linalg.norm(known.start - saddle)
    if not distance or not is_limit(model, model.state(known.start), fate.limit):
        return False
    field = Field(model)
    # A left eigenvector reads off the part of a displacement that grows.
    rates, readers = np.linalg.eig(np.nan_to_num(field.jacobian(saddle, scale=distance)).T)
    if not rates.real.min() < 0 < rates.real.max():
        return False
    growing = readers[:, np.argmax(rates.real)].real
    dx, dy = field(0, known.start)
    nudge = _NUDGE * np.sign([-dy, dx]) * np.abs(known.start)
    times = np.linspace(0, _TIME_SCALES / np.abs(rates).min(), _SAMPLES)
    sides = set()
    for start in (known.start - nudge, known.start + nudge):
        path = second_solution(model, start, times, known.stiff)
        sides.add(_side_of_exit((path.T - saddle) / distance, growing))
    return sides == {-1, 1}


def _side_of_exit(offsets: Array, growing: Array) -> int:
    """0 for a path that does not reach the saddle, or does not leave it."""
    distances = np.linalg.norm(offsets, axis=1)
    has_reached = np.logical_or.accumulate(distances < _REACHED)
    exits = np.flatnonzero(has_reached & (distances > _LEFT))
    return int(np.sign(offsets[exits[0]] @ growing)) if len(exits) else 0
