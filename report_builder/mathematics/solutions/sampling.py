import warnings
from typing import Any

import numpy as np
from scipy.integrate import odeint

from report_builder.mathematics.field import Array, Field


def tolerances(field: Field, start: Array) -> Array:
    """Absolute tolerances. A population may crash by thirty powers of ten and return, so its error stays relative."""
    size = np.where(start != 0, np.abs(start), 1e-3 * (np.abs(start).max() or 1))
    return size * np.where(field.proportional, 1e-45, 1e-13)


def sample_solution(field: Any, start: Array, times: Any, rtol: float = 1e-12, **options: Any) -> Array:
    """LSODA at `times`, one row for each variable; NaN from where it fails."""
    options = options or {"atol": tolerances(field, start), "mxstep": 20_000}
    with warnings.catch_warnings(action="ignore"):
        states, info = odeint(field, start, times, tfirst=True, rtol=rtol, full_output=True, **options)
    if info["message"] != "Integration successful.":
        reached = info["tcur"] >= np.asarray(times)[1:]
        states[1 + (int(np.argmin(reached)) if not reached.all() else 0) :] = np.nan
    return states.T
