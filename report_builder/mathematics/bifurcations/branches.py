"""The branches of a bifurcation diagram, followed by Newton's method between the critical values."""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from report_builder.core.records import Interval, Region
from report_builder.mathematics.bifurcations.findings import BRANCH_SAMPLES, Branch
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.model.system import Model

# The samples at which all equilibria are found afresh: the middle, and near each end for branches that leave a region.
_SEED_MARGIN = 9
_SEEDS = (BRANCH_SAMPLES // 2, _SEED_MARGIN, BRANCH_SAMPLES - 1 - _SEED_MARGIN)
# The angle by which the samples stop short of a critical value, where Newton's method is singular.
_END_GAP = 0.01

# Newton's method starts close and so needs few iterations. It stops at this share of the state, plus a floor.
_MOST_ITERATIONS = 30
_SETTLED_SHARE = 1e-9
_SETTLED_FLOOR = 1e-14
# A real part below this share of the largest eigenvalue is on the axis, as far as that accuracy can tell.
_ON_AXIS_SHARE = 1e-9
# A branch that lies along a bound of the region may be rounded to just outside it.
_BOUND_SLACK = 1e-9
# States differ if they are further apart than these shares, plus a floor for a state of zero.
_SAME_SEED_SHARE = 1e-6
_JUMP_SHARE = 1e-7
_SAME_FLOOR = 1e-12
# A correction this many times the last move has jumped to another branch.
_JUMP_FACTOR = 3


class _Sample(NamedTuple):
    state: Array
    stable: bool | None


# The samples of one curve of equilibria, by the index of their parameter value.
_Path = dict[int, _Sample]


def trace_branches(model: Model, parameter: str, interval: Interval, region: Region, cuts: list[float]) -> list[Branch]:
    """The branches over `interval`, each ending at the critical values `cuts`."""
    follower = _Follower(model, parameter, region)
    branches = []
    for first, last in pairwise(sorted({*interval, *cuts})):
        values = _crowded_at_ends(first, last)
        paths: list[_Path] = []
        for seed in _SEEDS:
            # Exact algebra is much quicker with a short decimal.
            values[seed] = float(f"{values[seed]:.9g}")
            seeded = model.with_values({parameter: values[seed]})
            for point in find_equilibria(seeded, region).points:
                if not any(_passes_through(path, seed, point.values) for path in paths):
                    paths.append(follower.follow(values, seed, np.array(point.values)))
        for path in paths:
            branches += _split_by_stability(path, values)
    return branches


def _crowded_at_ends(first: float, last: float) -> Array:
    """Parameter values that are closest together at the ends, where a branch turns like a square root."""
    angles = np.linspace(_END_GAP, np.pi - _END_GAP, BRANCH_SAMPLES)
    return first + (last - first) * (1 - np.cos(angles)) / 2


def _passes_through(path: _Path, index: int, state: list[float]) -> bool:
    return index in path and np.allclose(path[index].state, state, rtol=_SAME_SEED_SHARE, atol=_SAME_FLOOR)


def _split_by_stability(path: _Path, values: Array) -> list[Branch]:
    branches = []
    for stable, group in groupby(sorted(path), key=lambda index: path[index].stable):
        indices = list(group)
        states = np.array([path[index].state for index in indices]).T
        branches.append(Branch(stable=stable, values=values[indices].tolist(), states=states.tolist()))
    return branches


class _Follower:
    """Follows an equilibrium from one value of the parameter to the next, by prediction and correction."""

    def __init__(self, model: Model, parameter: str, region: Region) -> None:
        system = Algebra(model, symbolic=False, free=parameter)
        slopes = [system.tidy(entry) for row in system.jacobian for entry in row]
        self._rates_and_slopes = on_arrays([*model.rates, *slopes], [parameter, *model.variables], model.values)
        bounds = [region.get(variable, (-np.inf, np.inf)) for variable in model.variables]
        low, high = np.array(bounds).T
        self._low = low - _BOUND_SLACK
        self._high = high + _BOUND_SLACK

    def follow(self, values: Array, seed: int, state: Array) -> _Path:
        """The curve through `state` at `values[seed]`, in both directions for as long as it lasts."""
        path: _Path = {}
        for direction, end in ((1, len(values)), (-1, -1)):
            for index in range(seed, end, direction):
                behind = _states_behind(path, index, direction)
                guess = state if index == seed else _predicted(behind)
                sample = self._corrected(values[index], guess)
                if sample is None or self._is_outside(sample.state) or _has_jumped(sample.state, guess, behind):
                    break
                path[index] = sample
        return path

    def _corrected(self, value: float, state: Array) -> _Sample | None:
        size = len(state)
        for _ in range(_MOST_ITERATIONS):
            evaluated = self._rates_and_slopes(value, *state)
            matrix = evaluated[size:].reshape(size, size)
            try:
                step = np.linalg.solve(matrix, evaluated[:size])
                state = state - step
                if np.abs(step).max() <= _SETTLED_SHARE * np.abs(state).max() + _SETTLED_FLOOR:
                    return _Sample(state, _is_stable(matrix))
            except np.linalg.LinAlgError:
                break
        return None

    def _is_outside(self, state: Array) -> bool:
        return bool((state < self._low).any() or (state > self._high).any())


def _states_behind(path: _Path, index: int, direction: int) -> list[Array]:
    """Up to three states that lead up to `index`, the nearest first."""
    earlier = (index - steps * direction for steps in (1, 2, 3))
    return [path[other].state for other in earlier if other in path]


def _predicted(behind: list[Array]) -> Array:
    """The next state on the parabola through the last three, or the last state while there are fewer."""
    if len(behind) < 3:
        return behind[0]
    last, earlier, oldest = behind
    return 3 * (last - earlier) + oldest


def _has_jumped(state: Array, guess: Array, behind: list[Array]) -> bool:
    if len(behind) < 2:
        return False
    last_move = np.abs(behind[0] - behind[1]).max()
    allowed = _JUMP_FACTOR * last_move + _JUMP_SHARE * np.abs(guess).max() + _SAME_FLOOR
    return bool(np.abs(state - guess).max() > allowed)


def _is_stable(matrix: Array) -> bool | None:
    roots = np.linalg.eigvals(matrix)
    growth = roots.real.max()
    if abs(growth) <= _ON_AXIS_SHARE * np.abs(roots).max():
        return None
    return bool(growth < 0)
