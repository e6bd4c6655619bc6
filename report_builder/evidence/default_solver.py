"""Where SciPy's solver ends at its default tolerances, which a grading note quotes."""

import numpy as np
from scipy.integrate import RK45

from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Field
from report_builder.model.system import Model


def ends_at(model: Model, start: State, span: Interval, claimed: State | None) -> bool:
    """Whether RK45, taken step by step, ends at `claimed`; None claims that it ends at no finite state."""
    solver = RK45(Field(model), span[0], list(start.values()), span[1])
    while solver.status == "running":
        solver.step()
    if claimed is None:
        return not np.isfinite(solver.y).all()
    return bool(np.allclose(solver.y, list(claimed.values()), rtol=AGREEMENT, atol=0))
