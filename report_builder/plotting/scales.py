"""The range, ticks and tick labels of an axis."""

import math
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.plotting.extents import ABSURD, extent_of
from report_builder.plotting.plot import Line, Marks, Panel

_TICKS = 8
_NARROW_TICKS = 6
_TICK_STEPS = [1, 2, 5, 10]
# Enough digits to tell close ticks apart, and few enough to hide their rounding.
_TICK_DIGITS = 12
# As a share of the step between ticks: a tick this close to an end or to zero is taken to be there.
_TICK_ROUNDING = 1e-6

# Room around the data, as shares of their range. Only marks need it sideways; a line may touch the edge.
_SIDE_MARGIN = 0.03
_VERTICAL_MARGIN = 0.04
# Data that come down to this share of their top are shown from zero.
_NEAR_ZERO = 0.15
# Data that vary by less than this share of their size are constant, and get a margin in proportion to that size.
_FLAT = 1e-9
_FLAT_MARGIN = 0.1

# A double has about 16 digits, so anything further below the largest value is rounding.
_LOG_DEPTH = 1e-17
# In decades: keeps a value that is an exact power of ten off the top edge.
_LOG_HEADROOM = 0.02
_LOG_INTERVALS = 7


@dataclass(frozen=True)
class Scale:
    range: Interval
    ticks: list[float]
    labels: list[str]


def horizontal_scale(panel: Panel, narrow: bool) -> Scale:
    extent = extent_of([layer.x for layer in _layers(panel)])
    margin = _SIDE_MARGIN if panel.marks else 0.0
    window = _unless_absurd(panel.x_range) or _with_margin(extent, margin)
    return _linear(window, _NARROW_TICKS if narrow else _TICKS)


def vertical_scale(panel: Panel) -> Scale:
    extent = extent_of([layer.y for layer in _layers(panel)], logarithmic=panel.log_y)
    if panel.log_y:
        return _logarithmic(extent)
    window = _unless_absurd(panel.y_range) or _with_margin(extent, _VERTICAL_MARGIN)
    return _linear(window, _TICKS)


def _layers(panel: Panel) -> list[Line | Marks]:
    return [*panel.lines, *panel.marks]


def _unless_absurd(window: Interval | None) -> Interval | None:
    """A range that was taken from a diverged curve is set aside."""
    return window if window and all(abs(end) < ABSURD for end in window) else None


def _with_margin(extent: Interval, margin: float) -> Interval:
    low, high = extent
    if margin and 0 < low < _NEAR_ZERO * high:
        low = 0.0
    room = _FLAT_MARGIN * abs(high) or 1.0
    if high - low > _FLAT * abs(high):
        room = margin * (high - low)
    return low - room, high + room


def _linear(window: Interval, most_ticks: int) -> Scale:
    low, high = window
    candidates = MaxNLocator(most_ticks, steps=_TICK_STEPS).tick_values(low, high)
    rounding = _TICK_ROUNDING * (candidates[1] - candidates[0])
    ticks = [tick for tick in candidates if low - rounding <= tick <= high + rounding]
    return Scale(window, ticks, [_tick_label(tick, rounding) for tick in ticks])


def _tick_label(tick: float, rounding: float) -> str:
    if abs(tick) < rounding:
        tick = 0
    text = numbers.plain(tick, _TICK_DIGITS)
    if "e" in text:
        return f"${numbers.to_tex(text)}$"
    return text.replace("-", "−")


def _logarithmic(extent: Interval) -> Scale:
    low, high = extent
    first = math.floor(math.log10(max(low, high * _LOG_DEPTH)))
    last = math.ceil(math.log10(high) + _LOG_HEADROOM)
    stride = math.ceil((last - first) / _LOG_INTERVALS)
    powers = range(last, first - 1, -stride)
    return Scale(
        range=(10.0**first, 10.0**last),
        ticks=[10.0**power for power in powers],
        labels=[f"$10^{{{power}}}$" for power in powers],
    )
