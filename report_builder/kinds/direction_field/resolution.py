"""Choosing columns of arrows that are close enough together to show how the slope changes with time."""

import math
from collections.abc import Iterator

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.direction_field.settings import PLOT_ASPECT, USUAL_GRID
from report_builder.mathematics.field import Array, Field
from report_builder.model.system import Model

# More columns than the last of these cannot be told apart on the page.
_DENSER_GRIDS = (36, 48)
# A prime, so that the samples do not keep step with a round period.
_SAMPLES = 10_007
_ROWS = 9
# A swing of the slope must last so many columns, which makes about five columns to a period.
_COLUMNS_PER_SWING = 1.5
# A briefer swing matters if it is this share of all the turning in its row, within these bounds on the angle.
_NOTABLE_SHARE = 0.2
_NOTABLE_ANGLES = (math.radians(8), math.radians(25))
# Towards a pole the slope at least doubles from one sample to the next.
_POLE_GROWTH = 1.9
# A close-up is no shorter than this share of the span.
_SHORTEST_PART = 1e-3
_ROUND_LENGTHS = (5, 4, 3, 2, 1)


class Resolution:
    """How well columns of arrows show the field of one equation in a plot of `span` by `window`."""

    def __init__(self, model: Model, span: Interval, window: Interval) -> None:
        self._model = model
        self._span = span
        low, high = window
        self._levels = low + (np.arange(_ROWS) + 0.5) * (high - low) / _ROWS
        self._to_page = PLOT_ASPECT * (span[1] - span[0]) / (high - low)

    def columns(self, asked: int) -> int | None:
        """The fewest readable columns that show the whole span. An author's own number is kept to."""
        choices = (asked, *_DENSER_GRIDS) if asked == USUAL_GRID else (asked,)
        return next((count for count in choices if self._first_missed(self._span, count) is None), None)

    def close_up(self, columns: int) -> Interval | None:
        """The longest round part of the span that `columns` do show, about the first swing that they miss."""
        begin, end = self._span
        missed = self._first_missed(self._span, columns)
        if missed is None:
            return None
        for length in _round_lengths(end - begin):
            start = begin
            if missed > begin + length / 2:
                start = min(round(missed / (length / 4) - 1) * length / 4, end - length)
            part = (max(start, begin), min(start + length, end))
            if self._first_missed(part, columns) is None:
                return part
        return None

    def _first_missed(self, part: Interval, columns: int) -> float | None:
        """The time of the first swing that can fall between the columns, if most rows have one."""
        if self._model.autonomous:
            return None
        times = part[0] + (np.arange(_SAMPLES) + 0.5) * (part[1] - part[0]) / _SAMPLES
        reach = round(_COLUMNS_PER_SWING * _SAMPLES / columns / 2)
        field = Field(self._model)
        firsts = []
        for level in self._levels:
            slopes = self._to_page * field.grid(times, np.full_like(times, level))[0]
            is_defined = np.isfinite(slopes)
            if is_defined.sum() > 2 * reach:
                firsts.append(_first_brief_swing(times[is_defined], _angles(slopes[is_defined]), reach))
        found = [time for time in firsts if time is not None]
        return min(found) if 2 * len(found) > len(firsts) else None


def _angles(slopes: Array) -> Array:
    """At a pole the direction turns on through the vertical, which is no swing back."""
    sizes = np.abs(slopes) / _POLE_GROWTH
    before, after = slopes[1:-2], slopes[2:-1]
    is_pole = (np.sign(before) == -np.sign(after)) & (sizes[1:-2] > abs(slopes[:-3])) & (sizes[2:-1] > abs(slopes[3:]))
    half_turns = np.pad(is_pole * np.sign(before), (2, 1)).cumsum()
    return np.asarray(np.arctan(slopes) + math.pi * half_turns)


def _first_brief_swing(times: Array, angles: Array, reach: int) -> float | None:
    """Where the angle goes notably beyond what it is `reach` samples before and after."""
    # Only an equation with the time in it gets here, and the import is slow.
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    width = 2 * reach
    highest = maximum_filter1d(angles, width + 1)[reach:-reach]
    lowest = minimum_filter1d(angles, width + 1)[reach:-reach]
    ends = np.array([angles[:-width], angles[width:]])
    beyond = np.maximum(highest - ends.max(axis=0), ends.min(axis=0) - lowest)
    notable = np.clip(_NOTABLE_SHARE * np.ptp(angles), *_NOTABLE_ANGLES)
    (places,) = np.nonzero((beyond > notable) | (highest - lowest > math.pi))
    if not places.size:
        return None
    stretch = slice(places[0], places[0] + width + 1)
    farthest = np.abs(angles[stretch] - ends[:, places[0]].mean()).argmax()
    return float(times[stretch][farthest])


def _round_lengths(whole: float) -> Iterator[float]:
    """From the longest down."""
    for power in range(math.floor(math.log10(whole)), math.floor(math.log10(_SHORTEST_PART * whole)) - 1, -1):
        lengths = (digit * 10.0**power for digit in _ROUND_LENGTHS)
        yield from (length for length in lengths if _SHORTEST_PART * whole <= length < whole)
