"""Whether a solution winds into an equilibrium with eigenvalues ±iω, which it does too slowly to be followed there.

So single laps are tried, from the solution's own down to ones so small that their loss is a power of their size.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.nearby_equilibria import nearest_first
from report_builder.mathematics.solutions.sampling import ACCURATE, MOST_STEPS, sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.stability.findings import Equilibrium

# The share of a lap's size that is skipped before the next: at first, at most, and at most against the last skip.
_FIRST_SKIP, _LONGEST_SKIP, _SKIP_GROWTH = 1e-3, 0.2, 3
# A skip goes at most this share of the way to where a closed orbit could be.
_CAUTION = 0.5
# The last lap loses less than this share of its size. A loss below the second may be the solver's error.
_SLIGHT_LOSS = 1e-6
_LEAST_LOSS = 1e-9
_MOST_LAPS = 120
# The power of the last losses is this near to a whole number, which is at most that of the third Lyapunov coefficient.
_WHOLE = 0.05
_STEEPEST = 6
# In periods of the linearisation: the longest lap, and the longest wait for the other modes to die away.
_LONGEST_LAP = 20
_LONGEST_WAIT = 20
# That wait lasts so many of their decay times.
_DECAY_TIMES = 20
_MOST_FOCI = 2


class _Lap(NamedTuple):
    size: float
    # The share of its size that it loses, and the offset from the focus at which it ends.
    loss: float
    end: Array


class _Focus:
    def __init__(self, field: Field, point: Equilibrium) -> None:
        self.field = field
        self.centre = np.array(point.values)
        roots, vectors = np.linalg.eig(np.transpose(point.jacobian))
        index = int(np.where(roots.imag > 0, np.abs(roots.real), np.inf).argmin())
        # An offset's coordinate along this vector turns counterclockwise, at a constant size to first order.
        self.dual = vectors[:, index]
        self.period = math.tau / roots[index].imag
        self.wait = max((_DECAY_TIMES / -real for real, _ in point.eigenvalues if real), default=0.0)

    def size(self, offset: Array) -> float:
        return float(abs(self.dual @ offset))

    def lap_from(self, offset: Array, is_on_ray: bool) -> _Lap | None:
        # Long enough to leave the ray, and too short to come round to it again.
        clear = self.period / 8
        first = offset if is_on_ray and not self.wait else self._next_crossing(offset, self.wait + clear)
        second = None if first is None else self._next_crossing(first, clear)
        if first is None or second is None:
            return None
        return _Lap(self.size(first), 1 - self.size(second) / self.size(first), second)

    def _next_crossing(self, offset: Array, wait: float) -> Array | None:
        """The offset from the focus at which the solution next crosses a fixed ray, after `wait`."""

        def rates(time: float, offset: Array) -> list[float]:
            return self.field(time, self.centre + offset)

        def height(time: float, offset: Array) -> float:
            return float((self.dual @ offset).imag)

        height.direction, height.terminal = 1, True  # type: ignore[attr-defined]
        atol = ACCURATE * np.abs(offset).max()
        offset = sample_solution(rates, offset, [0, wait], atol=atol, mxstep=MOST_STEPS)[:, 1]
        if not np.isfinite(offset).all():
            return None
        span = (0, _LONGEST_LAP * self.period)
        method = "LSODA" if self.wait else "DOP853"
        (found,) = solve_ivp(rates, span, offset, method, events=height, rtol=ACCURATE, atol=atol).y_events
        return found[0] if len(found) and (self.dual @ found[0]).real > 0 else None


def focus_ahead(run: Trajectory) -> Fate:
    """Undetermined unless every lap that is tried ends nearer to such an equilibrium than it began."""
    for point in _weak_foci(run):
        with np.errstate(all="ignore"):
            power = _power_of_loss(_Focus(run.field, point), run.final)
        if power:
            # A size whose rate is -size^(power + 1) falls like this power of the time.
            return Fate(kind="equilibrium", limit=point.state, oscillates=True, amplitude_power=-1 / power)
    return UNDETERMINED


def _weak_foci(run: Trajectory) -> list[Equilibrium]:
    return list(filter(_may_attract_weakly, nearest_first(run)))[:_MOST_FOCI]


def _may_attract_weakly(point: Equilibrium) -> bool:
    """The Lyapunov coefficients have given the stability, unless the damping has a corner, as v|v| does."""
    undamped = [(real, imaginary) for real, imaginary in point.eigenvalues if real >= 0]
    is_one_pair = len(undamped) == 2 and all(imaginary and not real for real, imaginary in undamped)
    return is_one_pair and point.stability in ("stable", "undetermined")


def _power_of_loss(focus: _Focus, state: Array) -> int | None:
    """The power of its size to which a small lap's loss is proportional. None if any lap fails to shrink."""
    if focus.wait > _LONGEST_WAIT * focus.period:
        return None
    skip = _FIRST_SKIP
    outer = None
    for _ in range(_MOST_LAPS):
        lap = focus.lap_from(state - focus.centre, is_on_ray=outer is not None)
        if lap is None or lap.loss < _LEAST_LOSS or (outer and lap.size >= outer.size):
            return None
        if outer:
            power = math.log(outer.loss / lap.loss) / math.log(outer.size / lap.size)
            if lap.loss < _SLIGHT_LOSS:
                return round(power) if 1 <= round(power) <= _STEEPEST and abs(power - round(power)) < _WHOLE else None
            # A loss that falls like this power may vanish, on a closed orbit, after a skip of 1/power.
            skip = min(_LONGEST_SKIP, _SKIP_GROWTH * skip, _CAUTION / max(power, 1))
        outer = lap
        state = focus.centre + (1 - skip) * lap.end
    return None
