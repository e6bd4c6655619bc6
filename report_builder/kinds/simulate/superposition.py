"""A solution that is a sum of several undamped oscillations."""

import math
from fractions import Fraction
from itertools import pairwise

from report_builder.core.records import Record

# Frequencies are known to twelve decimals. A ratio this near to a fraction with such a denominator is that fraction.
_SAME_RATIO = 1e-10
_LARGEST_DENOMINATOR = 1000
# Two frequencies in a smaller ratio than this swell and fade over four or more swings.
_BEATING_RATIO = 1.3


class Superposition(Record):
    """Angular frequencies in increasing order: two or more, or none if the solution is not known to be such a sum."""

    frequencies: list[float] = []

    @property
    def period(self) -> float | None:
        """The least one, if the frequencies are whole multiples of a common one."""
        if not self.frequencies:
            return None
        ratios = [frequency / self.frequencies[0] for frequency in self.frequencies]
        fractions = [Fraction(ratio).limit_denominator(_LARGEST_DENOMINATOR) for ratio in ratios]
        if any(abs(ratio - fraction) > _SAME_RATIO for ratio, fraction in zip(ratios, fractions, strict=True)):
            return None
        return math.lcm(*(fraction.denominator for fraction in fractions)) * math.tau / self.frequencies[0]

    @property
    def resolving_time(self) -> float:
        """How long the closest two frequencies, zero among them, take to fall a whole turn out of step."""
        return math.tau / min(high - low for low, high in pairwise([0, *self.frequencies]))

    @property
    def beat(self) -> float | None:
        """The time between beats, if there are just two frequencies and they are close."""
        is_close = len(self.frequencies) == 2 and self.frequencies[1] < _BEATING_RATIO * self.frequencies[0]
        return self.resolving_time if is_close else None

    @property
    def fast_period(self) -> float | None:
        """Of the oscillation that swells and fades in the beats, whose frequency is the mean of the two."""
        return 2 * math.tau / sum(self.frequencies) if self.beat else None
