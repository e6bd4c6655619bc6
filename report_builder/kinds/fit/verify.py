import math

import numpy as np

from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.problem import problem_of
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.solutions.trajectory import integrate

SUM_OF_SQUARES = Method(
    name="sum of squares", topic=Topic.FITS, rank=1, description="the sum of squares recomputed with another integrator"
)
MINIMUM = Method(name="minimum", topic=Topic.FITS, rank=2, description="each estimate nudged both ways")


def verify(task: FitTask, result: Findings) -> list[Check]:

    problem = problem_of(task)
    start = np.array(list(result.start.values()))
    run = integrate(task.model.with_values(result.parameters), tuple(start), (problem.times[0], problem.times[-1]))
    again = float(np.nansum(problem.misfit(run.at(problem.times)) ** 2))
    floor = 1e-13 * (result.observations if problem.logarithmic else float(np.nansum(problem.data**2)))
    estimates = np.array([*result.parameters.values(), *start[problem.free_starts]])
    nudges = (estimates * (1 + side * 1e-3 * row) for row in np.eye(len(estimates)) for side in (-1, 1))
    lowest = min(float(np.sum(problem.residuals(nudged) ** 2)) for nudged in nudges)
    return [
        SUM_OF_SQUARES.gave(
            math.isclose(again, result.sse, rel_tol=1e-5, abs_tol=floor + 1e-2 * math.sqrt(floor * again)),
        ),
        MINIMUM.gave(lowest >= again * (1 - 1e-5) - floor),
    ]
