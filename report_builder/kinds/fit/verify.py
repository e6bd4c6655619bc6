"""The checks of a fit."""

import numpy as np

from report_builder.evidence.fits import is_minimum, noise_floor, sums_agree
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
    fitted = task.model.with_values(result.parameters)
    span = (problem.times[0], problem.times[-1])
    solution = integrate(fitted, tuple(result.start.values()), span)
    misfit = problem.misfit(solution.at(problem.times))
    recomputed = float(np.nansum(misfit**2))
    floor = noise_floor(problem.data, problem.logarithmic)
    return [
        SUM_OF_SQUARES.gave(sums_agree(result.sse, recomputed, floor)),
        MINIMUM.gave(is_minimum(problem.sum_of_squares, np.array(result.estimates), recomputed, floor)),
    ]
