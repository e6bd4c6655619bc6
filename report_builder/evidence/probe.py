"""Tests of a point that evaluate the author's equations directly, without the solvers' algebra."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.mathematics import precise
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Real
from report_builder.mathematics.precise_field import PreciseField
from report_builder.mathematics.stability.findings import Flow
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A root stored as a double is good to 16 digits, and is tested to 11.
_ROOT_SHARE = 1e-11
# Over this longer move, even a cube root grows by more than this factor.
_LONG_SHARE = 1e-5
_LEAST_GROWTH = 30
# The size given to a coordinate of zero, which is stored without error.
_SIZE_OF_ZERO = 1e-30
# A rate below this is the rounding error of 150 digits.
_ROUNDING = 1e-130
# The relative step of a central difference: its error is then 80 digits down, and 110 digits survive it.
_DIFFERENCE_STEP = 1e-40

# An eigenvalue may be off by this share of the Jacobian, plus a floor for a Jacobian of zero.
_EIGENVALUE_SHARE = 1e-9
_EIGENVALUE_FLOOR = 1e-18
# Relative moves, well above the rounding of a state, that show how much that rounding can change a result.
_STATE_NUDGE = 1e-10
_CRITICAL_NUDGE = 1e-9

# The relative step at which the sign of a rate is read, and the size that it gives to a point at zero.
_FLOW_STEP = 1e-9
_FLOW_SIZE_OF_ZERO = 1e-3

# The first coordinate of each generic state, and what each further coordinate adds.
_GENERIC = ((0.413, 0.171), (1.618, 0.377), (2.871, -0.229), (-0.733, -0.119))


class Probe(PreciseField):
    """A model's rates, with tests of what has been claimed about a state."""

    def is_root(self, state: Sequence[float], share: float = _ROOT_SHARE) -> bool:
        """Whether each rate is smaller than the change made by moving a coordinate by `share` of itself."""
        state = self._within_domain(state)
        moved = self._moved(state, share)
        rates = enumerate(self(state))
        return all(abs(rate) < _ROUNDING or _is_within_change(rate, row, moved) for row, rate in rates)

    def is_clear_root(self, state: Sequence[float]) -> bool:
        """The same, but a rate that is merely tiny, as a high power is far from its zero, does not count."""
        moved = self._moved(state, _ROOT_SHARE)
        return all(_is_within_change(rate, row, moved) for row, rate in enumerate(self(state)))

    def is_beside_jump(self, state: Sequence[float]) -> bool:
        """Whether a rate passes for zero only because it jumps: a far longer move then changes it little more."""
        near = self._moved(state, _ROOT_SHARE)
        far = self._moved(state, _LONG_SHARE)
        for row, rate in enumerate(self(state)):
            if rate and _LEAST_GROWTH * _largest_change(rate, row, near) > _largest_change(rate, row, far):
                return True
        return False

    def _within_domain(self, state: Sequence[float]) -> Sequence[float]:
        """A root at the edge of the domain, as that of sqrt(2 - x^2) is, may have been rounded to just outside it."""
        if self.is_defined(state):
            return state
        for index, x in enumerate(state):
            sides = [[*state[:index], x * (1 + side * DOUBLE_ROUNDING), *state[index + 1 :]] for side in (-1, 1)]
            inside = list(filter(self.is_defined, sides))
            if len(inside) == 1:
                return inside[0]
        return state

    def _moved(self, state: Sequence[float], share: float) -> list[list[Real]]:
        moved = []
        for index, x in enumerate(state):
            step = share * (abs(x) or _SIZE_OF_ZERO)
            moved += [self(state, index, -step), self(state, index, step)]
        return moved

    def vanishes_at(self, state: Sequence[Real]) -> bool:
        """Whether the state, taken as exact, makes every rate zero."""
        return all(abs(rate) < _ROUNDING for rate in self(state))

    def is_defined(self, state: Sequence[float]) -> bool:
        return all(map(precise.mp.isfinite, self(state)))

    def jacobian(self, state: Sequence[float]) -> Array:
        """By central differences."""
        columns = []
        for index, x in enumerate(state):
            step = _DIFFERENCE_STEP * (abs(x) or 1)
            ahead = self(state, index, step)
            behind = self(state, index, -step)
            columns.append([float((a - b) / (2 * step)) for a, b in zip(ahead, behind, strict=True)])
        return np.array(columns).T

    def has_eigenvalues(self, state: Sequence[float], roots: Sequence[complex]) -> bool:
        """Whether `roots` are eigenvalues of the differenced Jacobian and add up to its trace."""
        matrix = self.jacobian(state)
        if not np.isfinite(matrix).all():
            return True  # on the edge of the domain there is no two-sided difference to compare with

        slack = _eigenvalue_slack(matrix, self._rounding_in(matrix, state).max())
        if not all(_is_eigenvalue(root, matrix, slack) for root in roots):
            return False
        return bool(abs(sum(roots) - np.trace(matrix)) <= len(state) * slack)

    def has_jacobian(self, state: Sequence[float], claimed: list[list[float]]) -> bool:
        """Whether each entry agrees with its difference quotient, where there is one."""
        matrix = self.jacobian(state)
        if [len(row) for row in claimed] != [len(state)] * len(state):
            return False
        slack = _EIGENVALUE_SHARE * np.abs(matrix) + self._rounding_in(matrix, state) + _EIGENVALUE_FLOOR
        return not (np.abs(matrix - claimed) > slack).any()

    def _rounding_in(self, matrix: Array, state: Sequence[float]) -> Array:
        """More than the rounding of `state` can have changed each entry of the Jacobian `matrix` there."""
        change = np.zeros_like(matrix)
        for index, x in enumerate(state):
            nudged = [*state[:index], x * (1 + _STATE_NUDGE), *state[index + 1 :]]
            if x:
                change += np.nan_to_num(np.abs(self.jacobian(nudged) - matrix))
        return change

    def is_critical(self, state: Sequence[float], root: complex, nearby: list["Probe"]) -> bool:
        """Whether `state` is an equilibrium with the eigenvalue `root`, as closely as the `nearby` models differ."""
        moved = [other(state) for other in nearby]
        moved += [self(state, index, _CRITICAL_NUDGE * x) for index, x in enumerate(state)]
        if not all(_is_within_change(rate, row, moved) for row, rate in enumerate(self(state))):
            return False

        matrix = self.jacobian(state)
        others = [other.jacobian(state) for other in nearby]
        others.append(self.jacobian([x * (1 + _CRITICAL_NUDGE) for x in state]))
        change = max(np.abs(other - matrix).max() for other in others)
        return _is_eigenvalue(root, matrix, _eigenvalue_slack(matrix, change))

    def flow(self, x: float, room: float) -> Flow:
        """The sign of the rate on each side of `x`, read well within the distance `room` to the next equilibrium."""
        return self.flow_in([x], 0, 0, room)

    def flow_in(self, state: Sequence[float], row: int, column: int, room: float) -> Flow:
        """The same for the rate of one `row`, as the coordinate of one `column` moves."""
        step = min(room / 4, _FLOW_STEP * (abs(state[column]) or _FLOW_SIZE_OF_ZERO))
        return precise.sign(self(state, column, -step)[row]), precise.sign(self(state, column, step)[row])


