"""How far a solution can be trusted: as far as solving it again gives the same values."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import Radau

from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.adaptive import Steps, take_steps
from report_builder.mathematics.solutions.sampling import absolute_tolerances, sample_solution
from report_builder.mathematics.solutions.switches import between_switches, jumps_at

# Evenly spaced. A sensitive solution is cut at one of them.
_CHECKPOINTS = 61

# LSODA's tolerance against an explicit method: about the tightest that it accepts.
_TIGHT = 1e-13
# Radau's tolerance. Its estimate of the error is so cautious that it is then as accurate as LSODA at its tightest.
_RADAU = 1e-10
# LSODA's tolerance against itself. It errs more than Radau, so where it agrees that costly method is not needed.
_LOOSE = 1e-11
_MOST_STEPS = 200_000
# Not the first solver's number, so that the two do not step over the same pulse.
_FEWEST_FORCED_STEPS = 333
# LSODA refuses a first time that is within this share of a piece from its start.
_TOO_CLOSE = 1e-12

# A variable that keeps its sign is compared digit for digit, down to this share of the size that it has had.
_DEEPEST_CRASH = 1e-30
# In a steep front, a shift in time too small to matter changes the value a great deal. So the size of a solution
# includes what it would gain in this share of the span.
_TIME_SHIFT = 1e-3

# The problem is to blame, and not a solver, if so small a change of the start parts the solutions several times more.
_NUDGE = 1e-10
_CLEARLY_MORE = 3


@dataclass(frozen=True, eq=False)
class Gaps:
    """How far two solutions are apart at `times`: as a share of a variable that keeps its sign, and else outright."""

    times: Array
    sizes: Array
    relative: NDArray[np.bool_]

    @classmethod
    def between(cls, steps: Steps, times: Array, ours: Array, theirs: Array) -> "Gaps":
        relative = steps.field.proportional
        units = np.where(relative[:, None], np.abs(ours) + TINY, 1)
        return cls(times, np.nan_to_num(np.abs(ours - theirs) / units), relative)

    def at(self, time: float, state: Array) -> Array:
        sizes = np.array([np.interp(time, self.times, row) for row in self.sizes])
        return sizes * np.where(self.relative, np.abs(state), 1)


@dataclass(frozen=True)
class Trust:
    """`discrepancy` is the largest relative difference of two solutions, up to `sensitive_after` if that is set."""

    discrepancy: float
    sensitive_after: float | None = None
    gaps: Gaps | None = None


def trust_in(steps: Steps, end_time: float, last_compared: float) -> Trust:
    times = np.linspace(steps.start_time, last_compared, _CHECKPOINTS)
    ours = steps.at(times)
    reached = np.maximum.accumulate(np.abs(ours), axis=1)
    scale = _scale(steps, times, ours, reached)
    if steps.stiff:
        loose = _by_lsoda(steps, steps.start, times, _LOOSE)
        rough = _differences(ours, loose, scale).max()
        if rough <= AGREEMENT:
            return Trust(float(rough), gaps=Gaps.between(steps, times, ours, loose))

    theirs = _by_another_method(steps, steps.start, times, end_time)
    errors = _differences(ours, theirs, scale)
    gaps = Gaps.between(steps, times, ours, theirs)
    whole = Trust(float(errors.max()), gaps=gaps)
    parted = int(np.argmax(errors > AGREEMENT))
    # Two methods that part at once, or never, show no sensitivity.
    if parted <= 1 or not np.isfinite(errors).all():
        return whole

    count = parted + 1
    # Away from zero, lest its two parts cancel, and unevenly, lest it keep to a line of symmetry.
    outward = np.copysign(reached[:, 1], steps.start) * np.sqrt(1 + np.arange(len(steps.start)))
    nearby = steps.start + _NUDGE * (steps.start + outward)
    nudged = _by_another_method(steps, nearby, times[:count], end_time)
    effect = np.abs(nudged - ours[:, :count]) / scale[:, :count]
    if effect.max() > _CLEARLY_MORE * errors[parted]:
        return Trust(float(errors[:parted].max()), sensitive_after=float(times[parted - 1]), gaps=gaps)
    return whole


def _scale(steps: Steps, times: Array, states: Array, reached: Array) -> Array:
    """The size against which each value's error is measured."""
    memory = np.where(steps.field.proportional[:, None], _DEEPEST_CRASH, 1)
    size = np.abs(states) + memory * reached + TINY
    speed = np.nan_to_num(np.abs(steps.field.grid(times, *states)))
    return size + speed * (times[-1] - times[0]) * _TIME_SHIFT


def _differences(ours: Array, theirs: Array, scale: Array) -> Array:
    """At each time, the largest relative difference; infinite where either solution has no value."""
    relative = np.abs(ours - theirs) / scale
    return np.nan_to_num(relative.max(axis=0), nan=np.inf)


def _by_another_method(steps: Steps, start: Array, times: Array, end_time: float) -> Array:
    if not steps.stiff:
        return _by_lsoda(steps, start, times, _TIGHT)
    again = take_steps(steps.field, start, _edges_until(steps, end_time), Radau, _RADAU)
    return again.at(times)


def _by_lsoda(steps: Steps, start: Array, times: Array, rtol: float) -> Array:
    field = steps.field
    # To LSODA, a longest step of zero means any.
    longest = 0.0 if field.model.autonomous else (steps.edges[-1] - steps.edges[0]) / _FEWEST_FORCED_STEPS
    atol = absolute_tolerances(field, start)
    result = np.empty((len(start), len(times)))
    result[:, 0] = state = start
    edges = _edges_until(steps, times[-1])
    jumps = jumps_at(field.model, edges)
    for low, high in pairwise(edges):
        state = state + jumps.get(low, 0)
        inside = (times > low if low in jumps else times >= low) & (times <= high)
        too_close = times[inside] - low < _TOO_CLOSE * (high - low)
        wanted = [low, *np.where(too_close, low, times[inside]), high]
        rates = between_switches(field, low, high)
        states = sample_solution(rates, state, wanted, rtol, atol=atol, tcrit=[high], hmax=longest, mxstep=_MOST_STEPS)
        result[:, inside] = states[:, 1:-1]
        state = states[:, -1]
    return result


def _edges_until(steps: Steps, end: float) -> list[float]:
    earlier = [edge for edge in steps.edges if edge < end]
    return [*earlier, end]
