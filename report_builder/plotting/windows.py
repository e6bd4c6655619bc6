"""The ranges that plots show."""

from collections.abc import Iterable

from report_builder.core import numbers
from report_builder.core.records import Interval


def around(values: Iterable[float], from_zero: bool = False) -> Interval:
    """A range with room around `values`."""
    values = list(values) or [0.0]
    low, high = min(values), max(values)
    room = 0.25 * (high - low) if high - low > 1e-9 * abs(high) else abs(high) or 2.0
    if from_zero and low >= 0:
        return 0.0, numbers.round_up(high * 1.15 or 2.0)
    return float(f"{low - room:.12g}"), float(f"{high + room:.12g}")


def widened(window: Interval, values: Iterable[float]) -> Interval:
    """`window`, stretched to a tidy bound where a value falls outside it."""
    low, high = window
    for value in values:
        if value > high:
            high = low + numbers.round_up(1.04 * (value - low))
        elif value < low:
            low = high - numbers.round_up(1.04 * (high - value))
    return low, high


def padded(window: Interval, share: float = 0.03) -> Interval:
    """With a margin, so that what lies on an edge is drawn whole."""
    margin = share * (window[1] - window[0])
    return window[0] - margin, window[1] + margin
