"""A solution by the second integrator, on which expressions are read."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad

from report_builder.core.records import Interval
from report_builder.evidence.integrator import Integrator, Piece, multistep, or_implicit, rough_multistep, solve_by
from report_builder.evidence.solutions import for_stiff_problem
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.switches import just_after, switch_times
from report_builder.model.expressions.tree import ONE, ZERO, Node, name, number
from report_builder.model.system import Model

# A window is searched on an even grid. It is made finer while the state turns by more than a little between points.
_GRID_SIZES = (2001, 16_001, 128_001)
_SMOOTH_BEND = 1e-2
_SHARE_OF_SHARP_BENDS = 0.05
# The equation is not smooth where a solution comes to rest, and an integrator may fail this share short of it.
_SHORT_OF_REST = 1e-4
_QUADRATURE_PIECES = 500
_STIFFNESS_TIMES = 97
# A variable that starts at zero has left it after this share of a piece. From then on its absolute tolerance is so
# much smaller that only the relative one counts.
_LEAD_IN = 1e-3
_NO_TOLERANCE = 1e-95
# Less than this share of a disturbance is never taken to be left.
_LEAST_LEFT = 1e-85
# No name that an author can type.
_TOTAL = "#total"


def other_integrator(model: Model, start: Array, span: Interval, stiff: bool) -> Integrator:
    """Of another family than the solver's, which is explicit Runge-Kutta or, for a stiff problem, multistep."""
    if not stiff:
        return multistep
    times = np.linspace(*span, _STIFFNESS_TIMES)
    states = np.nan_to_num(solve_by(or_implicit(rough_multistep), model, start, times))
    return for_stiff_problem(Field(model), times, states, np.abs(states).max(axis=1))


def relative_multistep(piece: Piece) -> Array:
    """For a solution that fades, and keeps its digits as it does."""
    first, last = piece.times[[0, -1]]
    handover = first + _LEAD_IN * (last - first)
    if not first < handover < last:
        return or_implicit(multistep)(piece)
    # LSODA refuses a first time that is all but its start, so the handover is a wanted time if one is near.
    handover = next(iter(piece.times[(handover <= piece.times) & (piece.times < 2 * handover - first)]), handover)
    times = np.union1d(piece.times, [handover])
    early = or_implicit(multistep)(replace(piece, times=times[times <= handover]))
    rest = replace(piece, start=early[:, -1], times=times[times >= handover], atol=_NO_TOLERANCE * piece.atol)
    states = np.hstack([early[:, :-1], or_implicit(multistep)(rest)])
    return states[:, np.searchsorted(times, piece.times)]


