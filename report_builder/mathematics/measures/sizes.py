"""The extremes, the integral and the amplitude of an expression along a solution."""

import numpy as np

from report_builder.core.numbers import to_figures
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Array
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.signal import Signal
from report_builder.mathematics.solutions.trajectory import true_digits

# Peaks within this share of each other differ only by the solver's error, and the first is the one to report.
_TIED = 1e-9
# Two peaks are separate if the values between them fall by this share, and by so many times the error.
_DIP = 1e-4
_DIP_IN_ERRORS = 1e4
# The digits that templates/common/measures.md prints.
_FIGURES = 6
_LARGE = 10_000
_LARGE_FIGURES = 8
# Gauss's rule on each piece between samples, and a coarser one that shows its error.
_NODES = 6
_FEWER_NODES = 4
# A piece on which they differ by more than this share of the whole is halved, as beside the zero of a root.
_QUADRATURE = 1e-12
_MOST_HALVINGS = 30
_MOST_PIECES = 200_000


def extreme(signal: Signal, direction: int) -> Measured:
    """The highest value, or with a direction of -1 the lowest, and when it is first taken."""
    heights = direction * signal.values
    rivals = [place for place in signal.summits(direction) if heights[place] + signal.variation(place) >= heights.max()]
    turns = [signal.turn_near(place, direction) for place in rivals]
    times = np.array(sorted({*signal.window, *turns, *_plateaus(signal)}))
    heights = direction * signal.at(times)
    best = int(np.argmax(heights))
    slack = _TIED * abs(heights[best]) + np.maximum(signal.error_at(times), signal.error_at(times[best]))
    tied = times[heights >= heights[best] - slack].tolist()
    value = signal.reported(tied[0])
    # A solution that fades towards its first value has no second peak at the end of the window.
    dip = _first_dip(signal, direction, tied[0])
    later = [time for time in tied if time > dip and (value or time in turns)]
    if not later:
        return Measured(value=value, time=signal.reported_time(tied[0]))
    again = max(later, key=lambda time: direction * float(signal.at(time)))
    first = min([tied[0], *_printed_alike(signal, direction, value)])
    return Measured(value=value, time=signal.reported_time(first), again=signal.reported_time(again))


def _first_dip(signal: Signal, direction: int, peak: float) -> float:
    """When the values have first left a peak behind, if they ever do."""
    top = float(signal.at(peak))
    is_low = direction * (top - signal.values) > _DIP * abs(top) + _DIP_IN_ERRORS * signal.errors.max()
    return float(signal.times[is_low & (signal.times > peak)].min(initial=np.inf))


def _printed_alike(signal: Signal, direction: int, value: float) -> list[float]:
    """The time of the first peak that agrees with `value` to the printed digits."""
    digits = _LARGE_FIGURES if abs(value) >= _LARGE else _FIGURES
    for place in signal.summits(direction):
        if direction * (value - signal.values[place]) <= signal.variation(place) + _DIP * abs(value):
            time = signal.turn_near(place, direction)
            if to_figures(signal.reported(time), digits) == to_figures(value, digits):
                return [time]
    return []


def _plateaus(signal: Signal) -> list[float]:
    """The samples at a switch from which the expression is constant for a while."""
    is_level = np.append(np.diff(signal.values) == 0, False)
    is_at_switch = np.isin(signal.times, signal.switches)
    is_at_switch[1:] |= is_at_switch[:-1] & (np.diff(signal.times) <= signal.time_rounding)
    return list(signal.times[is_level & is_at_switch].tolist())


def half_range(signal: Signal) -> Measured:
    low, high = (extreme(signal, direction).value or 0.0 for direction in (-1, 1))
    swing = true_digits(high - low, 2 * float(signal.errors.max()))
    return Measured(value=swing / 2, extent=(low, high))


def integral(signal: Signal) -> Measured:
    """Without a value if the rule does not settle."""
    size = float(np.trapezoid(np.abs(signal.values), signal.times))
    noise = float(np.trapezoid(signal.errors, signal.times))
    lows = signal.times[:-1]
    highs = signal.times[1:]
    total = 0.0
    for _ in range(_MOST_HALVINGS):
        parts = _by_gauss(signal, lows, highs, _NODES)
        misses = np.abs(parts - _by_gauss(signal, lows, highs, _FEWER_NODES))
        is_rough = ~(misses <= _QUADRATURE * size + noise)
        total += float(parts[~is_rough].sum())
        if not is_rough.any():
            return Measured(value=true_digits(total, noise + AGREEMENT**2 * size) + 0.0)
        if 2 * is_rough.sum() > _MOST_PIECES:
            break
        middles = (lows[is_rough] + highs[is_rough]) / 2
        lows, highs = np.append(lows[is_rough], middles), np.append(middles, highs[is_rough])
    return Measured(status="undefined")


def _by_gauss(signal: Signal, lows: Array, highs: Array, count: int) -> Array:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    halves = (highs - lows) / 2
    times = (lows + halves)[:, None] + halves[:, None] * nodes
    return np.asarray(halves * (signal.at(times.ravel()).reshape(times.shape) @ weights))
