"""The branches of a bifurcation diagram, and every value of the parameter at which one of them ends."""

import math
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.bifurcations.continuation import Corrector, Obstacle, Walk
from report_builder.mathematics.bifurcations.far_ends import far_coordinate, far_end
from report_builder.mathematics.bifurcations.findings import BRANCH_SAMPLES, Branch, Scope, sample_values
from report_builder.mathematics.field import Array
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

# The samples at which all equilibria are found afresh: one beside the middle, which is often a special value, and one
# near each end for branches that enter the scope.
_SEED_MARGIN = 4
_SEEDS = (BRANCH_SAMPLES // 2 + 1, _SEED_MARGIN, BRANCH_SAMPLES - 1 - _SEED_MARGIN)
# Exact algebra is much quicker with a short decimal, so a seed may move by this share of its stretch.
_SEED_ROUNDING = 1e-6
# Two states are one if they agree to this share, plus a floor for a state of zero.
_SAME_SHARE = 1e-6
_SAME_FLOOR = 1e-12
# Two branches that are lost this near each other, as a share of how far they came, have met.
_MEETING_SHARE = 1e-2
# A branch is lost this near to one that it ends on, as a share of how far it came.
_LANDING_SHARE = 1e-5

# The share of its stretch to which each obstacle is located. Rounding spoils a branch sooner than it nears a pole.
_LOCATED: dict[Obstacle, float] = {"outside": 1e-9, "changed": 1e-8, "lost": 1e-6}
# An obstacle within this share of the range from an edge is that edge.
_SAME_EDGE = 2e-6
# Within this share of its stretch from an edge, a branch may be lost to rounding alone.
_SINGULAR_SHARE = 1e-4
_MOST_EDGES = 200


@dataclass
class Diagram:
    """`edges` bound the stretches that branches span. At `surprises` they meet or change stability unforeseen."""

    edges: list[float]
    branches: list[Branch] = field(default_factory=list)
    surprises: list[float] = field(default_factory=list)


class _Stop(NamedTuple):
    obstacle: Obstacle
    value: float
    state: Array
    travelled: float
    # Whether the branch went beyond what doubles can follow, so that `value` is a limit.
    is_far: bool


@dataclass
class _Path:
    """The states of one curve of equilibria, by the index of their parameter value."""

    stable: bool | None
    states: dict[int, Array] = field(default_factory=dict)
    stops: list[_Stop] = field(default_factory=list)

    def branch(self, values: list[float]) -> Branch:
        indices = sorted(self.states)
        states = np.array([self.states[index] for index in indices]).T
        return Branch(stable=self.stable, values=[values[index] for index in indices], states=states.tolist())


def trace_branches(model: Model, parameter: str, interval: Interval, scope: Scope, cuts: list[float]) -> Diagram:
    """The diagram over `interval`, cut at the critical values `cuts` and wherever else a branch proves to end."""
    corrector = Corrector(model, parameter, scope)
    diagram = Diagram(sorted({*interval, *cuts}))
    pending = list(pairwise(diagram.edges))
    while pending:
        low, high = stretch = pending.pop(0)
        paths = _paths(model, parameter, scope, corrector, stretch)
        stops = [stop for path in paths for stop in path.stops if _is_new_edge(stop, stretch, interval)]
        if not stops:
            diagram.branches += [path.branch(sample_values(low, high)) for path in paths]
            continue
        if len(diagram.edges) > _MOST_EDGES:
            raise InputError("The branches of this diagram end too often to be followed.", "Give a smaller range.")
        stop = stops[0]
        edge = roundest_near(stop.value, _LOCATED[stop.obstacle] * (high - low))
        diagram.edges = sorted([*diagram.edges, edge])
        there = [other for other in stops if abs(other.value - edge) <= _SAME_EDGE * (high - low)]
        if _is_bifurcation(corrector, there) or _ends_on_path(corrector, stop, paths, stretch):
            diagram.surprises.append(edge)
        pending[:0] = [(low, edge), (edge, high)]
    return diagram


def roundest_near(value: float, tolerance: float) -> float:
    """The decimal with the fewest digits within `tolerance` of `value`."""
    places = -math.ceil(math.log10(abs(value) + tolerance)) - 1
    while abs(round(value, places) - value) > tolerance:
        places += 1
    return float(round(value, places)) + 0.0


def _is_new_edge(stop: _Stop, stretch: Interval, interval: Interval) -> bool:
    low, high = stretch
    room = min(stop.value - low, high - stop.value)
    if stop.obstacle != "outside" and room < _SINGULAR_SHARE * (high - low):
        return False
    return room > _SAME_EDGE * (interval[1] - interval[0])


def _is_bifurcation(corrector: Corrector, stops: list[_Stop]) -> bool:
    """Whether, of the branches that stop at one value, one changes its stability or two meet."""
    if any(stop.obstacle == "changed" for stop in stops):
        return True
    pairs = combinations([stop for stop in stops if stop.obstacle == "lost" and not stop.is_far], 2)
    return any(corrector.distance(one.state, other.state) <= _MEETING_SHARE * one.travelled for one, other in pairs)


def _ends_on_path(corrector: Corrector, stop: _Stop, paths: list[_Path], stretch: Interval) -> bool:
    """Whether a branch is lost on another that goes on, as r^3 is on zero for x' = r x^(2/3) - x."""
    if stop.obstacle != "lost":
        return False
    values = sample_values(*stretch)
    for branch in (path.branch(values) for path in paths):
        if branch.values[0] < stop.value < branch.values[-1]:
            state = np.array([np.interp(stop.value, branch.values, row) for row in branch.states])
            if corrector.distance(state, stop.state) <= _LANDING_SHARE * stop.travelled:
                return True
    return False


def _paths(model: Model, parameter: str, scope: Scope, corrector: Corrector, stretch: Interval) -> list[_Path]:
    low, high = stretch
    values = sample_values(low, high)
    paths: list[_Path] = []
    for seed in _SEEDS:
        known = [path.states[seed] for path in paths if seed in path.states]
        # A full search is slow where a rate levels off, as tanh does, since doubles leave every sample in doubt.
        if seed != _SEEDS[0] and not corrector.may_have_others(values[seed], known):
            continue
        value = roundest_near(values[seed], _SEED_ROUNDING * (high - low))
        for point in find_equilibria(model.with_values({parameter: value}), scope.region).points:
            if not scope.counts(point.state) or _is_on_far_end(corrector, np.array(point.values), paths):
                continue
            walk = Walk(corrector, high - low, value, np.array(point.values), _growing(point))
            if walk.advance(values[seed]) is None and not any(_passes(path, seed, walk) for path in paths):
                paths.append(_follow(walk, _stability(point), stretch, seed))
    return paths


def _is_on_far_end(corrector: Corrector, state: Array, paths: list[_Path]) -> bool:
    """Whether the state lies further along a branch that has been followed as far as doubles allow."""
    ends = (stop.state for path in paths for stop in path.stops if stop.is_far)
    index = far_coordinate(corrector.system, state)
    return index is not None and any((abs(end[index]) > 1) == (abs(state[index]) > 1) for end in ends)


def _growing(point: Equilibrium) -> int | None:
    return sum(real > 0 for real, _ in point.eigenvalues) if point.hyperbolic else None


def _stability(point: Equilibrium) -> bool | None:
    if any(real > 0 for real, _ in point.eigenvalues):
        return False
    return True if point.hyperbolic else None


def _passes(path: _Path, index: int, walk: Walk) -> bool:
    if index not in path.states:
        return False
    distance = walk.corrector.distance(path.states[index], walk.state)
    return bool(distance <= _SAME_SHARE * np.abs(walk.state).max() + _SAME_FLOOR)


def _follow(start: Walk, stable: bool | None, stretch: Interval, seed: int) -> _Path:
    """The curve through the sample `seed`, in both directions for as long as it lasts."""
    low, high = stretch
    values = sample_values(low, high)
    margin = _SAME_EDGE * (high - low)
    path = _Path(stable, {seed: start.state})
    for indices, brink in ((range(seed + 1, len(values)), high - margin), (range(seed - 1, -1, -1), low + margin)):
        walk = Walk(start.corrector, start.width, start.value, start.state, start.growing)
        for index in indices:
            obstacle = walk.advance(values[index])
            if obstacle:
                break
            path.states[index] = walk.state
        else:
            obstacle = walk.advance(brink)
        if obstacle:
            path.stops.append(_stop(obstacle, walk, start))
    return path


def _stop(obstacle: Obstacle, walk: Walk, start: Walk) -> _Stop:
    corrector = walk.corrector
    travelled = math.dist(walk.state, start.state)
    # The last correction of a vanishing coordinate may overshoot zero.
    state = walk.state.copy()
    index = far_coordinate(corrector.system, state)
    if index is not None and abs(state[index]) < 1:
        state[index] = np.copysign(state[index], start.state[index])
    limit = far_end(corrector.system, corrector.parameter, walk.value, state) if obstacle == "lost" else None
    return _Stop(obstacle, walk.value if limit is None else limit, walk.state, travelled, is_far=limit is not None)
