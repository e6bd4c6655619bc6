"""Tests of a fixed-step run: every step against the method's tableau, and its error against another solver."""

import numpy as np

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.methods import METHODS, FixedStepMethod
from report_builder.model.system import Model

# The times are rounded, so a gap between two that is within this share of the step is a whole step.
_WHOLE_STEP = 1e-6
# A step must match to this share of the terms that it adds. The rounded times leave far more than a double's error.
_STEP_MATCH = 1e-8
# A variable that has died away is still held to no less than this share of the largest size that it had.
_REMEMBERED_SIZE = 1e-6
# The reported end is a copy of the last state.
_SAME_STATE = 1e-12
# The error was measured against one solution and is measured again against another. Each is good to six digits.
_ERROR_MATCH = 2 * AGREEMENT


def stepped(model: Model, method: str, step: float, marched: tuple[Array, Array], final: State) -> bool:
    """Whether each step of `marched`, the times and the states, obeys the tableau, and the last ends at `final`."""
    times, states = marched
    ends_there = np.allclose(states[:, -1], list(final.values()), rtol=_SAME_STATE, atol=0)
    with np.errstate(all="ignore"):
        return bool(ends_there) and _obeys(Field(model), METHODS[method], step, times, states)


def has_largest_error(states: Array, true: Array, largest: float) -> bool:
    measured = np.abs(states - true).max()
    size = np.abs([true, states]).max()
    return bool(abs(measured - largest) <= _ERROR_MATCH * size)


def _obeys(field: Field, method: FixedStepMethod, step: float, times: Array, states: Array) -> bool:
    """All the steps are taken at once, as arrays, and straight from the fractions: nothing is the stepper's."""
    before = states[:, :-1]
    lengths = _step_lengths(times, step)
    slopes: list[Array] = []
    for row in method.exact_rows:
        change = sum(float(share) * slope for share, slope in zip(row, slopes, strict=True))
        slope_times = times[:-1] + float(sum(row)) * lengths
        slopes.append(field.grid(slope_times, *(before + lengths * change)))
    change = sum(float(weight) * slope for weight, slope in zip(method.exact_weights, slopes, strict=True))
    expected = before + lengths * change

    steepest = np.abs(slopes).max(axis=0, initial=0)
    size = np.abs(before) + np.abs(expected) + lengths * steepest
    size += _REMEMBERED_SIZE * np.maximum.accumulate(size, axis=1)
    wrong = np.abs(expected - states[:, 1:]) > _STEP_MATCH * size
    return not wrong.any()


def _step_lengths(times: Array, step: float) -> Array:
    """Whole steps, but for a last one that is shorter."""
    gaps = np.diff(times)
    lengths = np.minimum(gaps * (1 + _WHOLE_STEP), step)
    if len(lengths) and lengths[-1] != step:
        lengths[-1] = gaps[-1]
    return lengths
