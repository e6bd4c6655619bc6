"""Least-squares estimates of a model's parameters from observations."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, least_squares

from report_builder.core.errors import InputError
from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.fitting.problem import Problem


@dataclass(frozen=True)
class _Effort:
    """The tolerance of a descent and of the solver within it, and the most trials that it may make."""

    rtol: float
    trials: int


# Enough to tell which valley a descent is in; then the best is followed to the digits that are printed.
_ROUGH = _Effort(rtol=1e-8, trials=40)
_FINAL = _Effort(rtol=1e-12, trials=300)
# A central difference of values good to rtol is best with a step near rtol^(1/3). The solver does a little better.
_DIFFERENCE_POWER = 0.4
# An estimate that passes near zero is still differenced as if it were this share of its first guess.
_SMALLEST_SHARE = 1e-3
# Beyond this condition number, the differenced Jacobian cannot be told from a singular one.
_WORST_CONDITION = 1e5
# In matching slopes, an undefined rate misses by this many times the steepest slope.
_UNDEFINED_MISMATCH = 1e6
_SLOPE_TRIALS = 200


@dataclass(frozen=True)
class Estimate:
    """`errors` is None if the data cannot tell the parameters apart."""

    values: Array
    sse: float
    errors: Array | None


def fit(problem: Problem) -> Estimate:
    """The best of several descents, because oscillating data give the sum of squares many false minima."""
    best = min(_rough_estimates(problem), key=problem.sum_of_squares)
    final = _descend(problem, best, None, _FINAL)
    if np.abs(final.fun).max() >= problem.penalty:
        raise InputError("No solution of the model spans the data.", "Give parameter values nearer to the data.")
    sse = float(final.fun @ final.fun)
    return Estimate(final.x, sse, _standard_errors(final.jac, sse))


def _rough_estimates(problem: Problem) -> list[Array]:
    """From each of two guesses: one descent on all the data, and one that takes in a quarter and a half first."""
    typed = np.array([problem.model.values[name] for name in problem.names])
    starts = problem.start[problem.free_starts]
    count = len(problem.times)
    growing = [rows for rows in (count // 4, count // 2) if rows > len(typed)]
    found = []
    for guess in (_match_slopes(problem, typed), typed):
        for windows in ([], growing):
            estimates = np.concatenate([guess, starts])
            for rows in (*windows, None):
                estimates = _descend(problem, estimates, rows, _ROUGH).x
            found.append(estimates)
    return found


def _standard_errors(jacobian: Array, sse: float) -> Array | None:
    # Columns of length one make the condition number independent of the parameters' units.
    lengths = np.linalg.norm(jacobian, axis=0)
    if not lengths.all():
        return None
    balanced = jacobian / lengths
    if np.linalg.cond(balanced) > _WORST_CONDITION:
        return None
    observations, unknowns = jacobian.shape
    # Without the copy NumPy takes a symmetric shortcut, which changes the last digits of the published errors.
    information = balanced.T @ balanced.copy(order="K")
    covariance = np.linalg.inv(information) * sse / (observations - unknowns)
    return np.sqrt(np.diag(covariance)) / lengths


def _scale_of(guess: Array) -> Array:
    return np.where(guess != 0, np.abs(guess), 1.0)


def _descend(problem: Problem, guess: Array, rows: int | None, effort: _Effort) -> OptimizeResult:
    scale = _scale_of(guess)
    rtol = effort.rtol

    def residuals(estimates: Array) -> Array:
        return problem.residuals(estimates, rows, rtol)

    def jacobian(estimates: Array) -> Array:
        steps = np.maximum(np.abs(estimates), _SMALLEST_SHARE * scale) * rtol**_DIFFERENCE_POWER
        columns = []
        for shift in np.diag(steps):
            change = residuals(estimates + shift) - residuals(estimates - shift)
            columns.append(change / (2 * shift.max()))
        return np.array(columns).T

    with np.errstate(all="ignore"):
        return least_squares(
            residuals, guess, jacobian, x_scale=scale, ftol=rtol, xtol=rtol, gtol=None, max_nfev=effort.trials
        )


def _match_slopes(problem: Problem, typed: Array) -> Array:
    """Parameters whose rates match the slopes between observations: a guess that needs no integration."""
    whole_rows = np.isfinite(problem.data).all(axis=0)
    times, first_at_each = np.unique(problem.times[whole_rows], return_index=True)
    if len(times) <= len(typed):
        return typed
    data = problem.data[:, whole_rows][:, first_at_each]
    model = problem.model
    rates = on_arrays(model.rates, [model.time, *model.variables, *problem.names], model.values)
    slopes = np.diff(data) / np.diff(times)
    steepest = np.abs(slopes).max(axis=1, keepdims=True) + TINY

    def mismatch(values: Array) -> Array:
        at_rows = rates(times, *data, *values)
        between_rows = (at_rows[:, 1:] + at_rows[:, :-1]) / 2
        missed = (between_rows - slopes) / steepest
        return np.where(np.isfinite(missed), missed, _UNDEFINED_MISMATCH).ravel()

    with np.errstate(all="ignore"):
        return least_squares(mismatch, typed, x_scale=_scale_of(typed), max_nfev=_SLOPE_TRIALS).x