@dataclass(frozen=True, eq=False)
class Track:
    """`rest` is when and where the solution arrives at an equilibrium, which no integrator passes."""

    model: Model
    start: Array
    start_time: float
    integrator: Integrator
    rest: tuple[float, Array] | None = None
    # The model is linear and homogeneous, and the integrator's errors die away as its solutions do.
    fades: bool = False

    def states(self, times: ArrayLike) -> Array:
        """A row for each variable, at times in any order."""
        if self.rest is None:
            return self._solved(times)
        arrival, state = self.rest
        last = self._short_of(arrival)
        moving = self._solved(np.minimum(times, last))
        share_left = np.clip((arrival - np.asarray(times)) / ((arrival - last) or 1.0), 0, 1)
        return np.where(share_left == 1, moving, state[:, None] + share_left * (moving - state[:, None]))

    def _short_of(self, arrival: float) -> float:
        return arrival - _SHORT_OF_REST * (arrival - self.start_time)

    def _solved(self, times: ArrayLike) -> Array:
        wanted = np.maximum(times, self.start_time)
        stops = np.union1d(wanted, [self.start_time])
        if len(stops) == 1:
            return np.repeat(self.start[:, None], len(wanted), axis=1)
        return solve_by(self.integrator, self.model, self.start, stops)[:, np.searchsorted(stops, wanted)]

    def restarted(self, time: float, state: Array) -> "Track":
        return replace(self, start=state, start_time=time)

    def read(self, node: Node, times: ArrayLike, states: Array) -> Array:
        """A condition reads as 1 or 0."""
        formula = Node("cases", (node, ONE, ZERO)) if node.is_condition else node
        names = (self.model.time, *self.model.variables)
        return np.asarray(on_arrays([formula], names, self.model.values)(times, *states)[0])

    def integral(self, node: Node, window: Interval, size: float) -> float:
        begin, end = window
        if self.rest is None:
            return self._accumulated(node, window, size)
        arrival, state = self.rest
        middle = min(max(self._short_of(arrival), begin), end)
        resting = quad(lambda time: float(self.read(node, time, state)), middle, end, limit=_QUADRATURE_PIECES)[0]
        return float(resting) + (self._accumulated(node, (begin, middle), size) if begin < middle else 0.0)

    def _accumulated(self, node: Node, window: Interval, size: float) -> float:
        """As one more differential equation, whose unknown starts at `size` to set its tolerance."""
        state = self.states([window[0]])[:, 0]
        # A term that changes nothing gives the model a time, and so a longest step that misses no pulse.
        rate = Node("add", (node, Node("mul", (number(0), name(self.model.time)))))
        model = Model(
            (*self.model.variables, _TOTAL), (*self.model.rates, rate), self.model.parameters, self.model.time
        )
        states = solve_by(or_implicit(multistep), model, np.append(state, size), np.array(window))
        return float(states[-1, -1]) - size


@dataclass(frozen=True, eq=False)
class Survey:
    """The states across a window: on a grid, on both sides of each switch, and at the `extra` times."""

    track: Track
    window: Interval
    extra: tuple[float, ...] = ()

    @cached_property
    def _samples(self) -> tuple[Array, Array]:
        begin, end = self.window
        switches = switch_times(self.track.model, self.window)
        special = [*switches, *map(just_after, [begin, *switches]), *np.clip(self.extra, begin, end)]
        for size in _GRID_SIZES:
            grid = np.linspace(begin, end, size)
            times = np.union1d(grid, special)
            states = self.track.states(times)
            if _is_resolved(states[:, np.searchsorted(times, grid)]):
                break
        return times, states

    @property
    def times(self) -> Array:
        return self._samples[0]

    @property
    def states(self) -> Array:
        return self._samples[1]

    @cached_property
    def sizes(self) -> Array:
        """What the errors of each variable are in proportion to: its largest size so far, or what is left of that."""
        track = self.track
        if not track.fades:
            before = self._largest_until(self.window[0])
            return np.asarray(np.maximum(np.maximum.accumulate(np.abs(self.states), axis=1), before))
        scale = self._largest_until(self.window[1])
        disturbances = np.diagflat(scale)
        left = sum(np.abs(track.restarted(track.start_time, start).states(self.times)) for start in disturbances)
        return np.asarray(np.clip(left, _LEAST_LEFT * scale, scale))

    def _largest_until(self, time: float) -> Array:
        states = self.track.states(np.linspace(self.track.start_time, time, _GRID_SIZES[0]))
        return np.asarray(np.abs(states).max(axis=1, keepdims=True))

    def values(self, node: Node) -> Array:
        return self.track.read(node, self.times, self.states)

    def at(self, node: Node, times: ArrayLike) -> Array:
        """At some of the `extra` times."""
        return np.asarray(self.values(node)[np.searchsorted(self.times, np.clip(times, *self.window))])


def _is_resolved(states: Array) -> bool:
    bends = np.abs(np.diff(states, 2, axis=1))
    is_sharp = bends > _SMOOTH_BEND * np.ptp(states, axis=1, keepdims=True)
    return bool(is_sharp.mean(axis=1).max() <= _SHARE_OF_SHARP_BENDS)
