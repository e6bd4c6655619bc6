"""What can be said of a misfit from the residuals themselves, however few they are."""

import math
from decimal import Decimal
from itertools import groupby

from report_builder.core.records import Record

# A model that is off by more than this share of an observation fits it poorly by any standard.
_POOR_SHARE = 0.5
_FEWEST_FIGURES = 3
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
    def expected_runs(self) -> float:
        """The mean over all orders of the same signs (Wald and Wolfowitz)."""
        return 1 + 2 * self.symbols.count("+") * self.symbols.count("-") / len(self.symbols)

    @property
    def are_bunched(self) -> bool:
        """Whether the runs fall short of that mean by more than their standard deviation."""
        mean = self.expected_runs
        variance = (mean - 1) * (mean - 2) / max(len(self.symbols) - 1, 1)
        return mean - self.runs > math.sqrt(max(variance, 0))
