"""The limit cycles of a plane system.

A cycle surrounds an equilibrium, and attracts either forward or backward in time. So orbits are followed away from each
equilibrium, and then away from each cycle that they find. The search proves nothing about cycles that it does not meet.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import root

from report_builder.core.records import State
from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.phase_plane import Mask, Window
from report_builder.mathematics.solutions.plane_findings import LimitCycle
from report_builder.mathematics.solutions.sampling import ACCURATE, MOST_STEPS, sample_solution
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model

# Where an orbit starts, as shares of the window: beside an equilibrium, and at the far corner. Both are irregular.
_BESIDE = np.array([0.0037, 0.0023])
_CORNER = np.array([0.97, 0.93])
# The next cycle out is sought from this share of a cycle's width beyond it.
_BEYOND = 0.02
_MOST_CYCLES = 6

# One orbit may evaluate the rates so often, and has escaped at so many windows from its start.
_CALLS = 400_000
_ESCAPED = 1e3
# It is followed roughly, in stretches that double. The first lasts so many turns of the linearisation.
_ROUGH = 1e-7
_STRETCHES = 6
_FIRST_TURNS = 6
_SAMPLES = 4000
# An orbit that moves by less than this share of the window has come to rest.
_AT_REST = 1e-5
# Errors are relative down to this share of the window.
_LEAST_SIZE = 1e-3
_DEEPEST_CRASH = 1e-40
# A lap is not begun where a population is below this share of its extent, for any shift there is a large one.
_CRASHED = 0.05
# As shares of a lap's extent: a return that is worth refining, and a lap that has closed.
_NEAR_RETURN = 0.02
_CLOSED = 1e-8
# Newton's method closes a lap in a few steps if it does so at all. Its differences are over the root of the second.
_MOST_LAPS = 30
_DIFFERENCE = 1e-12
# A neighbour this share of the extent away must come nearer by the second share in one lap, as none does at a center.
_NUDGE = 1e-4
_LEAST_ATTRACTION = 2e-3

# A lap is sampled finely in time, and so many points are kept, evenly along it.
_LAP_SAMPLES = 20_000
_POINTS_KEPT = 400
# Two cycles whose extremes agree to this share of their extent are one.
_SAME = 2e-3


class _GivenUp(Exception):
    pass


@dataclass
class _Flow:
    """The flow in one direction of time, which gives up on an orbit that escapes or takes too much work."""

    field: Field
    forward: bool
    origin: Array
    size: Array
    calls: int = 0

    def __post_init__(self) -> None:
        self._left, self._bottom = (self.origin - _ESCAPED * self.size).tolist()
        self._right, self._top = (self.origin + _ESCAPED * self.size).tolist()

    def __call__(self, time: float, state: Array) -> list[float]:
        self.calls += 1
        x, y = state.tolist()
        if self.calls > _CALLS or not (self._left < x < self._right and self._bottom < y < self._top):
            raise _GivenUp
        dx, dy = self.field(0, (x, y))
        return [dx, dy] if self.forward else [-dx, -dy]

    def path(self, start: Array, times: Array, tolerance: float = ACCURATE) -> Array:
        # A population may crash on its cycle, so its error stays relative.
        atol = tolerance * self.size * np.where(self.field.proportional, _DEEPEST_CRASH, _LEAST_SIZE)
        states = sample_solution(self, start, times, tolerance, atol=atol, mxstep=MOST_STEPS)
        if not np.isfinite(states).all():
            raise _GivenUp
        return states

    def after(self, start: Array, time: float) -> Array:
        return self.path(start, np.array([0, time]))[:, 1]


def limit_cycles(
    model: Model, points: list[Equilibrium], window: Window, known: Sequence[State] = ()
) -> list[LimitCycle]:
    """Those found around `points`, narrowest first. `known` holds states that are on a stable cycle."""
    if not points or _has_constant_divergence(model):
        return []
    field = Field(model)
    low, high = np.array(window).T
    size = high - low
    turn = max(map(_turning_time, points))
    seeds = [(np.array(list(state.values())), True) for state in known]
    for point in points:
        if point.stability != "neutral":
            seeds.append((point.values + _BESIDE * size, point.stability != "stable"))
    if seeds:
        seeds.append((low + _CORNER * size, True))

    cycles: list[LimitCycle] = []
    while seeds and len(cycles) < _MOST_CYCLES:
        start, forward = seeds.pop(0)
        cycle = _cycle_reached(_Flow(field, forward, start, size), turn)
        if cycle and not any(_same(cycle, other) for other in cycles):
            cycles.append(cycle)
            seeds += [(beside, not forward) for beside in _either_side(cycle)]
    return sorted(cycles, key=lambda cycle: max(cycle.x) - min(cycle.x))


def _has_constant_divergence(model: Model) -> bool:
    """Then every area shrinks, or every area grows, or all are kept, and no closed orbit is isolated."""
    system = exact(model)
    return not system.piecewise and not (system.jacobian[0][0] + system.jacobian[1][1]).free_symbols


def _turning_time(point: Equilibrium) -> float:
    rates = [math.hypot(*eigenvalue) for eigenvalue in point.eigenvalues]
    return math.tau / min(filter(None, rates), default=1.0)


def _cycle_reached(flow: _Flow, turn: float) -> LimitCycle | None:
    state = flow.origin
    try:
        for doubling in range(_STRETCHES):
            times = np.linspace(0, _FIRST_TURNS * turn * 2**doubling, _SAMPLES)
            path = flow.path(state, times, _ROUGH)
            late = path[:, _SAMPLES // 2 :]
            extent = np.ptp(late, axis=1)
            if (extent / flow.size).max() < _AT_REST:
                return None
            near = _near_return(times, path, extent + TINY, flow.field.proportional)
            closed = _closed(flow, *near, extent) if near else None
            if closed:
                return _described(flow, *closed, extent)
            state = path[:, -1]
    except _GivenUp:
        pass
    return None


def _near_return(times: Array, path: Array, extent: Array, populations: Mask) -> tuple[Array, float] | None:
    """A late state of the path, and the time since the path last passed close by it."""
    scaled = path / extent[:, None]
    steps = np.diff(scaled)
    # A state of middling speed is neither in a jump nor at a saddle, where a small error changes the timing a lot.
    late = np.arange(3 * len(times) // 4, len(times) - 1)
    thriving = (np.abs(scaled[populations][:, late]) > _CRASHED).all(axis=0)
    late = late[thriving] if thriving.any() else late
    base = late[np.argsort(np.hypot(*steps[:, late]))[len(late) // 2]]
    offsets = scaled[:, :base] - scaled[:, [base]]
    height = steps[:, base] @ offsets
    for index in np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))[::-1]:
        share = height[index] / (height[index] - height[index + 1])
        if np.hypot(*(offsets[:, index] + share * steps[:, index])) < _NEAR_RETURN:
            return path[:, base], float(times[base] - times[index] - share * times[1])
    return None


def _across(flow: _Flow, state: Array, extent: Array) -> Array:
    """The unit vector across the flow, in shares of `extent`."""
    dx, dy = flow(0, state) / extent
    return np.array([-dy, dx]) / (math.hypot(dx, dy) + TINY)


def _closed(flow: _Flow, state: Array, period: float, extent: Array) -> tuple[Array, float] | None:
    """Shooting: the start is moved across the flow, and the period changed, until the lap closes."""
    across = _across(flow, state, extent) * extent

    def lap(unknowns: Array) -> tuple[Array, float]:
        # Both unknowns are near 1, so that their differences are taken over a sensible step.
        return state + (unknowns[0] - 1) * across, float(unknowns[1] * period)

    def gap(unknowns: Array) -> Array:
        start, time = lap(unknowns)
        return (flow.after(start, time) - start) / extent

    found = root(gap, np.ones(2), options={"maxfev": _MOST_LAPS, "eps": _DIFFERENCE, "xtol": _CLOSED / 100})
    start, time = lap(found.x)
    if np.abs(found.fun).max() > _CLOSED or not period / 2 < time < 2 * period:
        return None
    # An equilibrium closes too, but its lap has no extent.
    halfway = (flow.after(start, time / 2) - start) / extent
    return (start, time) if np.abs(halfway).max() > _NEAR_RETURN else None


def _described(flow: _Flow, start: Array, period: float, extent: Array) -> LimitCycle | None:
    """The closed orbit through `start`, unless its neighbours fail to approach it."""
    across = _across(flow, start, extent)
    outer, inner = (flow.after(start + side * _NUDGE * across * extent, period) for side in (1, -1))
    multiplier = across @ ((outer - inner) / extent) / (2 * _NUDGE)
    if multiplier > 1 - _LEAST_ATTRACTION:
        return None

    times = np.linspace(0, period, _LAP_SAMPLES)
    lengths = np.hypot(*np.diff(flow.path(start, times) / extent[:, None]))
    travelled = np.append(0, np.cumsum(lengths))
    times = np.interp(np.linspace(0, travelled[-1], _POINTS_KEPT), travelled, times)
    path = flow.path(start, times)
    if not flow.forward:
        times, path = period - times[::-1], path[:, ::-1]
    return LimitCycle(stable=flow.forward, times=times.tolist(), x=path[0].tolist(), y=path[1].tolist())


def _same(first: LimitCycle, second: LimitCycle) -> bool:
    box = np.array(first.corners)
    return bool((np.abs(box - second.corners) < _SAME * np.ptp(box, axis=0)).all())


def _either_side(cycle: LimitCycle) -> list[Array]:
    """A state just outside the cycle, and one just inside."""
    rightmost = int(np.argmax(cycle.x))
    step = _BEYOND * np.ptp(cycle.x)
    return [np.array([cycle.x[rightmost] + side * step, cycle.y[rightmost]]) for side in (1, -1)]
