"""Tests of a least-squares fit: its sum of squares, and that no small change lowers it."""

import math
from collections.abc import Callable

import numpy as np

from report_builder.mathematics.field import Array

# Sums of squares from two integrators agree to this share: a digit less than the solutions that they come from.
_SAME_SUM = 1e-5
# A sum below this share of the data's own is the integrators' error, about (3e-7)^2, and counts as a perfect fit.
_PERFECT_FIT = 1e-13
# An error e in the solution moves a sum S by up to 2 e sqrt(S). Its signs vary, so this share of e sqrt(S) is allowed.
_CROSS_TERM = 1e-2
# Each estimate is moved by this share of itself. The sum changes with its square, well clear of the solver's error.
_NUDGE = 1e-3


def noise_floor(data: Array, logarithmic: bool) -> float:
    """The sum of squares that an exact fit to `data` may still show. A logarithm's error is already relative."""
    size = np.isfinite(data).sum() if logarithmic else np.nansum(data**2)
    return _PERFECT_FIT * float(size)


def sums_agree(reported: float, recomputed: float, floor: float) -> bool:
    slack = floor + _CROSS_TERM * math.sqrt(floor * recomputed)
    return math.isclose(recomputed, reported, rel_tol=_SAME_SUM, abs_tol=slack)


def is_minimum(sum_of_squares: Callable[[Array], float], estimates: Array, least: float, floor: float) -> bool:
    """Whether nudging any one of the estimates, either way, leaves the sum no lower than `least`."""
    nudged_sums = []
    for direction in np.eye(len(estimates)):
        for side in (-1, 1):
            nudged = estimates * (1 + side * _NUDGE * direction)
            nudged_sums.append(sum_of_squares(nudged))
    return min(nudged_sums) >= least * (1 - _SAME_SUM) - floor
