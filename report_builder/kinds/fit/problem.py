"""A task's table and settings as a least-squares problem."""

import numpy as np

from report_builder.kinds.fit.settings import FitTask
from report_builder.mathematics.fitting.problem import Problem


def problem_of(task: FitTask) -> Problem:
    settings = task.settings
    table = task.prepared
    variables = task.model.variables
    unobserved = [None] * len(table.times)
    data = np.array([table.columns.get(variable, unobserved) for variable in variables], dtype=float)
    start = []
    free_starts = []
    for index, variable in enumerate(variables):
        if variable in settings.start:
            start.append(settings.start[variable])
            continue
        observed = data[index][np.isfinite(data[index])]
        start.append(observed[0])
        if settings.fit_start:
            free_starts.append(index)
    return Problem(
        model=task.model,
        names=table.names,
        times=np.array(table.times),
        data=data,
        start=np.array(start),
        free_starts=free_starts,
        logarithmic=settings.loss == "log",
    )
