"""Second opinions on what is read off the direction field of one equation."""

import math
from itertools import pairwise

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Field
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# A level is tried at so many times, none of them round. Its rate must be under the second share of the rate beside it.
_TIMES = (np.arange(97) + 0.382) / 97
_VANISHES = 1e-5
_BESIDE = 1e-3
# Levels are sought between so many values across the window, and narrowed to rounding.
_LEVELS = 101
_HALVINGS = 70
# As a share of the window: two levels nearer than this are one.
_SAME_LEVEL = 1e-6
# Arrows say nothing of a field that swings through this angle so many times in so many columns, at these heights.
_WIDE_SWING = math.radians(60)
_MANY_SWINGS, _FEW_COLUMNS = 7, 4
_HEIGHTS = (0.1, 0.3, 0.5, 0.7, 0.9)
# A change of course is looked for at so many times, on so many levels.
_CLOSE_TIMES, _CLOSE_LEVELS = 30_021, 9


def slope(model: Model, time: float, value: float) -> float:
    return evaluate(model.rates[0], model.values | {model.time: time} | model.state([value]))


def is_constant_solution(model: Model, value: float, span: Interval) -> bool:
    step = _BESIDE * (abs(value) or 1)
    outcomes = []
    for time in (span[0] + _TIMES * (span[1] - span[0])).tolist():
        on_line = slope(model, time, value)
        beside = np.nan_to_num([slope(model, time, value - step), slope(model, time, value + step)])
        if math.isfinite(on_line):
            outcomes.append(abs(on_line) <= _VANISHES * np.abs(beside).max())
    return bool(outcomes) and all(outcomes)


def misses_constant_solution(model: Model, listed: list[float], span: Interval, window: Interval) -> bool:
    """Whether the slope changes sign, at one time, across a constant solution in `window` that is not listed."""
    time = span[0] + float(_TIMES[len(_TIMES) // 3]) * (span[1] - span[0])
    near = _SAME_LEVEL * (window[1] - window[0])
    for low, high in pairwise(np.linspace(window[0] + near, window[1] - near, _LEVELS).tolist()):
        level = _zero_between(model, time, low, high)
        if level is None or any(abs(level - value) < near for value in listed):
            continue
        if is_constant_solution(model, 0.0 if abs(level) < near else level, span):
            return True
    return False


def flickers(model: Model, span: Interval, window: Interval, columns: int, aspect: float) -> bool:
    """Whether the direction swings to and fro about once a column amid the span, all the way up the plot."""
    length, height = span[1] - span[0], window[1] - window[0]
    times = (span[0] + length * (0.5 + _FEW_COLUMNS * (_TIMES - 0.5) / columns)).tolist()
    for share in _HEIGHTS:
        slopes = np.array([slope(model, time, window[0] + share * height) for time in times])
        angles = np.arctan(slopes * aspect * length / height)
        offsets = angles - (angles.max() + angles.min()) / 2
        sides = np.sign(offsets[np.abs(offsets) > _WIDE_SWING / 2])
        if np.count_nonzero(np.diff(sides)) < _MANY_SWINGS:
            return False
    return True


def turns_back(model: Model, span: Interval, window: Interval) -> bool:
    """Whether the slope both rises and falls with time along some row."""
    times = np.linspace(*span, 2 * _CLOSE_TIMES + 1)[1::2]
    for level in np.linspace(*window, 2 * _CLOSE_LEVELS + 1)[1::2]:
        slopes = Field(model).grid(times, np.full_like(times, level))[0]
        changes = np.diff(slopes[np.isfinite(slopes)])
        if (changes > 0).any() and (changes < 0).any():
            return True
    return False


def _zero_between(model: Model, time: float, low: float, high: float) -> float | None:
    below = slope(model, time, low)
    above = slope(model, time, high)
    if not below * above <= 0 or below == above:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if slope(model, time, middle) * below > 0:
            low = middle
        else:
            high = middle
    return low
