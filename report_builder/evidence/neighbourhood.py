"""The equilibria close to one state as the parameter passes a value, by Newton's method on the author's own rates."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from report_builder.evidence.branches import Sweep
from report_builder.evidence.probe import Probe
from report_builder.mathematics.bifurcations.findings import BifurcationType
from report_builder.mathematics.field import Array

# The relative step to either side of a critical value: far above its rounding, and short of the next one.
_PARAMETER_STEP = 1e-9
# New equilibria move by about the root of that step, so a box of this share of the state holds them easily.
_BOX_SHARE = 0.02
# The starts along the critical direction, as shares of the box. From outside, Newton's method finds the outermost root.
_STARTS = (0, 1, -1, 1e-2, -1e-2)
# Towards a cluster of three roots each step gains only a third.
_MOST_ITERATIONS = 80
# Near a root the steps shrink, after one overshoot at most. Where there is none they keep jumping.
_MOST_SETBACKS = 3
# Shares of the state's size. The rates have 150 digits, so only the state itself is rounded.
_SETTLED_SHARE = 1e-15
_SAME_SHARE = 1e-14
_TRACE_SHARE = 1e-30
# A real part below this share of the Jacobian is the rounding of its entries.
_ON_AXIS_SHARE = 1e-14

# With this many times the step, branches that cross are as many times as far apart, and those that turn the root of it.
_LONGER = 4
_LAW_TOLERANCE = 1e-4
# In each normal form the roots' slopes are within a factor of two in size. A double root has none.
_LIKE_SHARE = 0.4
# At a critical state, a singular value or a real part below this share of the Jacobian counts as zero.
_CRITICAL_SHARE = 1e-6


@dataclass(frozen=True)
class Rest:
    """An equilibrium and its Jacobian."""

    state: Array
    matrix: Array

    @property
    def growth_rates(self) -> Array:
        rates = np.linalg.eigvals(self.matrix).real
        return np.where(np.abs(rates) > _ON_AXIS_SHARE * np.abs(self.matrix).max(), rates, 0.0)

    @property
    def growing(self) -> int:
        return int((self.growth_rates > 0).sum())

    @property
    def attracts(self) -> bool:
        return bool((self.growth_rates < 0).all())


def descend(probe: Probe, state: Array, size: float) -> tuple[Array, bool]:
    """The best state that Newton's method reaches, and whether it settled there."""
    best, shortest, previous, setbacks = state, math.inf, math.inf, 0
    for _ in range(_MOST_ITERATIONS):
        state = without_traces(state, size)
        rates = np.array(probe(state.tolist()), dtype=float)
        if not rates.any():
            return state, True
        try:
            step = np.linalg.solve(probe.jacobian(state.tolist()), rates)
        except np.linalg.LinAlgError:
            break
        length = np.abs(step).max()
        setbacks += length >= previous
        if not np.isfinite(length) or setbacks > _MOST_SETBACKS:
            break
        state, previous = state - step, length
        if length <= _SETTLED_SHARE * size:
            return without_traces(state, size), True
        if length < shortest:
            best, shortest = state, length
    return best, False


class Neighbourhood:
    """Around `state` at `value`, in a range of the parameter that is `width` long."""

    def __init__(self, sweep: Sweep, value: float, state: Array, width: float) -> None:
        self._sweep = sweep
        self._value = value
        self._state = state
        self._step = parameter_step(value, width)
        self._size = size_of(sweep, state)
        self._matrix = np.nan_to_num(sweep.probe(value).jacobian(state.tolist()))

    def rests(self, steps: float) -> list[Rest]:
        """Those at so many small steps from the value."""
        probe = self._sweep.probe(self._value + steps * self._step)
        reach = _BOX_SHARE * self._size
        direction = np.linalg.svd(self._matrix)[2][-1]
        found: list[Rest] = []
        for share in _STARTS:
            state, has_settled = descend(probe, self._state + share * reach * direction, self._size)
            is_new = all(np.abs(state - other.state).max() > _SAME_SHARE * self._size for other in found)
            if has_settled and is_new and np.abs(state - self._state).max() <= reach:
                found.append(Rest(state, np.nan_to_num(probe.jacobian(state.tolist()))))
        return found

    def plain_type(self) -> BifurcationType | None:
        """The bifurcation here, if the equilibria follow its normal form. A degenerate one gives None."""
        below, above = self.rests(-1), self.rests(1)
        side, more = (1, above) if len(above) > len(below) else (-1, below)
        match sorted([len(below), len(above)]):
            case [1, 1] if self._is_hopf(below[0], above[0]):
                return "hopf"
            case [0, 2] if self._spreads(more, side, math.sqrt(_LONGER)):
                return "fold"
            case [1, 3] if self._spreads(more, side, math.sqrt(_LONGER)):
                return "pitchfork"
            case [2, 2] if self._spreads(more, side, _LONGER):
                return "transcritical"
        return None

    def _spreads(self, rests: list[Rest], side: int, factor: float) -> bool:
        """Whether simple roots part along one direction, and by `factor` over the longer step."""
        sizes = np.linalg.svd(self._matrix, compute_uv=False)
        has_one_direction = len(sizes) == 1 or sizes[-2] > _CRITICAL_SHARE * max(sizes[0], 1)
        slopes = np.linalg.det([rest.matrix for rest in rests])
        alternate = slopes.min() < 0 < slopes.max() and np.abs(slopes).min() > _LIKE_SHARE * np.abs(slopes).max()
        further = _span(self.rests(side * _LONGER))
        follows_law = math.isclose(further, factor * _span(rests), rel_tol=_LAW_TOLERANCE)
        return bool(has_one_direction and alternate and follows_law)

    def _is_hopf(self, below: Rest, above: Rest) -> bool:
        roots = np.linalg.eigvals(self._matrix)
        margin = _CRITICAL_SHARE * np.abs(self._matrix).max()
        on_axis = roots[np.abs(roots.real) <= margin]
        if len(on_axis) != 2 or np.abs(on_axis.imag).min() <= math.sqrt(_CRITICAL_SHARE) * np.abs(roots).max():
            return False
        before, after = (min(rest.growth_rates, key=abs) for rest in (below, above))
        return before != 0 and math.isclose(before, -after, rel_tol=_LAW_TOLERANCE)


def without_traces(state: Array, size: float) -> Array:
    """Newton's method leaves a zero as an ever smaller number, until no difference can be taken at it."""
    return np.where(np.abs(state) > _TRACE_SHARE * size, state, 0.0)


def parameter_step(value: float, width: float) -> float:
    return _PARAMETER_STEP * (abs(value) or width)


def size_of(sweep: Sweep, state: Array) -> float:
    """The state's own size, or the diagram's for a state that is zero beside it."""
    own, overall = float(np.abs(state).max()), float(sweep.sizes.max())
    return own if own > _CRITICAL_SHARE * overall else overall


def _span(rests: list[Rest]) -> float:
    return max((math.dist(one.state, other.state) for one, other in combinations(rests, 2)), default=0.0)
