"""Whether the second solution, followed from the start, settles into the stated oscillation."""

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.evidence.measures.claims import has_extent, noise_of
from report_builder.evidence.measures.track import Survey, Track
from report_builder.model.expressions.tree import Node

# The solution is followed for stretches that double, from so many periods, at most so many times.
_FIRST_STRETCH = 4
_DOUBLINGS = 11
# It has settled when a lap has the stated extent, and closes, to this share of the swing.
_SETTLED = 1e-5
# One that comes to rest ends within this share of its greatest distance, or loses this share in every stretch.
_AT_REST = 1e-6
_SHRINKING = 0.9
_SHRINKING_STRETCHES = 5


def settles_into(track: Track, node: Node, extent: Interval, period: float, span: Interval) -> bool:
    time = span[1]
    try:
        for doubling in range(_DOUBLINGS):
            track = track.restarted(time, track.states([time])[:, 0])
            if not np.isfinite(track.start).all():
                return False
            lap = Survey(track, (time, time + period))
            if _closes(lap) and has_extent(lap, node, extent, _SETTLED):
                return True
            time += _FIRST_STRETCH * 2**doubling * period
    except InputError:  # too many steps or switches to follow
        return False
    return False


def _closes(lap: Survey) -> bool:
    swing = np.ptp(lap.states, axis=1)
    miss = np.abs(lap.states[:, -1] - lap.states[:, 0])
    return bool((miss <= _SETTLED * np.maximum(swing, _SETTLED * swing.max())).all())


def comes_to(track: Track, node: Node, limit: float, span: Interval) -> bool:
    """The approach may be as slow as a power of the time."""
    begin, end = span
    distances: list[float] = []
    try:
        for _ in range(_DOUBLINGS):
            stretch = Survey(track, (begin, end))
            distances.append(float(np.abs(stretch.values(node) - limit).max()))
            if distances[-1] <= _AT_REST * max(distances) + noise_of(stretch, node).max():
                return True
            track = track.restarted(end, stretch.states[:, -1])
            begin, end = end, 2 * end - span[0]
    except InputError:
        return False
    recent = np.array(distances[-_SHRINKING_STRETCHES:])
    return bool((recent[1:] <= _SHRINKING * recent[:-1]).all())
