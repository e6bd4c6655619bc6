"""Whether a switch of the forcing leaves a solution standing still for good."""

import numpy as np

from report_builder.core.tolerances import TINY
from report_builder.evidence.fates import Known
from report_builder.evidence.integrator import second_solution
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Fate

# The solution is still under way this share of the time elapsed before its rest, and no longer so much after.
_BESIDE = 1e-7
# It is followed for so many spans after that, and must keep within this share of its size.
_SPANS = 3
_SAMPLES = 200
_STAYS = 1e-8
# The rates are tried at these numbers of spans later, and must be below this share of those just before the rest.
_LATER = np.geomspace(1e-6, 1e6, 2000)
_STILL = 1e-6


def rests_after_switch(known: Known, fate: Fate) -> bool:
    time = fate.at_rest_from
    if time is None or not fate.limit or fate.oscillates or not known.start_time < time <= known.end_time:
        return False
    limit = np.array(list(fate.limit.values()))
    later = time + np.linspace(0, _SPANS * known.duration, _SAMPLES)
    states = second_solution(known.model, known.start, np.append(known.start_time, later), known.stiff)[:, 1:]
    if not np.all(np.abs(states.T - limit) <= _STAYS * known.size + TINY):
        return False
    field = Field(known.model)
    margin = _BESIDE * (time - known.start_time)
    before = np.abs(field(time - margin, limit)).max()
    after = np.abs(field.grid(np.append(time + margin, time + known.duration * _LATER), *limit)).max()
    return bool(after < _STILL * before)
