"""Least-squares estimates of a model's parameters from observations."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, least_squares

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.model.system import Model

_PENALTY = 1e3


@dataclass(frozen=True)
class Problem:
    """`data` has a row for each variable, NaN where nothing was observed. `free_starts` index the fitted starts."""

    model: Model
    names: list[str]
    times: Array
    data: Array
    start: Array
    free_starts: list[int]
    logarithmic: bool

    def unpack(self, estimates: Array) -> tuple[Model, Array]:
        start = self.start.copy()
        start[self.free_starts] = estimates[len(self.names) :]
        return self.model.with_values(dict(zip(self.names, estimates.tolist(), strict=False))), start

    def misfit(self, predicted: Array) -> Array:
        """Observed minus predicted, on the scale of the loss."""
        with np.errstate(all="ignore"):
            return np.log(self.data) - np.log(predicted) if self.logarithmic else self.data - predicted

    def residuals(self, estimates: Array, rows: int | None = None, rtol: float = 1e-11) -> Array:
        model, start = self.unpack(estimates) if np.isfinite(estimates).all() else (self.model, self.start)
        predicted = np.full(self.data.shape, np.nan)
        size = np.nanmax(np.abs(self.data))
        options = {"atol": 1e-3 * rtol * size * (1e-6 if self.logarithmic else 1), "mxstep": 3000}
        predicted[:, :rows] = sample_solution(Field(model), start, self.times[:rows], rtol, **options)
        penalty = _PENALTY * (1 if self.logarithmic else size)
        misfit = np.clip(np.nan_to_num(self.misfit(predicted), nan=penalty), -penalty, penalty)
        return misfit[:, :rows][np.isfinite(self.data[:, :rows])]


@dataclass(frozen=True)
class Estimate:
    """`errors` is None if the data cannot tell the parameters apart."""

    values: Array
    sse: float
    errors: Array | None


def fit(problem: Problem) -> Estimate:
    """The best of several descents, because oscillating data give the sum of squares many false minima."""
    typed = np.array([problem.model.values[name] for name in problem.names])
    starts, count = problem.start[problem.free_starts], len(problem.times)
    growing = [rows for rows in (count // 4, count // 2) if rows > len(typed)]
    results = []
    for guess in (_match_slopes(problem, typed), typed):
        for windows in ([], growing):
            estimates = np.concatenate([guess, starts])
            for rows in (*windows, None):
                estimates = _descend(problem, estimates, rows, 1e-8, 40).x
            results.append(estimates)
    best = min(results, key=lambda estimates: float(np.sum(problem.residuals(estimates) ** 2)))
    final = _descend(problem, best, None, 1e-12, 300)
    if np.abs(final.fun).max() >= _PENALTY * (1 if problem.logarithmic else np.nanmax(np.abs(problem.data))):
        raise InputError("No solution of the model spans the data.", "Give parameter values nearer to the data.")
    sse = float(final.fun @ final.fun)
    lengths = np.linalg.norm(final.jac, axis=0)
    if not lengths.all() or np.linalg.cond(final.jac / lengths) > 1e5:
        return Estimate(final.x, sse, None)
    covariance = np.linalg.inv((final.jac / lengths).T @ (final.jac / lengths)) * sse / (len(final.fun) - len(final.x))
    return Estimate(final.x, sse, np.sqrt(np.diag(covariance)) / lengths)


def _descend(problem: Problem, guess: Array, rows: int | None, rtol: float, most: int) -> OptimizeResult:
    scale = np.where(guess != 0, np.abs(guess), 1.0)

    def residuals(estimates: Array) -> Array:
        return problem.residuals(estimates, rows, rtol)

    def jacobian(estimates: Array) -> Array:
        steps = np.diag(np.maximum(np.abs(estimates), 1e-3 * scale) * rtol**0.4)
        return np.array([(residuals(estimates + h) - residuals(estimates - h)) / (2 * h.max()) for h in steps]).T

    with np.errstate(all="ignore"):
        return least_squares(residuals, guess, jacobian, x_scale=scale, ftol=rtol, xtol=rtol, gtol=None, max_nfev=most)


def _match_slopes(problem: Problem, typed: Array) -> Array:
    """Parameters whose rates match the slopes between observations: a guess that needs no integration."""
    whole = np.isfinite(problem.data).all(axis=0)
    times, first = np.unique(problem.times[whole], return_index=True)
    data, model = problem.data[:, whole][:, first], problem.model
    if len(times) <= len(typed):
        return typed
    rates = on_arrays(model.rates, [model.time, *model.variables, *problem.names], model.values)
    slopes = np.diff(data) / np.diff(times)
    size = np.abs(slopes).max(axis=1, keepdims=True) + 1e-300

    def mismatch(values: Array) -> Array:
        ends = rates(times, *data, *values)
        return np.nan_to_num(
            ((ends[:, 1:] + ends[:, :-1]) / 2 - slopes) / size, nan=1e6, posinf=1e6, neginf=1e6
        ).ravel()

    with np.errstate(all="ignore"):
        return least_squares(mismatch, typed, x_scale=np.where(typed != 0, np.abs(typed), 1.0), max_nfev=200).x
