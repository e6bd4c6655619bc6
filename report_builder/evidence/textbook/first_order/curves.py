"""Whether an implicit solution holds throughout its interval and goes no further, as an integrator finds."""

import math
import warnings
from itertools import pairwise

import numpy as np
import sympy as sp
from scipy.integrate import odeint, solve_ivp

from report_builder.evidence.textbook.first_order.intervals import BESIDE_END, ROUNDING
from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.evidence.textbook.intervals import fragile_parts, stretch_of
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.precise import Real, mp, sign
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity, is_rounded
from report_builder.model.expressions.tree import Node

# Towards an infinite end the curve is followed this far, and towards a finite one this share of the way.
_REACH = 30.0
_MOST_OF_THE_WAY = 0.98
_SAMPLES = 120
# The solution is read at these shares of the way from an end, and at the last only if the end is rounded. At an
# ordinary point, nothing that is watched changes between them by this factor.
_NEAR_END = (1e-3, 1e-5, 1e-7)
_ORDINARY_CHANGE = 1.2
# An integrator stays within this share of a curve, and may give up on a solution that has grown or shrunk so much...
_ON_CURVE = 1e-4
_OUT_OF_RANGE = 1e8
_TOLERANCE = 1e-11
# ...or from which its neighbours have spread by this factor.
_MOST_SPREAD = 1e3
# Beside an end, it may be ahead of the curve or behind it by this share of the way.
_IN_STEP = 1e-7


class Followed:
    """The curve relation = 0 through a start. The integrator knows only the equation."""

    def __init__(self, read: Reading, relation: Expr, time: Real, state: Real) -> None:
        self.read = read
        self.relation = relation
        self.by_unknown = relation.diff(read.y)
        self.begin, self.state = float(time), float(state)
        self.fragile = list(fragile_parts(read.rate))
        self.field = Field(read.model)

    def lasts(self, validity: Validity, undetermined: str | None = None) -> bool:
        """Nothing is claimed on a side that is `undetermined`."""
        stretch = stretch_of(self.read, validity, [self.begin])
        sides = [("low", validity.low, stretch.low), ("high", validity.high, stretch.high)]
        return stretch.low < self.begin < stretch.high and all(
            node is None if undetermined in (side, "both") else self._lasts_until(node, end)
            for side, node, end in sides
        )

    def state_at(self, time: Real) -> Real | None:
        """None unless the integrator gets there and is still clear of its own error."""
        state = self._integrated(np.array([self.begin, float(time)]))[-1]
        if not np.isfinite(state):
            return None
        gap, slope = (self.read.at_point(each, time, mp.mpf(state)) for each in (self.relation, self.by_unknown))
        if gap is None or slope is None:
            return None
        rate = self.read.at_point(self.read.rate, time, mp.mpf(state)) or 0
        return mp.mpf(state) if abs(gap) <= _IN_STEP * abs(slope * rate * (time - self.begin)) else None

    def _lasts_until(self, node: Node | None, end: float) -> bool:
        distance = math.copysign(_REACH, end) if node is None else _MOST_OF_THE_WAY * (end - self.begin)
        is_on_curve = self._stays_on(self.begin + np.linspace(0, distance, _SAMPLES))
        return is_on_curve and (node is None or self._breaks_down(end, is_rounded(node)))

    def _integrated(self, times: Array) -> Array:
        """NaN from where the integrator fails."""
        atol = _TOLERANCE * (abs(self.state) or 1) / _OUT_OF_RANGE
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            states, report = odeint(
                self.field, [self.state], times, tfirst=True, rtol=_TOLERANCE, atol=atol, mxstep=5000, full_output=True
            )
        values: Array = states[:, 0]
        short = np.abs(report["tcur"] - times[0]) < np.abs(times[1:] - times[0])
        if report["message"] != "Integration successful." and short.any():
            values[1 + np.argmax(short) :] = np.nan
        elif np.isnan(values).any():
            return self._within_domain(times, atol)
        return values

    def _within_domain(self, times: Array, atol: float) -> Array:
        """LSODA accepts a step that leaves the domain of a root. This method tries a shorter one."""
        span = (times[0], times[-1])
        with np.errstate(all="ignore"):
            run = solve_ivp(self.field, span, [self.state], "DOP853", t_eval=times, rtol=_TOLERANCE, atol=atol)
        reached = np.ravel(run.y)
        return np.append(reached, np.full(len(times) - len(reached), np.nan))

    def _stays_on(self, times: Array) -> bool:
        size = abs(self.state) or 1
        steepest = mp.zero
        signs = self._signs(self.begin, self.state)
        for time, state in zip(times, self._integrated(times), strict=True):
            if not np.isfinite(state):
                return False
            if time != self.begin and not 1 / _OUT_OF_RANGE < abs(state) / size < _OUT_OF_RANGE:
                return True
            gap, slope = (self.read.at_point(each, time, mp.mpf(state)) for each in (self.relation, self.by_unknown))
            if gap is None or slope is None:
                continue
            # Neighbouring level curves lie farther apart where the relation is flatter.
            steepest = max(steepest, abs(slope))
            if steepest > _MOST_SPREAD * abs(slope):
                return True
            if abs(gap) > _ON_CURVE * abs(slope) * (abs(state) + size):
                return False
            # An integrator may step across a line on which the equation has no value.
            if any(now * before < 0 for now, before in zip(self._signs(time, state), signs, strict=True)):
                return False
        return True

    def _signs(self, time: float, state: float) -> list[int]:
        return [sign(self.read.at_point(part, time, mp.mpf(state)) or 0) for part in self.fragile]

    def _breaks_down(self, end: float, is_located: bool) -> bool:
        """The equation or the relation fails at the end, or something runs away or dies out on the way there."""
        read = self.read
        parts = {*self.fragile, *fragile_parts(self.relation)}
        step = BESIDE_END * abs(end - self.begin) + ROUNDING * abs(end)
        for part in (part for part in parts if part.free_symbols == {read.t}):
            before, after = (read.at(part, end + side * step) or 0 for side in (-1, 1))
            if before * after <= 0 or read.at(part, end) == 0:
                return True
        shares = _NEAR_END if is_located else _NEAR_END[:2]
        times = [end + share * (self.begin - end) for share in shares]
        states = self._integrated(np.array([self.begin, *times]))[1:]
        if not np.isfinite(states[:-1]).all():
            return False
        return any(self._keeps_changing(each, times, states) for each in (read.rate, self.by_unknown, *parts))

    def _keeps_changing(self, watched: Expr, times: list[float], states: Array) -> bool:
        """The integrator may fail at the last time, so near a singular point."""
        points = [(time, mp.mpf(state)) for time, state in zip(times, states, strict=True) if np.isfinite(state)]
        sizes = [abs(self.read.at_point(watched, *point) or 0) for point in points]
        return not any(far / _ORDINARY_CHANGE <= near <= far * _ORDINARY_CHANGE for far, near in pairwise(sizes))


def is_separated_polynomial(read: Reading, relation: Expr) -> bool:
    """Such a curve's interval can always be found."""
    return bool(relation.is_polynomial(read.t, read.y) and sp.expand(relation.diff(read.t, read.y)) == 0)
