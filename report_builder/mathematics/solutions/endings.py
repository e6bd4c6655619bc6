"""Why a solver stopped before the end of its span."""

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.adaptive import HUGE, Steps

# Steps shrink below this share of the time elapsed as a blow-up nears. In mere fast growth they do not.
_VANISHING_STEP = 1e-9
# Times just before the last, as shares of the time elapsed. Each is a thousand times nearer than the one before.
_APPROACH = np.array([1e-4, 1e-7, 1e-10])
# A pole is not neared as closely, for rounding in the time then swamps the rates.
_APPROACH_TO_POLE = np.array([1e-4, 1e-5, 1e-6])
# Even a logarithm, the slowest blow-up, gains as much over the second of those stretches as over the first.
_SUSTAINED_GAIN = 0.9
# A gain below this share of the value is too small to tell by.
_CLEAR_GAIN = 1e-3
# A limit is extrapolated over at most the first share of a variable's size, and is zero below the second.
_ALL_BUT_THERE = 2e-3
_ZERO_LIMIT = 1e-6
# A variable that ends below this share of its largest size has run out.
_RUN_OUT = 1e-8
# Over the approach to its end, a rate that is becoming infinite grows by at least this factor.
_STEEPENING = 2


def overflows(steps: Steps) -> bool:
    """Whether the solution grew too large to follow, though it still exists."""
    last_step = steps.knots[-1] - steps.knots[-2]
    return bool(_largest(steps).max() >= HUGE and last_step > _VANISHING_STEP * _elapsed(steps))


def escapes(steps: Steps, pole: float | None = None) -> Array:
    """For each variable: 1 or -1 if it tends to plus or minus infinity where the solution ends, and otherwise 0.

    A variable that approaches a finite value gains less and less on the way. One that blows up does not.
    """
    far, near, nearest = _approach(steps, pole)
    direction = np.sign(nearest - near)
    first_gain = direction * (near - far)
    second_gain = direction * (nearest - near)
    sustained = second_gain > _SUSTAINED_GAIN * np.abs(first_gain)
    clear = second_gain > _CLEAR_GAIN * np.abs(nearest)
    return np.where(sustained & clear, direction, 0.0)


def steepens(steps: Steps) -> bool:
    """Whether the rates are still growing fast in the very last moments."""
    times = steps.knots[-1] - _elapsed(steps) * _APPROACH
    far, _, nearest = np.abs(steps.field.grid(times, *steps.at(times))).max(axis=0)
    return bool(nearest > _STEEPENING * far)


def last_state(steps: Steps, pole: float | None = None) -> Array | None:
    """What the state tends to where the solution ends, if its gains shrink fast enough to tell (Aitken's method)."""
    far, near, nearest = _approach(steps, pole)
    size = _largest(steps)
    gain = nearest - near
    remaining = np.where(np.abs(gain) > _RUN_OUT * size, gain**2 / (near - far - gain), 0.0)
    if np.any(np.abs(remaining) > _ALL_BUT_THERE * size):
        return None
    limit = nearest + remaining
    return np.where(np.abs(limit) > _ZERO_LIMIT * size, limit, 0.0)


def _approach(steps: Steps, pole: float | None) -> Array:
    """A row for each of three states, ever nearer to the end."""
    if pole is None:
        return steps.at(steps.knots[-1] - _elapsed(steps) * _APPROACH).T
    return steps.at(pole - (pole - steps.start_time) * _APPROACH_TO_POLE).T


def resting_state(steps: Steps) -> Array | None:
    """The equilibrium that the solution has reached in finite time, as an emptying tank does."""
    if not steps.field.model.autonomous:
        return None
    last = float(steps.knots[-1])
    state = steps.at([last])[:, 0]
    state = np.where(np.abs(state) < _RUN_OUT * _largest(steps), 0.0, state)
    return None if np.any(steps.field(last, state)) else state


def _elapsed(steps: Steps) -> float:
    return float(steps.knots[-1]) - steps.start_time


def _largest(steps: Steps) -> Array:
    return np.abs(steps.at(steps.knots)).max(axis=1)
