"""Where a solution ends for a student who leaves SciPy's solver at its default tolerances."""

from contextlib import suppress
from itertools import count

import numpy as np
from scipy.integrate import solve_ivp

from report_builder.core.records import Interval, State
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import DEFAULT_SOLVER_EVALUATIONS
from report_builder.model.system import Model


class _TooSlow(Exception):
    """The solver crawls, as it does on a stiff problem."""


def default_final(model: Model, start: State, span: Interval) -> State | None:
    """None if the solver does not get to the end of the span with a modest amount of work."""
    field = Field(model)
    evaluations = count(1)

    def rates(time: float, state: Array) -> Array:
        if next(evaluations) > DEFAULT_SOLVER_EVALUATIONS:
            raise _TooSlow
        return np.asarray(field(time, state))

    with suppress(_TooSlow), np.errstate(all="ignore"):
        solution = solve_ivp(rates, span, list(start.values()))
        if solution.success and np.isfinite(solution.y[:, -1]).all():
            return model.state(solution.y[:, -1])
    return None
