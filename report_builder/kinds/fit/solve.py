"""Fits the model, and measures what the fit leaves over."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.problem import problem_of
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.runs.findings import Path
from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.least_squares import fit
from report_builder.mathematics.fitting.solution import curve_times, solution_at

# About one for each point of the figure's width.
_CURVE_POINTS = 501


def solve(task: FitTask, memo: Memo) -> Findings:
    problem = problem_of(task)
    estimate = fit(problem)
    model, start = problem.unpack(estimate.values)
    misfit = problem.misfit(solution_at(model, start, problem.times))

    residuals = {}
    explained = {}
    for variable in task.prepared.columns:
        row = model.variables.index(variable)
        residuals[variable] = [value if math.isfinite(value) else None for value in misfit[row].tolist()]
        explained[variable] = _explained(problem.scaled(problem.data[row]), misfit[row])

    fitted_starts = [model.variables[index] for index in problem.free_starts]
    unknowns = [*problem.names, *fitted_starts]
    errors = None
    if estimate.errors is not None:
        errors = dict(zip(unknowns, estimate.errors.tolist(), strict=True))
    drawn = curve_times(model, problem.times[0], problem.times[-1], _CURVE_POINTS)
    return Findings(
        parameters={name: model.values[name] for name in problem.names},
        start=model.state(start),
        fitted_starts=fitted_starts,
        sse=estimate.sse,
        errors=errors,
        undetermined=[unknowns[index] for index in estimate.undetermined],
        guesses={name: task.model.values[name] for name in problem.names},
        residuals=residuals,
        explained=explained,
        path=Path(times=drawn.tolist(), values=solution_at(model, start, drawn).tolist()),
    )


def _explained(observed: Array, misfit: Array) -> float | None:
    """The share of a column's variance that the model explains; None if the column is empty or constant."""
    if len(set(observed[np.isfinite(observed)])) < 2:
        return None
    return float(1 - np.nanmean(misfit**2) / np.nanvar(observed))
