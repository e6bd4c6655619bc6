"""Whether a value of 0 is one that the solution passes through or rests at, or only one that it has faded towards."""

import numpy as np

from report_builder.evidence.measures.claims import noise_of
from report_builder.evidence.measures.track import Survey, Track
from report_builder.model.expressions.tree import Node

# The expression is read this share of the time elapsed before its zero.
_BEFORE = 3e-3
# As shares of its largest size: below the first it has surely faded, and above the second surely not.
_SURELY_FADED = 1e-11
_SURELY_CLEAR = 1e-6
# The solver calls a value faint up to a hundred times its own error, which may be well above the noise here.
_CLEAR_IN_NOISE = 1e5


def faintness_holds(track: Track, node: Node, time: float, is_faint: bool) -> bool:
    if time <= track.start_time or (track.rest is not None and time >= track.rest[0]):
        return not is_faint
    earlier = time - _BEFORE * (time - track.start_time)
    survey = Survey(track, (track.start_time, time), (earlier,))
    before, at_it = survey.at(node, [earlier, time])
    largest = np.abs(np.nan_to_num(survey.values(node), posinf=0, neginf=0)).max()
    noise = noise_of(survey, node)
    if is_faint:
        return bool(abs(before) <= _SURELY_CLEAR * largest + _CLEAR_IN_NOISE * noise.max())
    if track.fades:
        largest = min(largest, noise[-1] / _SURELY_CLEAR)
    has_faded = before != at_it and largest > noise[-1] and abs(before) <= _SURELY_FADED * largest
    return not has_faded
