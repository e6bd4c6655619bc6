"""The error of one method at one step size."""

import math

from report_builder.core import numbers
from report_builder.core.records import Interval, Record
from report_builder.kinds.shared.runs.findings import Path

# An unstable run changes sign at every step, and the list is cached.
MOST_SIGN_CHANGES = 1000

# On a logarithmic scale a dip shows if the error is this many times as large both before and after it.
_DEEP = 3
# An error has faded when it ends below this share of its peak.
_FADED = 0.1
# A slip is worth a note only if it changes what a student hands in: so many figures of an error.
_ERROR_FIGURES = 3


class Errors(Record):
    """Against the true solution. With several variables, the error is the largest of theirs."""

    largest: float
    largest_at: float
    final: float
    # Only where the error stands clear of rounding.
    path: Path
    # For one variable: the sign of the first error, and the steps across which the sign changes.
    first_sign: int
    sign_changes: list[Interval]
    # The largest "error" found by setting each value against the true one a step later.
    misaligned: float

    @property
    def fades(self) -> bool:
        return self.final < _FADED * self.largest

    @property
    def spikes(self) -> list[Interval]:
        """The changes of sign at which the plotted error dips. One that changes sign at every step does not."""
        points = list(zip(self.path.times, self.path.values[0], strict=True))
        found = []
        edges = [-math.inf, *(time for change in self.sign_changes for time in change), math.inf]
        for number, (begin, end) in enumerate(self.sign_changes):
            earliest, latest = edges[2 * number], edges[2 * number + 3]
            before = [size for time, size in points if earliest <= time <= begin]
            after = [size for time, size in points if end <= time <= latest]
            if before and after and min(max(before), max(after)) > _DEEP * min(before[-1], after[0]):
                found.append((begin, end))
        return found

    @property
    def misalignment_shows(self) -> bool:
        return numbers.plain(self.misaligned, _ERROR_FIGURES) != numbers.plain(self.largest, _ERROR_FIGURES)