def probe_of(formulas: Iterable[Node], model: Model) -> Probe:
    """Evaluates other formulas in the model's variables and parameters, as if they were its rates."""
    return Probe(replace(model, rates=tuple(formulas)))


def generic_states(size: int) -> list[list[float]]:
    """States that are special to no model: unequal, not round, and mostly positive."""
    return [[first + step * index for index in range(size)] for first, step in _GENERIC]


def _is_within_change(rate: Real, row: int, moved: list[list[Real]]) -> bool:
    """Whether some small move changes the rate of this row by at least its own size."""
    return any(abs(rate) <= abs(rates[row] - rate) for rates in moved)


def _largest_change(rate: Real, row: int, moved: list[list[Real]]) -> Real:
    return max((abs(rates[row] - rate) for rates in moved if precise.mp.isfinite(rates[row])), default=0)


def _eigenvalue_slack(matrix: Array, change: float) -> float:
    return _EIGENVALUE_SHARE * np.abs(matrix).max() + change + _EIGENVALUE_FLOOR


def _is_eigenvalue(root: complex, matrix: Array, slack: float) -> bool:
    """By the smallest singular value, which stays well conditioned where a repeated eigenvalue does not."""
    shifted = matrix - root * np.eye(len(matrix))
    return bool(np.linalg.svd(shifted, compute_uv=False)[-1] <= slack)
