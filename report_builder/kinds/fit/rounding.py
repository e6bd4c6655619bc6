"""The digits with which a column of data is printed."""

from collections.abc import Sequence
from decimal import Decimal

# Nobody measures more digits than this. A column that has them was computed, as by a spreadsheet's formula.
_MOST_MEASURED_DIGITS = 9
# Two more than an estimate is printed with, so that a fit to the printed table gives the key's estimates.
_KEPT_DIGITS = 7


def as_printed(column: Sequence[float | None]) -> list[float | None]:
    """Measured values keep every digit. Computed ones keep enough for their own size and for the column's spread."""
    values = [value for value in column if value is not None]
    if all(float(f"{value:.{_MOST_MEASURED_DIGITS}g}") == value for value in values):
        return list(column)
    spread = max(values) - min(values)
    return [value and _rounded(value, spread) for value in column]


def _rounded(value: float, spread: float) -> float:
    size = min(abs(value), spread or abs(value))
    decimals = _KEPT_DIGITS - 1 - Decimal(size).adjusted()
    return round(value, max(decimals, 0))
