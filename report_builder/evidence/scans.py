"""Whether checked samples of a function bear out a peak that is claimed among them."""

import math
from collections.abc import Sequence

import numpy as np

from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.scans.findings import TIED

# A place and the height there, which is NaN if there is none.
Sample = tuple[float, float]

# The quartic's own rounding moves its peak by less than this share of the samples' width.
_FITTING = 1e-6
STENCIL = 5
# Towards a pole, a tenfold step gains at least this share of what the step before gained.
_GAIN = 0.8


def is_not_below(height: float, other: float) -> bool:
    return not other > height + TIED * abs(height)


def is_rounded_peak(top: Sample, beside: Sequence[Sample], error: float) -> bool:
    """The quartic through the samples must peak there, and at that height."""
    places, heights = np.array(beside).T
    quartic = np.polynomial.Polynomial.fit(places, heights - top[1], STENCIL - 1)
    slope, bend = (float(quartic.deriv(order)(top[0])) for order in (1, 2))
    is_placed = bend < 0 and abs(slope / bend) <= 2 * error + _FITTING * np.ptp(places)
    return bool(is_placed and abs(quartic(top[0])) <= AGREEMENT * np.abs(heights).max())


def is_between_lower(top: Sample, beside: Sequence[Sample]) -> bool:
    return len(beside) == 2 and beside[0][0] < top[0] < beside[1][0] and all(other < top[1] for _, other in beside)


def is_beside_break(top: Sample, beside: Sequence[Sample], has_value_beyond: bool) -> bool:
    """The samples are one farther from the break, and one across it."""
    if len(beside) != 2:
        return False
    (behind, earlier), (beyond, later) = beside
    is_across = (behind - top[0]) * (beyond - top[0]) < 0 and math.isfinite(earlier)
    return is_across and (top[1] - later > abs(top[1] - earlier) if has_value_beyond else math.isnan(later))


def keeps_growing(top: Sample, beside: Sequence[Sample]) -> bool:
    if len(beside) != 2:
        return False
    (near, middle), (far, lowest) = beside
    return (near - top[0]) * (far - near) > 0 and top[1] - middle >= _GAIN * (middle - lowest) > 0
