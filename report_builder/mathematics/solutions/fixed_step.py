"""Marching through a span with a fixed-step method."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.grid_jumps import grid_jumps
from report_builder.mathematics.solutions.methods import METHODS, Blend
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.model.system import Model

Vector = Sequence[float]
# From the field, the time, the state and the length of the step to the next state.
Stepper = Callable[[Field, float, Vector, float], list[float]]

# Times keep this many digits after the span's leading one, which drops the rounding in the last of a double's 16.
_TIME_DIGITS = 13


@cache
def stepper(key: str) -> Stepper:
    """One step of a method. Its tableau is written out as code once, since a run may take a million steps."""
    method = METHODS[key]
    lines = ["def advance(field, time, state, step):", "slopes1 = field(time, state)"]
    for stage in method.later_stages:
        delay = stage.delay("step", " * ", " / ")
        lines.append(f"slopes{stage.number} = field(time + {delay}, {_moved(stage.blend)})")
    lines.append(f"return {_moved(method.update)}")
    scope: dict[str, Stepper] = {}
    exec("\n    ".join(lines), scope)
    return scope["advance"]


def _moved(blend: Blend) -> str:
    """Code for the state after a step along `blend`: [x + step / 2 * k1 for x, k1 in zip(state, slopes1)]."""
    entries = ", ".join(f"k{number}" for number in blend.multiples)
    vectors = ", ".join(f"slopes{number}" for number in blend.multiples)
    change = f"step{blend.divisor(' / ')} * {blend.numerator('k', ' * ')}"
    return f"[x + {change} for x, {entries} in zip(state, {vectors})]"


def _times(span: Interval, step: float, count: int) -> Array:
    """Rounded, so that 3 * 0.1 falls on the same side of a condition such as t <= 0.3 as it does by hand."""
    times: Array = span[0] + step * np.arange(count + 1, dtype=np.float64)
    leading_digit = math.floor(math.log10(max(map(abs, span))))
    times = times.round(_TIME_DIGITS - leading_digit)
    times[0], times[-1] = span
    return times


def grid(model: Model, span: Interval, step: float) -> Array:
    """The times of a run. One that meets an impulse is the impulse's own, since rounding might put it past the jump."""
    times = _times(span, step, step_count(span, step)[0])
    for jump in reversed(grid_jumps(model, times)):
        if jump.on_grid and jump.number:
            times[jump.number] = jump.time
    return times


def march(field: Field, method: str, start: Vector, span: Interval, step: float) -> tuple[Array, Array]:
    """The times, and one row of values for each variable. Stops early if the values leave the real numbers."""
    count, last_step = step_count(span, step)
    times = grid(field.model, span, step)
    # What impulses add as a step begins and as it ends, by the number of the step from 1.
    before: dict[int, Array] = {}
    after: dict[int, Array] = {}
    for jump in grid_jumps(field.model, times):
        added, number = (before, jump.number + 1) if jump.on_grid else (after, jump.number)
        added[number] = added.get(number, 0) + jump.size
    advance = stepper(method)
    state = list(start)
    states = np.empty((count + 1, len(state)))
    states[0] = state
    for index, time in enumerate(times[:-1].tolist(), 1):
        if index in before:
            state = (state + before[index]).tolist()
        state = advance(field, time, state, step if index < count else last_step)
        if index in after:
            state = (state + after[index]).tolist()
        if not math.isfinite(sum(state)):
            return times[:index], states[:index].T
        states[index] = state
    return times, states.T
