"""Euler's method, improved Euler and the classical Runge-Kutta method."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.step_count import step_count

Vector = Sequence[float]


def _moved(state: Vector, step: float, slope: Vector) -> list[float]:
    return [x + step * k for x, k in zip(state, slope, strict=True)]


def euler(field: Field, time: float, state: Vector, step: float) -> list[float]:
    return _moved(state, step, field(time, state))


def improved_euler(field: Field, time: float, state: Vector, step: float) -> list[float]:
    first = field(time, state)
    second = field(time + step, _moved(state, step, first))
    return _moved(state, step / 2, [a + b for a, b in zip(first, second, strict=True)])


def rk4(field: Field, time: float, state: Vector, step: float) -> list[float]:
    k1 = field(time, state)
    k2 = field(time + step / 2, _moved(state, step / 2, k1))
    k3 = field(time + step / 2, _moved(state, step / 2, k2))
    k4 = field(time + step, _moved(state, step, k3))
    return _moved(state, step / 6, [a + 2 * b + 2 * c + d for a, b, c, d in zip(k1, k2, k3, k4, strict=True)])


STEPPERS: dict[str, Callable[[Field, float, Vector, float], list[float]]] = {
    "euler": euler,
    "improved_euler": improved_euler,
    "rk4": rk4,
}


def march(field: Field, method: str, start: Vector, span: Interval, step: float) -> tuple[Array, Array]:
    """The times, and one row of values for each variable. Stops early if the values leave the real numbers."""
    count, last = step_count(span, step)
    # Rounded, so that 3 * 0.1 falls on the same side of a condition such as t <= 0.3 as it does by hand.
    times: Array = span[0] + step * np.arange(count + 1, dtype=np.float64)
    times = times.round(13 - math.floor(math.log10(max(map(abs, span)))))
    times[0], times[-1] = span
    states = np.empty((count + 1, len(start)))
    states[0] = state = list(start)
    stepper = STEPPERS[method]
    for index, time in enumerate(times[:-1].tolist(), 1):
        state = stepper(field, time, state, step if index < count else last)
        if not math.isfinite(sum(state)):
            return times[:index], states[:index].T
        states[index] = state
    return times, states.T
