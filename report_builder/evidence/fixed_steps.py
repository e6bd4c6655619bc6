"""Tests of a fixed-step run: every step against the method's tableau."""

import numpy as np

from report_builder.core.records import State
from report_builder.evidence.integrator import runge_kutta, solve_by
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
# Above this, whether a step overflows depends on the order of its arithmetic.
_NEAR_OVERFLOW = 1e300
# A slope has changed if by more than the first share of itself, and has not if by less than the second.
_CLEAR_CHANGE, _NO_CHANGE = 1e-9, 1e-13
# An impulse that is within this share of the times from one of them falls on it.
_SAME_TIME = 1e-12


def stepped(model: Model, method: str, step: float, marched: tuple[Array, Array], final: State) -> bool:
    """Whether each step of `marched`, the times and the states, obeys the tableau, and the last ends at `final`."""
    times, states = marched
    ends_there = np.allclose(states[:, -1], list(final.values()), rtol=_SAME_STATE, atol=0)
    with np.errstate(all="ignore"):
        return bool(ends_there) and _obeys(Field(model), METHODS[method], step, times, states)


def can_step_from(model: Model, method: str, step: float, time: float, state: Array) -> bool:
    with np.errstate(all="ignore"):
        leaving = state[:, None] + impulses_in_steps(model, np.array([time, time + step]))[0]
        landed, slopes = _stepped_from(Field(model), METHODS[method], np.array([time]), leaving, np.array([step]))
        return bool(np.abs([landed, *slopes]).max() < _NEAR_OVERFLOW)


def impulses_in_steps(model: Model, times: Array) -> tuple[Array, Array]:
    """For each step, a column with the sum of the impulses at its beginning, and one with those strictly inside it."""
    at_beginning = np.zeros((len(model.variables), len(times) - 1))
    inside = np.zeros_like(at_beginning)
    near = _SAME_TIME * np.abs(times).max()
    for time, size in model.jumps.items():
        at_beginning += np.outer(size, np.abs(times[:-1] - time) <= near)
        inside += np.outer(size, (time - times[:-1] > near) & (times[1:] - time > near))
    return at_beginning, inside


def euler_step(model: Model, time: float, state: State, step: float) -> State:
    before = np.array(list(state.values()))
    with np.errstate(all="ignore"):
        return model.state(before + step * Field(model).grid(time, *before))


def bends(model: Model, time: float, start: State, stretch: float, sign: int) -> bool:
    """Whether the slope of the solution of one equation changes with this sign, or not at all, over `stretch`."""
    times = np.array([time, time + stretch])
    states = solve_by(runge_kutta, model, np.array(list(start.values())), times)
    [[first, later]] = Field(model).grid(times, *states)
    if sign == 0:
        return not abs(later - first) > _CLEAR_CHANGE * abs(first)
    return bool(sign * (later - first) > _NO_CHANGE * abs(first))


def _stepped_from(
    field: Field, method: FixedStepMethod, times: Array, before: Array, lengths: Array
) -> tuple[Array, list[Array]]:
    """Where each step lands, and its slopes. All are taken at once from the fractions: nothing is the stepper's."""
    slopes: list[Array] = []
    for row in method.exact_rows:
        change = sum(float(share) * slope for share, slope in zip(row, slopes, strict=True))
        slopes.append(field.grid(times + float(sum(row)) * lengths, *(before + lengths * change)))
    change = sum(float(weight) * slope for weight, slope in zip(method.exact_weights, slopes, strict=True))
    return before + lengths * change, slopes


def _obeys(field: Field, method: FixedStepMethod, step: float, times: Array, states: Array) -> bool:
    at_beginning, inside = impulses_in_steps(field.model, times)
    before = states[:, :-1] + at_beginning
    lengths = _step_lengths(times, step)
    expected, slopes = _stepped_from(field, method, times[:-1], before, lengths)
    steepest = np.abs(slopes).max(axis=0, initial=0)
    size = np.abs(before) + np.abs(expected) + np.abs(inside) + lengths * steepest
    size += _REMEMBERED_SIZE * np.maximum.accumulate(size, axis=1)
    wrong = np.abs(expected + inside - states[:, 1:]) > _STEP_MATCH * size
    return not wrong.any()


def _step_lengths(times: Array, step: float) -> Array:
    """Whole steps, but for a last one that is shorter."""
    gaps = np.diff(times)
    lengths = np.minimum(gaps * (1 + _WHOLE_STEP), step)
    if len(lengths) and lengths[-1] != step:
        lengths[-1] = gaps[-1]
    return lengths
