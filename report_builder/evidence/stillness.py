"""Whether a switch of the forcing leaves a solution standing still for good."""

import numpy as np

from report_builder.core.tolerances import TINY
from report_builder.evidence.fates import Known
from report_builder.evidence.integrator import second_solution
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.switches import switch_times

# The solution is still under way this share of the time elapsed before its rest, and no longer so much after.
_BESIDE = 1e-7
# It is followed for so many spans after that, and must keep within this share of its size.
_SPANS = 3
_SAMPLES = 200
_STAYS = 1e-8
# The rates are tried at these numbers of spans later, and must be below this share of those just before the rest.
_LATER = np.geomspace(1e-6, 1e6, 2000)
_STILL = 1e-6
# A stop is abrupt if the speed before it would cover this share of the solution's size in a span.
_ABRUPT = 0.1


def rests_after_switch(known: Known, fate: Fate) -> bool:
    time = fate.at_rest_from
    if time is None or not fate.limit or fate.oscillates or not known.start_time < time <= known.end_time:
        return False
    if any(impulse > time for impulse in known.model.jumps):
        return False
    limit = np.array(list(fate.limit.values()))
    margin = _BESIDE * (time - known.start_time)
    later = time + np.linspace(margin, _SPANS * known.duration, _SAMPLES)
    states = second_solution(known.model, known.start, np.append(known.start_time, later), known.stiff)[:, 1:]
    if not np.all(np.abs(states.T - limit) <= _STAYS * known.size + TINY):
        return False
    field = Field(known.model)
    after = np.abs(field.grid(np.append(time + margin, time + known.duration * _LATER), *limit)).max()
    return bool(after < _STILL * _speed_before(known, time, limit))


def hides_a_rest(known: Known, fate: Fate) -> bool:
    """Whether a solution that is only said to tend to its limit is clearly stopped there by the last switch."""
    limit = np.array(list((fate.limit or {}).values()))
    for time in switch_times(known.model, (known.start_time, known.end_time))[-1:]:
        is_abrupt = _speed_before(known, time, limit) * known.duration > _ABRUPT * known.size.max()
        return is_abrupt and rests_after_switch(known, fate.model_copy(update={"at_rest_from": time}))
    return False


def _speed_before(known: Known, time: float, limit: Array) -> float:
    """An impulse counts as its jump spread over the span."""
    jump = np.abs(known.model.jumps.get(time, 0)).max() / known.duration
    return float(max(np.abs(Field(known.model)(time - _BESIDE * (time - known.start_time), limit)).max(), jump))
