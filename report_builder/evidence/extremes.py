"""Tests of peaks, extremes and first crossings against the whole of a second solution."""

from itertools import pairwise

import numpy as np

from report_builder.evidence.solutions import Track
from report_builder.mathematics.solutions.findings import Peak
from report_builder.model.system import Model

# A peak is compared with the values this share of the way to the nearest other peak, or to an end.
_BESIDE = 1e-3
# Where it is flat those values equal it, to this share of the error that is allowed in a reported value.
_FLAT = 1e-2


def times_beside(peaks: list[Peak], start: float, end: float) -> list[float]:
    """Just before and just after each peak."""
    marks = [start, *(peak.time for peak in peaks), end]
    times = []
    for before, time, after in zip(marks, marks[1:], marks[2:], strict=False):
        gap = _BESIDE * min(time - before, after - time)
        # The top of a jump at the start is only one double away from it.
        times += [min(time - gap, np.nextafter(time, -np.inf)), max(time + gap, np.nextafter(time, np.inf))]
    return times


def on_top_of_jumps(peaks: list[Peak], model: Model, variable: str) -> list[Peak]:
    """A peak to which the variable jumps is reported at the time of the impulse, and is reached just after it."""
    row = model.variables.index(variable)
    rises = [time for time, jump in model.jumps.items() if jump[row] > 0]
    return [
        Peak(time=np.nextafter(peak.time, np.inf), value=peak.value) if peak.time in rises else peak for peak in peaks
    ]


def are_the_peaks(track: Track, peaks: list[Peak], beside: list[float], cut_short: bool) -> bool:
    """Whether each is a maximum and there is no other: none at all or, if the list is `cut_short`, none among them."""
    for peak, before, after in zip(peaks, beside[::2], beside[1::2], strict=True):
        if after > track.times[-1]:
            continue
        left, top, right = np.searchsorted(track.times, [before, peak.time, after])
        if not left < top < right or track.values[[left, right]].max() > track.values[top] + _FLAT * track.slack[top]:
            return False
    marks = [track.times[0], *(peak.time for peak in peaks)]
    if not cut_short:
        marks.append(track.times[-1])
    return not any(_has_summit(track.between(low, high)) for low, high in pairwise(marks))


def _has_summit(track: Track) -> bool:
    lowest_before = np.minimum.accumulate(track.values)
    lowest_after = np.minimum.accumulate(track.values[::-1])[::-1]
    return bool(np.any(track.values - np.maximum(lowest_before, lowest_after) > 2 * track.slack))


def stays_within(track: Track, lowest: float, highest: float) -> bool:
    return bool(np.all(track.values >= lowest - track.slack) and np.all(track.values <= highest + track.slack))


def crosses_no_sooner(track: Track, level: float, time: float | None) -> bool:
    """Whether the variable keeps to one side of `level` until `time` or, without one, throughout."""
    earlier = track if time is None else track.between(track.times[0], time)
    gaps = earlier.values - level
    return not (np.any(gaps > earlier.slack) and np.any(gaps < -earlier.slack))
