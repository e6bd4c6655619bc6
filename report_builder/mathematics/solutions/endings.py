"""Why a solver stopped before the end of its span."""

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.adaptive import HUGE, Steps

# Steps shrink below this share of the time elapsed as a blow-up nears. In mere fast growth they do not.
_VANISHING_STEP = 1e-9
# Times just before the last, as shares of the time elapsed. Each is a thousand times nearer than the one before.
_APPROACH = np.array([1e-4, 1e-7, 1e-10])
# Even a logarithm, the slowest blow-up, gains as much over the second of those stretches as over the first.
_SUSTAINED_GAIN = 0.9
# A gain below this share of the value is too small to tell by.
_CLEAR_GAIN = 1e-3
# A variable that ends below this share of its largest size has run out.
_RUN_OUT = 1e-8


def overflows(steps: Steps) -> bool:
    """Whether the solution grew too large to follow, though it still exists."""
    last_step = steps.knots[-1] - steps.knots[-2]
    return bool(_largest(steps).max() >= HUGE and last_step > _VANISHING_STEP * _elapsed(steps))


def blows_up(steps: Steps) -> bool:
    """A variable that approaches a finite value gains less and less on the way. One that blows up does not."""
    times = steps.knots[-1] - _elapsed(steps) * _APPROACH
    far, near, nearest = np.abs(steps.at(times)).T
    first_gain = near - far
    second_gain = nearest - near
    sustained = second_gain > _SUSTAINED_GAIN * first_gain
    clear = second_gain > _CLEAR_GAIN * nearest
    return bool((sustained & clear).any())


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
