"""Where SciPy's solver ends at its default tolerances, which a grading note quotes."""

import numpy as np
from scipy.integrate import RK45

from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import DEFAULT_SOLVER_EVALUATIONS
from report_builder.model.system import Model


def ends_at(model: Model, start: State, span: Interval, claimed: State | None) -> bool:
    """Whether RK45, taken step by step, ends at `claimed`; None claims that it does not get through."""
    solver = RK45(Field(model), span[0], list(start.values()), span[1])
    with np.errstate(all="ignore"):
        while solver.status == "running" and solver.nfev <= DEFAULT_SOLVER_EVALUATIONS:
            solver.step()
    if solver.status != "finished" or solver.nfev > DEFAULT_SOLVER_EVALUATIONS or not np.isfinite(solver.y).all():
        return claimed is None
    if claimed is None:
        return False
    return bool(np.allclose(solver.y, list(claimed.values()), rtol=AGREEMENT, atol=0))
