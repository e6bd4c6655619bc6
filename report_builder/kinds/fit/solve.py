"""Fits the model, and measures what the fit leaves over."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.problem import problem_of
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.runs.solve import thinned
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.fitting.least_squares import fit
from report_builder.mathematics.solutions.sampling import sample_solution

# About one for each point of the figure's width.
_CURVE_POINTS = 501


def solve(task: FitTask, memo: Memo) -> Findings:
    problem = problem_of(task)
    estimate = fit(problem)
    model, start = problem.unpack(estimate.values)
    field = Field(model)
    misfit = problem.misfit(sample_solution(field, start, problem.times))

    residuals = {}
    explained = {}
    for variable in task.prepared.columns:
        row = model.variables.index(variable)
        residuals[variable] = [value if math.isfinite(value) else None for value in misfit[row].tolist()]
        explained[variable] = _explained(problem.scaled(problem.data[row]), misfit[row])

    fitted_starts = [model.variables[index] for index in problem.free_starts]
    errors = None
    if estimate.errors is not None:
        errors = dict(zip([*problem.names, *fitted_starts], estimate.errors.tolist(), strict=True))
    curve_times = np.linspace(problem.times[0], problem.times[-1], _CURVE_POINTS)
    return Findings(
        parameters={name: model.values[name] for name in problem.names},
        start=model.state(start),
        fitted_starts=fitted_starts,
        sse=estimate.sse,
        errors=errors,
        observations=int(np.isfinite(problem.data).sum()),
        residuals=residuals,
        explained=explained,
        persistence=_persistence(misfit, estimate.sse),
        path=thinned(curve_times, sample_solution(field, start, curve_times)),
    )


def _explained(observed: Array, misfit: Array) -> float | None:
    """The share of a column's variance that the model explains; None if the column is empty or constant."""
    if not np.isfinite(misfit).any():
        return None
    variance = np.nanvar(observed)
    return float(1 - np.nanmean(misfit**2) / variance) if variance else None


def _persistence(misfit: Array, sse: float) -> float:
    """The correlation of each residual with the next in its column."""
    products = misfit[:, 1:] * misfit[:, :-1]
    return float(np.nansum(products) / (sse or 1))
