"""Roots found as `fzero` finds them: from a tidy interval over which the rate changes sign."""

import math

from scipy.optimize import brentq

from report_builder.mathematics.precise_field import PreciseField
from report_builder.mathematics.roots.findings import Bracket
from report_builder.model.system import Model


def bracket(model: Model, root: float, obstacles: list[float]) -> Bracket | None:
    """The widest tidy interval around `root` that holds no obstacle, if the sign changes across it."""
    probe = PreciseField(model)
    power = math.floor(math.log10(abs(root))) if root else 0
    for width in (m * 10.0 ** (power - k) for k in range(13) for m in (1, 0.5)):
        cells = round(root / width, 9)
        low, high = (float(f"{n * width:.15g}") for n in (math.ceil(cells) - 1, math.floor(cells) + 1))
        if any(low <= obstacle <= high for obstacle in obstacles):
            continue
        ends = float(probe([low])[0]), float(probe([high])[0])
        if min(ends) < 0 < max(ends):
            found = brentq(lambda x: float(probe([x])[0]), low, high, xtol=1e-15 * width, maxiter=1000, disp=False)
            return Bracket(low=low, high=high, rates=ends, root=found)
    return None
