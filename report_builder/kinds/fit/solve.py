"""Parameters estimated from a table of observations, with standard errors and residuals."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.problem import problem_of
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.runs.solve import thinned
from report_builder.mathematics.field import Field
from report_builder.mathematics.fitting.least_squares import fit
from report_builder.mathematics.solutions.sampling import sample_solution


def solve(task: FitTask, memo: Memo) -> Findings:

    problem = problem_of(task)
    estimate = fit(problem)
    model, start = problem.unpack(estimate.values)
    misfit = problem.misfit(sample_solution(Field(model), start, problem.times))
    residuals, explained = {}, {}
    for key in task.prepared.columns:
        row, observed = (table[model.variables.index(key)] for table in (misfit, problem.data))
        residuals[key] = [value if math.isfinite(value) else None for value in row.tolist()]
        spread = np.nanvar(np.log(observed) if problem.logarithmic else observed) if np.isfinite(row).any() else 0
        explained[key] = float(1 - np.nanmean(row**2) / spread) if spread else None
    labels = [*problem.names, *(model.variables[index] for index in problem.free_starts)]
    times = np.linspace(problem.times[0], problem.times[-1], 501)
    count = int(np.isfinite(problem.data).sum())
    return Findings(
        parameters={key: model.values[key] for key in problem.names},
        start=model.state(start),
        sse=estimate.sse,
        errors=None if estimate.errors is None else dict(zip(labels, estimate.errors.tolist(), strict=True)),
        observations=count,
        residuals=residuals,
        explained=explained,
        persistence=float(np.nansum(misfit[:, 1:] * misfit[:, :-1]) / (estimate.sse or 1)),
        path=thinned(times, sample_solution(Field(model), start, times)),
    )
