"""The last of the way to a constant solution, where the rate falls like a power p of the gap.

The gap to the power 1 - p shrinks at a finite speed, so that is what is followed. Under a power near 1 this stretch is
long: from 1, y' = -t y^0.9 has half a percent of its time to go when y is 1e-20.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.root_edges import is_at_rest

# At a power of 1 the approach takes for ever.
_HIGHEST_POWER = 0.995
# The rate is read no nearer to a level than this share of it, for rounding, nor to zero than this share of the gap.
_NEAREST = 1e-8
_NEAREST_TO_ZERO = 1e-100
_TOLERANCE = 1e-11
_TIME_TOLERANCE = 1e-15
# A last stretch that is below this share of the time itself is too short for the rate's factor to change.
_BRIEF = 1e-8
# A solution that turns back with less than this share of the stretch to go has touched, for all that a solver can tell.
_TOUCHING = 1e-2


@dataclass(frozen=True)
class Arrival:
    """At `near_time` the solution is `gap` away from `level`. `left` is the share of gap^(1 - power) at later times."""

    level: float
    near_time: float
    gap: float
    power: float
    time: float
    left: Callable[[Array], Array]

    def approach(self, times: Array) -> Array:
        left = np.clip(self.left(np.clip(times, self.near_time, self.time)), 0, 1)
        return self.level + self.gap * left ** (1 / (1 - self.power))


def closing_in(field: Field, level: float, gap: float, span: Interval) -> Arrival | None:
    """The arrival of a solution that is `gap` away from `level` when `span` begins, if it does arrive."""
    begin, end = span
    nearest = min(1.0, _NEAREST * abs(level / gap)) or _NEAREST_TO_ZERO
    speed, slower = -field.grid(begin, level + gap * nearest * np.array([1, 0.5]))[0] / gap
    if not (speed > 0 and slower > 0 and is_at_rest(field, begin, np.array([level]))):
        return None
    power = math.log2(speed / slower)
    if not 0 < power < _HIGHEST_POWER:
        return None
    duration = float(nearest**power / ((1 - power) * speed))
    if duration <= _BRIEF * abs(begin):
        return Arrival(level, begin, gap, power, begin + duration, lambda times: 1 - (times - begin) / duration)

    def shrinking(time: float, left: Array) -> list[float]:
        share = max(float(np.clip(left[0], 0, 1)) ** (1 / (1 - power)), nearest)
        return [(1 - power) * field(time, [level + gap * share])[0] / (gap * share**power)]

    followed = _until_none_is_left(shrinking, span, min(duration, end - begin)) if begin < end else None
    return Arrival(level, begin, gap, power, *followed) if followed else None


def _until_none_is_left(
    shrinking: Callable[[float, Array], list[float]], span: Interval, first_step: float
) -> tuple[float, Callable[[Array], Array]] | None:
    def arrives(time: float, left: Array) -> float:
        return float(left[0])

    def turns_back(time: float, left: Array) -> float:
        return shrinking(time, left)[0]

    events = (arrives, turns_back)
    for event in events:
        vars(event)["terminal"] = True
    options = {"rtol": _TOLERANCE, "atol": _TOLERANCE, "first_step": first_step}
    found = solve_ivp(shrinking, span, [1.0], "DOP853", dense_output=True, events=events, **options)
    has_stopped = found.status == 1
    if not has_stopped or found.y[0, -1] > _TOUCHING:
        return None
    time = found.t[-1]
    if found.y[0, -1] < -_TOLERANCE:
        # One step may pass both the arrival and the turn.
        time = brentq(lambda time: found.sol(time)[0], span[0], time, xtol=_TIME_TOLERANCE, disp=False)
    return float(time), lambda times: found.sol(times)[0]
