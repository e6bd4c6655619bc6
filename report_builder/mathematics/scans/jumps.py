"""Whether a function jumps within a cell, or is only steep there."""

import math
from collections.abc import Callable

from report_builder.core.records import Interval
from report_builder.mathematics.scans.findings import LASTING_CHANGE, Curve

# A jump is narrowed to a millionth of its cell.
_HALVINGS = 20


def narrowed(height: Curve, is_confirmed: Callable[[float], bool], cell: Interval) -> Interval:
    """The part of the cell that holds most of its change. The halving stops once that change has faded."""

    def change(part: Interval) -> float:
        return abs(height(part[1]) - height(part[0]))

    parts = [cell]
    while len(parts) <= _HALVINGS and change(parts[-1]) >= LASTING_CHANGE * change(cell):
        low, high = parts[-1]
        middle = (low + high) / 2
        if not math.isfinite(height(middle)):
            middle = (low + middle) / 2
        if not math.isfinite(height(middle)):
            break
        parts.append(max((low, middle), (middle, high), key=change))
    return next((part for part in reversed(parts) if all(map(is_confirmed, part))), cell)
