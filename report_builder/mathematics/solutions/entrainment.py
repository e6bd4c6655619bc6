"""The motion that a nonlinear solution settles into under periodic forcing, found period by period."""

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.cycles import CLOSES_FAR_BETTER, SMALLEST_SWING
from report_builder.mathematics.solutions.period_map import PeriodMap

# The numbers of periods after which the solution is examined.
_CHECKPOINTS = (4, 8, 16, 32, 64, 128, 256, 512)
# A response may repeat only after up to so many periods of the forcing.
_LONGEST_REPEAT = 8
# It is steady once it repeats to this share of its swing: two digits more than are reported.
_STEADY = 1e-8
# A neighbour starts this share away. If it ends further off than the second, rounding decides where the solution goes.
_NUDGE = 1e-8
_PARTED = 1e-3

# Newton's method is tried on a repeat that misses by less than this share of the size, and by at most so many times
# the best.
_PROMISING = 0.05
_NEARLY_BEST = 2
# It takes its differences over the first share, and is done after a step below the second.
_DIFFERENCE = 1e-6
_CONVERGED = 1e-10
_MOST_ITERATIONS = 12
# Each period must take this share off a transient, or the check could not wait for it.
_LEAST_DECAY = 2e-3
# The map contracts all the way to its fixed point if its derivative changes by less than this share of that decay.
_NEARLY_LINEAR = 0.3


def steady_state(lap: PeriodMap, state: Array) -> tuple[Array, int] | None:
    """A state that the solution comes back to ever more nearly, and after how many periods."""
    states = [state]
    neighbour = state + _NUDGE * np.where(lap.field.proportional, state, lap.size)
    for checkpoint in _CHECKPOINTS:
        neighbour = lap(neighbour, checkpoint + 1 - len(states))
        while len(states) <= checkpoint:
            states.append(lap(states[-1]))
        if (np.abs(neighbour - states[-1]) > _PARTED * lap.size).any():
            return None
        misses = np.abs(np.array(states[-2 : -2 - _LONGEST_REPEAT : -1]) - states[-1])
        if found := _repeating(lap, states[-1], misses) or _extrapolated(lap, states[-1], misses):
            return found
    return None


def _repeating(lap: PeriodMap, state: Array, misses: Array) -> tuple[Array, int] | None:
    """After the least number of periods, unless a transient alone keeps the solution from repeating after fewer."""
    swing = np.ptp(lap.path(state), axis=1) + SMALLEST_SWING * lap.size
    gaps = dict(enumerate((misses / swing).max(axis=1), 1))
    for periods, gap in gaps.items():
        if gap <= _STEADY:
            shorter = [gaps[divisor] for divisor in range(1, periods) if periods % divisor == 0]
            return (state, periods) if all(gap < CLOSES_FAR_BETTER * other for other in shorter) else None
    return None


def _extrapolated(lap: PeriodMap, state: Array, misses: Array) -> tuple[Array, int] | None:
    gaps = (misses / lap.size).max(axis=1)
    best = 1 + int(np.argmax(gaps <= _NEARLY_BEST * gaps.min()))
    if gaps[best - 1] > _PROMISING:
        return None
    # A transient that turns may be what comes round after several periods, so the divisors are tried first.
    for periods in (divisor for divisor in range(1, best + 1) if best % divisor == 0):
        fixed = _attracting_point(lap, state, periods)
        if fixed is not None:
            misses = np.abs([lap(fixed, laps) - fixed for laps in range(1, periods + 1)]) / lap.size
            return fixed, 1 + int(np.argmax(misses.max(axis=1) < SMALLEST_SWING))
    return None


def _attracting_point(lap: PeriodMap, state: Array, periods: int) -> Array | None:
    """The fixed point of so many periods, if the map is all but linear from `state` to there, and contracts."""
    matrix = lap.derivative(state, _DIFFERENCE, periods)
    decay = 1 - np.abs(np.linalg.eigvals(matrix)).max()
    if decay < _LEAST_DECAY * periods:
        return None
    last = np.inf
    for _ in range(_MOST_ITERATIONS):
        step = np.linalg.solve(np.eye(len(state)) - matrix, (lap(state, periods) - state) / lap.size)
        if np.abs(step).max() > min(_NEARLY_LINEAR * last, 1):
            return None
        state, last = state + step * lap.size, np.abs(step).max()
        if last < _CONVERGED:
            change = np.abs(lap.derivative(state, _DIFFERENCE, periods) - matrix).max()
            # A population that dies away is left with the error of the last step, of either sign.
            is_gone = lap.field.proportional & (np.abs(state) <= np.abs(step) * lap.size)
            return np.where(is_gone, 0, state) if change < _NEARLY_LINEAR * decay else None
    return None
