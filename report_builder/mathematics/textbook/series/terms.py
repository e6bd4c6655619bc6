"""The first nonzero terms of a series, and whether there are any more."""

from collections.abc import Callable
from typing import NamedTuple

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.series.findings import Series
from report_builder.mathematics.textbook.series.pen import Pen
from report_builder.mathematics.textbook.series.taylor import Coefficients

_HIGHEST_POWER = 250
# After so many zeros in a row, the terms so far are tried as the whole solution.
_ZEROS_BEFORE_TRIAL = 4


class Terms(NamedTuple):
    """`values` end with the last nonzero coefficient that is shown."""

    coefficient: Coefficients
    values: list[Expr]
    omitted: int | None

    def written(self, pen: Pen) -> Series:
        return Series(terms=pen.powers(self.values), omitted=self.omitted)

    def needed(self, order: int) -> int:
        """How many coefficients to list. Those of a polynomial go on far enough to show it ending."""
        return max(order, len(self.values) + (order if self.omitted is None else 0))


def first_terms(
    coefficient: Coefficients, wanted: int, is_whole: Callable[[list[Expr]], bool], order: int, may_end_at: int = -1
) -> Terms:
    """A polynomial is given in full if it has no more terms than are `wanted`, or a degree up to `may_end_at`.

    The first `order` coefficients are the conditions', so none of them is left out.
    """
    nonzero: list[int] = []
    for power in range(_HIGHEST_POWER):
        if coefficient(power) != 0:
            nonzero.append(power)
        length = nonzero[-1] + 1 if nonzero else 0
        if power + 1 == max(length, order) + _ZEROS_BEFORE_TRIAL:
            values = list(map(coefficient, range(length)))
            if is_whole(values):
                return Terms(coefficient, values, None)
        shown = max(wanted, sum(index < order for index in nonzero))
        if len(nonzero) > shown and power > may_end_at + _ZEROS_BEFORE_TRIAL:
            return Terms(coefficient, list(map(coefficient, range(nonzero[shown - 1] + 1))), nonzero[shown])
    raise NotElementary
