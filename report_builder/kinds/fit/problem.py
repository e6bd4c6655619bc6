import numpy as np

from report_builder.kinds.fit.settings import FitTask
from report_builder.mathematics.fitting.least_squares import Problem


def problem_of(task: FitTask) -> "Problem":

    model, settings, table = task.model, task.settings, task.prepared
    data = np.array([table.columns.get(key, [None] * len(table.times)) for key in model.variables], dtype=float)
    rows = zip(model.variables, data, strict=True)
    start = [settings.start[key] if key in settings.start else row[np.isfinite(row)][0] for key, row in rows]
    free = [index for index, key in enumerate(model.variables) if settings.fit_start and key not in settings.start]
    return Problem(model, table.names, np.array(table.times), data, np.array(start), free, settings.loss == "log")
