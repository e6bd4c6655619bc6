"""Tests of a least-squares fit, with an integrator and differences of their own."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from report_builder.core.records import State
from report_builder.evidence.integrator import Piece, runge_kutta, solve_by
from report_builder.mathematics.field import Array
from report_builder.model.system import Model

# Sums of squares from two integrators agree to this share: a digit less than the solutions that they come from.
_SAME_SUM = 1e-5
# A sum below this share of the data's own is the integrators' error, about (3e-7)^2, and counts as a perfect fit.
_PERFECT_FIT = 1e-13
# An error e in the solution moves a sum S by up to 2 e sqrt(S). Its signs vary, so this share of e sqrt(S) is allowed.
_CROSS_TERM = 1e-2
# Each estimate is moved by this share of itself. The sum changes with its square, well clear of the solver's error.
_NUDGE = 1e-3

# The absolute tolerance for a variable that runs out, as a share of the start.
_RUNNING_OUT = 1e-13

# The relative step of the Jacobian's central differences, and the error that it leaves in a column.
_DIFFERENCE_STEP = 2e-5
_COLUMN_ERROR = 1e-6
# A value whose whole effect is below this many noise floors is next to zero, and is moved by its typed size instead.
_UNFELT_FLOORS = 1e6
# Standard errors are tested to this share, plus what the condition number makes of a column's error.
_SAME_ERROR = 5e-3
# A direction is surely flat, or may be, if its singular value is below these shares of the largest; an estimate surely
# takes part in it, or may, if its component is above these.
_SURELY_FLAT = (1e-7, 0.2)
_MAYBE_FLAT = (1e-4, 0.01)
# An estimate may be undetermined if its standard error is above this share of itself.
_LOOSE_SHARE = 0.2


@dataclass(frozen=True)
class Observed:
    """`data` has a row for each variable, and NaN where nothing was observed.

    A `State` of values holds parameters and starting values alike, by name.
    """

    model: Model
    times: Array
    data: Array
    logarithmic: bool

    @property
    def scaled_data(self) -> Array:
        return np.log(self.data) if self.logarithmic else self.data

    @property
    def noise_floor(self) -> float:
        """The sum of squares that an exact fit may still show. A logarithm's error is already relative."""
        size = np.isfinite(self.data).sum() if self.logarithmic else np.nansum(self.data**2)
        return _PERFECT_FIT * float(size)

    def solution(self, values: State, times: Array) -> Array:
        """By Runge-Kutta, where the fit uses a multistep method."""
        model = self.model.with_values({name: values[name] for name in values if name in self.model.values})
        start = np.array([values[variable] for variable in model.variables])
        return solve_by(_through_zero, model, start, times)

    def misfit(self, values: State) -> Array:
        predicted = self.solution(values, self.times)
        with np.errstate(all="ignore"):
            return self.scaled_data - (np.log(predicted) if self.logarithmic else predicted)

    def residuals(self, values: State) -> Array:
        return self.misfit(values)[np.isfinite(self.data)]

    def sum_of_squares(self, values: State) -> float:
        """Infinite if the solution does not reach every observation."""
        total = float(np.sum(self.residuals(values) ** 2))
        return total if math.isfinite(total) else math.inf

    def jacobian(self, values: State, names: list[str]) -> tuple[Array, Array]:
        """The change in the residuals when each named value moves by a size that suits it, and those sizes."""
        columns = []
        sizes = []
        for name in names:
            size = abs(values[name])
            column = self._change(values, name, size)
            if column @ column < _UNFELT_FLOORS * self.noise_floor:
                typed = self.model.values.get(name, np.nanmax(np.abs(self.data)))
                size = max(size, abs(typed) or 1.0)
                column = self._change(values, name, size)
            columns.append(column)
            sizes.append(size)
        return np.array(columns).T, np.array(sizes)

    def _change(self, values: State, name: str, size: float) -> Array:
        step = _DIFFERENCE_STEP * size
        ahead, behind = (self.residuals(values | {name: values[name] + side * step}) for side in (1, -1))
        return np.nan_to_num(ahead - behind) / (2 * _DIFFERENCE_STEP)


def _through_zero(piece: Piece) -> Array:
    """An error that is kept relative to a variable stops the integrator where that variable runs out."""
    states = runge_kutta(piece)
    if np.isfinite(states).all():
        return states
    return runge_kutta(replace(piece, atol=np.maximum(piece.atol, _RUNNING_OUT * np.abs(piece.start).max())))


def sums_agree(reported: float, recomputed: float, floor: float) -> bool:
    slack = floor + _CROSS_TERM * math.sqrt(floor * recomputed)
    return math.isfinite(recomputed) and math.isclose(recomputed, reported, rel_tol=_SAME_SUM, abs_tol=slack)


def is_minimum(sum_at: Callable[[State], float], values: State, names: list[str], least: float, floor: float) -> bool:
    """Whether nudging any one of the named values, either way, leaves the sum no lower than `least`."""
    nudged = (values | {name: values[name] * (1 + side * _NUDGE)} for name in names for side in (-1, 1))
    return all(sum_at(other) >= least * (1 - _SAME_SUM) - floor for other in nudged)


class Linearised:
    """The fit's uncertainty by singular values, where the solver inverts the normal equations."""

    def __init__(self, jacobian: Array, sse: float, floor: float) -> None:
        observations, unknowns = jacobian.shape
        self._deviation = math.sqrt(sse / (observations - unknowns))
        self._noise = math.sqrt(floor)
        self._lengths = np.maximum(np.linalg.norm(jacobian, axis=0), np.finfo(float).eps * self._noise)
        _, sizes, self._directions = np.linalg.svd(jacobian / self._lengths, full_matrices=False)
        self._sizes = np.maximum(sizes, np.finfo(float).eps)

    @property
    def _spread(self) -> Array:
        return np.linalg.norm(self._directions / self._sizes[:, None], axis=0) / self._lengths

    def has_errors(self, errors: Array) -> bool:
        """`errors` are in units of the sizes that the Jacobian's columns stand for."""
        tolerance = _SAME_ERROR + _COLUMN_ERROR * self._sizes[0] / self._sizes[-1]
        return bool(np.allclose(errors, self._deviation * self._spread, rtol=tolerance, atol=0))

    def has_undetermined(self, claimed: list[bool]) -> bool:
        """Whether each claimed estimate is loose, and no other plainly lies along a flat direction."""
        is_loose = (max(self._deviation, self._noise) * self._spread > _LOOSE_SHARE) | self._is_flat(*_MAYBE_FLAT)
        return bool(np.where(claimed, is_loose, ~self._is_flat(*_SURELY_FLAT)).all())

    def _is_flat(self, share: float, component: float) -> NDArray[np.bool_]:
        flat = self._directions[self._sizes <= share * self._sizes[0]]
        return np.linalg.norm(flat, axis=0) > component
