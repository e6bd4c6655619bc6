"""What can be said of a misfit from the residuals themselves, however few they are."""

import math
from decimal import Decimal
from itertools import groupby

from report_builder.core.records import Record

# A model that is off by more than this share of an observation fits it poorly by any standard.
_POOR_SHARE = 0.5
_FEWEST_FIGURES = 3
# Few signs can only hint, so an order that noise gives this seldom is worth a cautious word.
_UNUSUAL = 1 / 8
# A computed value is printed with at most eight figures, which cannot show a smaller miss.
_SMALLEST_SHOWN_SHARE = 1e-7


class Miss(Record):
    """A positive observation beside the model's value."""

    variable: str
    time: float
    observed: float
    fitted: float

    @property
    def share(self) -> float:
        return abs(self.fitted / self.observed - 1)

    @property
    def figures(self) -> int:
        """How many the model's value needs to show two figures of its difference from the observation."""
        gap = abs(self.fitted - self.observed)
        return max(_FEWEST_FIGURES, Decimal(self.fitted).adjusted() - Decimal(gap).adjusted() + 2)

    @property
    def is_visible(self) -> bool:
        return self.share > _SMALLEST_SHOWN_SHARE

    @property
    def is_poor(self) -> bool:
        return self.share > _POOR_SHARE


class Signs(Record):
    """The signs of one column's residuals, in order."""

    variable: str
    symbols: str

    @property
    def runs(self) -> int:
        return len(list(groupby(self.symbols)))

    @property
    def chance(self) -> float:
        """The share of all orders of the same signs that have at most as many runs (Wald and Wolfowitz)."""
        plus, minus = self.symbols.count("+"), self.symbols.count("-")
        if not (plus and minus):
            return 1.0
        orders = sum(
            _splits(first, (runs + 1) // 2) * _splits(second, runs // 2)
            for runs in range(2, self.runs + 1)
            for first, second in ((plus, minus), (minus, plus))
        )
        return orders / math.comb(plus + minus, plus)

    @property
    def are_bunched(self) -> bool:
        return self.chance <= _UNUSUAL


def _splits(signs: int, runs: int) -> int:
    return math.comb(signs - 1, runs - 1)
