"""Follows one equilibrium as the parameter moves, by prediction and correction in steps that adapt."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from report_builder.mathematics.bifurcations.far_ends import delicate_parts
from report_builder.mathematics.bifurcations.findings import Scope
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.roots.findings import WIDE
from report_builder.mathematics.roots.interval_scan import sample_points
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.model.system import Model

# Why a walk can go no further: it leaves the scope, an eigenvalue crosses the axis, or no equilibrium is near.
Obstacle = Literal["outside", "changed", "lost"]

# Newton's method only halves its error at a double root. It stops at this share of the state, plus a floor.
_MOST_ITERATIONS = 40
_SETTLED_SHARE = 1e-9
_SETTLED_FLOOR = 1e-14
# Where terms cancel, as in 1 - exp(-x) near zero, rounding may stall the steps at up to this share of the state.
_STALLED_SHARE = 5e-7
# A real part below this share of the largest eigenvalue has no reliable sign.
_ON_AXIS_SHARE = 1e-12
# A branch that lies along a bound may be rounded to this share of its size outside it.
_BOUND_SLACK = 1e-12

# Shares of the stretch: the first step, which has no slope to predict with, and the step at which a walk gives up.
_FIRST_STEP = 1e-5
_LEAST_STEP = 1e-11
_STEP_GROWTH = 3
# Enough to close in on a pole to that least step.
_MOST_STEPS = 600
# A correction beyond this share of the move has jumped to another branch. Where a branch is level or has a corner
# there is no move to compare with, so a share of its size is allowed for the length of the step, and a floor.
_JUMP_SHARE = 0.3
_BEND_SHARE = 1e-2
_JUMP_FLOOR = 1e-8


class Corrector:
    """Newton's method for the equilibria of a model at any value of one parameter."""

    def __init__(self, model: Model, parameter: str, scope: Scope) -> None:
        system = Algebra(model, symbolic=False, free=parameter)
        self.system = system
        self.parameter = system.names[parameter]
        self._periods = [scope.lengths.get(variable) for variable in model.variables]
        slopes = [system.tidy(entry) for row in system.jacobian for entry in row]
        self._rates_and_slopes = on_arrays([*model.rates, *slopes], [parameter, *model.variables], model.values)
        self._low, self._high = np.array([scope.bounds(variable) for variable in model.variables]).T
        parts = delicate_parts(system)
        # In ln(x) every digit of x counts, however small it is beside the other coordinates.
        self._is_delicate = np.array([any(part.subs(x, 0) == 0 for part in parts) for x in system.variables])

    def settle(self, value: float, state: Array) -> tuple[Array, Array] | None:
        """The equilibrium near `state`, and its Jacobian."""
        size = len(state)
        length = np.inf
        for _ in range(_MOST_ITERATIONS):
            evaluated = self._rates_and_slopes(value, *state)
            rates = evaluated[:size]
            matrix = evaluated[size:].reshape(size, size)
            if not rates.any():
                return state, matrix
            if not np.isfinite(evaluated).all():
                return None
            try:
                step = np.linalg.solve(matrix, rates)
            except np.linalg.LinAlgError:
                step = np.linalg.lstsq(matrix, rates)[0]
                if not np.allclose(matrix @ step, rates, atol=0):
                    return None
            state = state - step
            previous, length = length, np.abs(step).max()
            is_resolved = (np.abs(step) <= _STALLED_SHARE * np.abs(state))[self._is_delicate].all()
            if length >= previous:
                return (state, matrix) if is_resolved and length <= _STALLED_SHARE * np.abs(state).max() else None
            if is_resolved and length <= _SETTLED_SHARE * np.abs(state).max() + _SETTLED_FLOOR:
                return state, matrix
        return None

    def may_have_others(self, value: float, states: list[Array]) -> bool:
        """False if there is one variable, and doubles show its rate to cross zero at the `states` and nowhere else."""
        if self._periods != [None]:
            return True
        grid = sample_points(max(self._low[0], WIDE[0]), min(self._high[0], WIDE[1]))
        rates, slopes = self._rates_and_slopes(value, grid)
        grid, rates, slopes = (row[rates != 0] for row in (grid, rates, slopes))
        with np.errstate(all="ignore"):
            # A turn that comes near to zero may hide two roots in one cell.
            turns = np.sign(slopes[:-1]) * np.sign(slopes[1:]) < 0
            if (turns & (np.abs(rates[:-1]) < np.abs(slopes[:-1]) * np.diff(grid))).any():
                return True
        cells = np.flatnonzero(np.sign(rates[:-1]) * np.sign(rates[1:]) < 0)
        return cells.tolist() != sorted(int(np.searchsorted(grid, x)) - 1 for (x,) in states)

    def distance(self, one: Array, other: Array) -> float:
        """The largest difference of a coordinate, less whole periods."""
        gaps = zip(one - other, self._periods, strict=True)
        return float(max(abs(math.remainder(gap, period) if period else gap) for gap, period in gaps))

    def is_outside(self, state: Array) -> bool:
        slack = _BOUND_SLACK * np.abs(state).max() + _SETTLED_FLOOR
        return bool((state < self._low - slack).any() or (state > self._high + slack).any())


@dataclass
class Walk:
    """An equilibrium on its way across a stretch of the parameter that is `width` long.

    `growing` counts the eigenvalues with positive real part; it is None where some lie on the axis all along.
    """

    corrector: Corrector
    width: float
    value: float
    state: Array
    growing: int | None

    def __post_init__(self) -> None:
        self._size = np.abs(self.state).max()
        self._step = _FIRST_STEP * self.width
        self._slope: Array | None = None

    def advance(self, target: float) -> Obstacle | None:
        """Move to `target`, or else as near to the obstacle as can be."""
        obstacle: Obstacle = "lost"
        for _ in range(_MOST_STEPS):
            distance = target - self.value
            if not distance:
                return None
            value = target if abs(distance) <= self._step else self.value + np.sign(distance) * self._step
            taken = abs(value - self.value)
            if not taken:
                break
            refusal = self._try(value)
            if refusal is None:
                self._step = max(self._step, _STEP_GROWTH * taken)
                continue
            obstacle = refusal
            self._step = taken / _STEP_GROWTH
            if self._step < _LEAST_STEP * self.width:
                break
        return obstacle

    def _try(self, value: float) -> Obstacle | None:
        step = value - self.value
        guess = self.state if self._slope is None else self.state + step * self._slope
        settled = self.corrector.settle(value, guess)
        if settled is None:
            return "lost"
        state, matrix = settled
        if self._slope is not None and self._has_jumped(state, guess, step):
            return "lost"
        if self.corrector.is_outside(state):
            return "outside"
        if self._has_changed(matrix):
            return "changed"
        self._slope = (state - self.state) / step
        self.value = value
        self.state = state
        return None

    def _has_jumped(self, state: Array, guess: Array, step: float) -> bool:
        size = max(self._size, np.abs(self.state).max())
        move = np.abs(state - self.state).max()
        allowed = _JUMP_SHARE * move + size * (_BEND_SHARE * abs(step) / self.width + _JUMP_FLOOR)
        return bool(np.abs(state - guess).max() > allowed + _SETTLED_FLOOR)

    def _has_changed(self, matrix: Array) -> bool:
        if self.growing is None or not np.isfinite(matrix).all():
            return False
        roots = np.linalg.eigvals(matrix)
        margin = _ON_AXIS_SHARE * np.abs(roots).max()
        return not (roots.real > margin).sum() <= self.growing <= (roots.real >= -margin).sum()
