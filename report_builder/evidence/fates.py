"""Tests of what a solution is said to do in the long run, by following it on from the end of its span."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.evidence.integrator import or_implicit, rough_multistep, solve_by
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.root_edges import is_at_rest
from report_builder.mathematics.solutions.findings import Fate
from report_builder.model.system import Model

# A solution is followed in stretches that double, to about a million spans: further than the solver looks.
STRETCHES = 20
_EVEN_STRETCHES = 70
# The fields that each kind of fate fills. Only those of `_REQUIRED` cannot be empty.
_OF_A_CYCLE = {"oscillates", "period", "on_cycle", "cycle_time", "ranges", "means", "peak_times", "forcing_period"}
_FILLED = {
    "rest": {"limit"},
    "equilibrium": {"limit", "oscillates", "on_separatrix", "at_rest_from", "amplitude_power"},
    "periodic": _OF_A_CYCLE,
    "cycle": {*_OF_A_CYCLE, "repeats_from"},
    "unbounded": {"infinite_limits", "oscillates", "amplitude_power", "forcing_period"},
    "extinct": {"extinction"},
    "undetermined": set(),
}
_REQUIRED = {"limit", "extinction", "period", "on_cycle", "ranges", "means", "peak_times"}

# A limit is tested against the states this share of its size away: a digit more than is reported.
_BESIDE_LIMIT = 1e-7
# The shares of the way from a start to its limit at which the rate is tried. They stop short of the limit, where
# rounding hides the sign at a multiple root.
_ON_THE_WAY = np.linspace(0, 0.999, 2000)
# The distances from a start, as multiples of its size, at which the rate of an unbounded solution is tried.
_OUTWARD = np.concatenate([np.linspace(0, 20, 2000), np.geomspace(20, 1e30, 2000)])
# The first so many dips of the rate are searched, among so many points so many times over. One that is deeper than
# this share of its sides reaches zero but for rounding.
_MOST_DIPS = 5
_ZOOM_SAMPLES, _ZOOMS = 101, 4
_TOUCHING = 1e-8
# A start this near to an equilibrium, as a share of it, is that equilibrium but for rounding.
_SAME_START = 1e-13

# An eigenvalue is zero below this share of the largest. It turns, or does not, beyond doubt outside these shares of
# its own size.
_NEGLIGIBLE = 1e-7
_NO_TURNING, _CLEAR_TURNING = 1e-6, 1e-2
# The differences of a Jacobian are taken over at least this share of a variable's size.
_LEAST_SIZE = 1e-3

# A solution has run away at this many times its size within the span, and each variable that goes with it at the next.
_RUNAWAY = 1e30
_FAR = 1e3
_RUNAWAY_SAMPLES = 50


@dataclass(frozen=True)
class Known:
    """A solution within its span: its ends, and the largest size of each variable between them."""

    model: Model
    start_time: float
    start: Array
    end_time: float
    end: Array
    size: Array
    stiff: bool

    def onward(self, first_stretch: float, samples: int = 1, longest: float = np.inf) -> Iterator[tuple[float, Array]]:
        """Later times and states, until the integrator fails. A stretch is `longest` at most, and then repeated."""
        time, state = self.end_time, self.end
        for doublings in range(STRETCHES if np.isinf(longest) else _EVEN_STRETCHES):
            times = time + np.linspace(0, min(2**doublings * first_stretch, longest), samples + 1)
            states = self.roughly(state, times)
            for time, state in zip(times[1:], states.T[1:], strict=True):
                if not np.isfinite(state).all():
                    return
                yield time, state

    def roughly(self, state: Array, times: Array) -> Array:
        integrator = or_implicit(rough_multistep) if self.stiff else rough_multistep
        # An autonomous problem is moved to time zero, where the shortest steps are not lost to rounding.
        return solve_by(integrator, self.model, state, times - times[0] if self.model.autonomous else times)

    @property
    def duration(self) -> float:
        return self.end_time - self.start_time


def is_coherent(fate: Fate) -> bool:
    """Whether the fate has the fields of its kind, and no others."""
    filled = {name for name, value in fate if value and name != "kind"}
    expected = _FILLED[fate.kind]
    return expected & _REQUIRED <= filled <= expected and (fate.oscillates or fate.period is None)


def is_limit(model: Model, start: State, limit: State) -> bool:
    """Whether every rate at the limit is at most half of what it is just beside it."""
    field = Field(model)
    point = np.array(list(limit.values()))
    size = np.abs(point) + np.abs(list(start.values()))
    moves = np.diag(_BESIDE_LIMIT * np.where(size > 0, size, 1))
    neighbours = np.concatenate([point - moves, point + moves])
    rates_beside = np.nan_to_num([field(0, neighbour) for neighbour in neighbours])
    largest_beside = np.abs(rates_beside).max(axis=0)
    return bool((np.abs(field(0, point)) <= largest_beside / 2).all()) or is_at_rest(field, 0, point)


def has_limit(known: Known, fate: Fate, arrives: bool) -> bool:
    """Whether the solution rests at its limit or goes there. That it `arrives` in its span is tested elsewhere."""
    model = known.model
    if not (model.autonomous and fate.limit and is_limit(model, model.state(known.start), fate.limit)):
        return False
    limit = np.array(list(fate.limit.values()))
    starts_there = bool(np.allclose(known.start, limit, rtol=_SAME_START, atol=0))
    if fate.kind == "rest":
        return starts_there
    if starts_there:
        return False
    if arrives:
        return not fate.oscillates and bool(np.array_equal(known.end, limit))
    if len(limit) == 1:
        way = limit[0] - known.start[0]
        return not fate.oscillates and _keeps_heading(model, known.start[0] + way * _ON_THE_WAY, np.sign(way))
    size = known.size + np.abs(limit) + TINY
    gets_there = any(np.all(np.abs(state - limit) <= AGREEMENT * size) for _, state in known.onward(known.duration))
    return gets_there and _turning_agrees(known, limit, fate.oscillates)


def _keeps_heading(model: Model, values: Array, direction: float) -> bool:
    """Far out a rate may underflow to zero, or overflow and have no value, so only the wrong sign counts."""
    rates = direction * Field(model).grid(0, values)[0]
    if not rates[0] > 0 or np.any(rates < 0):
        return False
    dips = np.flatnonzero((rates[1:-1] < rates[:-2]) & (rates[1:-1] <= rates[2:]) & (rates[2:] > 0))
    return not any(_touches_zero(model, values[dip], values[dip + 2]) for dip in dips[:_MOST_DIPS])


def _touches_zero(model: Model, one_side: float, other_side: float) -> bool:
    """Whether a dip in the size of the rate is a double root, which stops a solution without a change of sign."""
    field = Field(model)
    sides = np.abs(field.grid(0, np.array([one_side, other_side]))[0])
    for _ in range(_ZOOMS):
        values = np.linspace(one_side, other_side, _ZOOM_SAMPLES)
        sizes = np.abs(field.grid(0, values)[0])
        lowest = int(np.argmin(sizes[1:-1]))
        one_side, other_side = values[lowest], values[lowest + 2]
    return bool(sizes.min() < _TOUCHING * sides.max())


def _turning_agrees(known: Known, limit: Array, oscillates: bool) -> bool:
    """The approach oscillates if the slowest decay does, among the variables that are not absent."""
    field = Field(known.model)
    present = ~(field.proportional & (known.start == 0))
    matrix = field.jacobian(limit, scale=np.maximum(np.abs(limit), _LEAST_SIZE * known.size + TINY))
    eigenvalues = np.linalg.eigvals(np.nan_to_num(matrix[np.ix_(present, present)]))
    decaying = eigenvalues[eigenvalues.real < -_NEGLIGIBLE * np.abs(eigenvalues).max()]
    if not len(decaying):
        return True
    # Decays that are equally slow but for the Jacobian's error may each be the one that shows.
    slowest = decaying[decaying.real >= (1 + _CLEAR_TURNING) * decaying.real.max()]
    turning = np.abs(slowest.imag) / np.abs(slowest)
    return bool(turning.max() > _NO_TURNING if oscillates else turning.min() < _CLEAR_TURNING)


def runs_away(known: Known, infinite_limits: State) -> bool:
    """Whether the solution is unbounded, with each of those variables going to its infinity."""
    model = known.model
    if not (model.autonomous and np.isinf(list(infinite_limits.values())).all()):
        return False
    if len(known.start) == 1:
        direction = np.sign(infinite_limits.get(model.variables[0], 0))
        return _keeps_heading(model, known.start[0] + direction * (known.size[0] or 1) * _OUTWARD, direction)
    growth = np.zeros(len(known.start))
    for _, state in known.onward(known.duration, _RUNAWAY_SAMPLES):
        growth = state / (known.size + TINY)
        if np.abs(growth).max() > _RUNAWAY:
            break
    by_name = model.state(growth)
    heading = all(np.sign(limit) * by_name[variable] > _FAR for variable, limit in infinite_limits.items())
    return heading and bool(np.abs(growth).max() > _FAR)
