"""A task's table and settings as a least-squares problem."""

import numpy as np

from report_builder.kinds.fit.settings import FitTask
from report_builder.mathematics.field import stopping_at_zero
from report_builder.mathematics.fitting.problem import Problem


def problem_of(task: FitTask) -> Problem:
    settings = task.settings
    table = task.prepared
    variables = task.model.variables
    unobserved = [None] * len(table.times)
    data = np.array([table.columns.get(variable, unobserved) for variable in variables], dtype=float)
    first_seen = {variable: row[np.isfinite(row)][:1] for variable, row in zip(variables, data, strict=True)}
    start = {variable: first_seen[variable].item() for variable in table.free_starts} | table.fixed_starts
    return Problem(
        model=stopping_at_zero(task.model),
        names=table.names,
        times=np.array(table.times),
        data=data,
        start=np.array([start[variable] for variable in variables]),
        free_starts=[variables.index(variable) for variable in table.free_starts],
        logarithmic=settings.loss == "log",
    )
