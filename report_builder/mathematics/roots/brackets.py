"""Roots found as `fzero` finds them: from a tidy interval over which the rate changes sign."""

import math
from collections.abc import Iterator

from scipy.optimize import brentq

from report_builder.core.records import Interval
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.mathematics.precise_field import PreciseField
from report_builder.mathematics.roots.findings import Bracket
from report_builder.model.system import Model

# Brackets narrow over this many powers of ten, after which a double can hardly tell their ends apart.
_DECADES = 13
# A root this many decimals of a width from a tidy number lies on it, and gets a cell on each side.
_ON_EDGE_PLACES = 9
# At a multiple root Brent's method needs far more than SciPy's default of 100.
_MOST_ITERATIONS = 1000


def bracket(model: Model, root: float, obstacles: list[float]) -> Bracket | None:
    """The widest tidy interval around `root` that holds no obstacle, if the sign changes across it."""
    field = PreciseField(model)

    def rate(x: float) -> float:
        return float(field([x])[0])

    for width in _tidy_widths(root):
        low, high = _cell_around(root, width)
        if any(low <= obstacle <= high for obstacle in obstacles):
            continue
        rates = rate(low), rate(high)
        if min(rates) < 0 < max(rates):
            found = brentq(rate, low, high, xtol=DOUBLE_ROUNDING * width, maxiter=_MOST_ITERATIONS, disp=False)
            return Bracket(low=low, high=high, rates=rates, root=found)
    return None


def _tidy_widths(root: float) -> Iterator[float]:
    """1, 0.5, 0.1, 0.05 and so on, in units of the root's leading digit."""
    leading = math.floor(math.log10(abs(root))) if root else 0
    for decade in range(_DECADES):
        width = 10.0 ** (leading - decade)
        yield width
        yield width / 2


def _cell_around(root: float, width: float) -> Interval:
    """The nearest multiples of `width` strictly below and above `root`."""
    cells = round(root / width, _ON_EDGE_PLACES)
    low = (math.ceil(cells) - 1) * width
    high = (math.floor(cells) + 1) * width
    # Fifteen digits turn 0.30000000000000004 back into 0.3.
    return float(f"{low:.15g}"), float(f"{high:.15g}")
