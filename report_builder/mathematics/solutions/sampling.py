"""A solution at given times only, which is far cheaper than a whole trajectory."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import odeint

from report_builder.mathematics.field import Array, Field, Rates

# The relative tolerance of an accurate solution. It leaves six digits to be lost along the way, and six to report.
ACCURATE = 1e-12
# Between two of the times that were asked for.
MOST_STEPS = 20_000

# Absolute tolerances, as shares of the start. A population may crash by thirty powers of ten and return, so the error
# of a variable that keeps its sign stays relative.
_ABSOLUTE = 1e-13
_ABSOLUTE_IF_PROPORTIONAL = 1e-45
# A variable that starts at zero is taken to be this share of the largest.
_SIZE_OF_ZERO = 1e-3


def absolute_tolerances(field: Field, start: Array) -> Array:
    largest = np.abs(start).max() or 1
    size = np.where(start != 0, np.abs(start), _SIZE_OF_ZERO * largest)
    return size * np.where(field.proportional, _ABSOLUTE_IF_PROPORTIONAL, _ABSOLUTE)


def sample_solution(field: Rates, start: Array, times: ArrayLike, rtol: float = ACCURATE, **options: Any) -> Array:
    """LSODA at `times`, one row for each variable; NaN from where it fails.

    The options are those of `odeint`. Without any, a `Field` gets the absolute tolerances that suit it.
    """
    if not options and isinstance(field, Field):
        options = {"atol": absolute_tolerances(field, start), "mxstep": MOST_STEPS}
    with warnings.catch_warnings(action="ignore"):
        states, info = odeint(field, start, times, tfirst=True, rtol=rtol, full_output=True, **options)
    if info["message"] != "Integration successful.":
        reached = info["tcur"] >= np.asarray(times)[1:]
        first_missed = 1 + int(np.argmin(reached))
        states[first_missed:] = np.nan
    return states.T
