"""The ranges that plots show."""

from collections.abc import Iterable

from report_builder.core import numbers
from report_builder.core.records import Interval

# Room beyond the values, as a share of their range.
_ROOM = 0.25
# The top of a window that starts at zero, and of a stretched one, as multiples of what it must reach.
_HEADROOM = 1.15
_STRETCH = 1.04
# Values that differ by less than this share of their size count as one.
_SAME = 1e-9
# How far a window reaches when its only value is zero, and so gives it no scale.
_DEFAULT_REACH = 2.0
# A curve is wild if showing it whole would squeeze all the rest into less than this share of the axis.
_SQUEEZED = 1 / 8


def around(values: Iterable[float], from_zero: bool = False) -> Interval:
    """A range with room around `values`."""
    values = list(values) or [0.0]
    low, high = min(values), max(values)
    if from_zero and low >= 0:
        return 0.0, numbers.round_up(high * _HEADROOM or _DEFAULT_REACH)

    room = abs(high) or _DEFAULT_REACH
    if high - low > _SAME * abs(high):
        room = _ROOM * (high - low)
    return _without_rounding_noise(low - room), _without_rounding_noise(high + room)


def without_wild(essential: list[float], settled: list[Interval], others: list[Interval]) -> list[float]:
    """The `essential` values, and the ends of each curve's range unless it would squeeze what is shown already.

    The narrowest of the `settled` curves, whose long run is known to be bounded, is always shown.
    """
    shown = list(essential)
    ranges = sorted(settled, key=lambda ends: _width([*essential, *ends]))
    shown += ranges[0] if ranges else ()
    for ends in sorted([*ranges[1:], *others], key=lambda ends: _width([*essential, *ends])):
        # Values that are all close together, or all zero, still have a scale.
        scale = max(_width(shown), *map(abs, shown)) or _DEFAULT_REACH
        if scale >= _SQUEEZED * _width([*shown, *ends]):
            shown += ends
    return shown


def _width(values: list[float]) -> float:
    return max(values) - min(values)


def _without_rounding_noise(value: float) -> float:
    return float(f"{value:.12g}")


def widened(window: Interval, values: Iterable[float]) -> Interval:
    """`window`, stretched to a tidy bound where a value falls outside it."""
    low, high = window
    for value in values:
        if value > high:
            high = low + numbers.round_up(_STRETCH * (value - low))
        elif value < low:
            low = high - numbers.round_up(_STRETCH * (high - value))
    return low, high


def padded(window: Interval, share: float = 0.03) -> Interval:
    """With a margin, so that what lies on an edge is drawn whole."""
    low, high = window
    margin = share * (high - low)
    return low - margin, high + margin
