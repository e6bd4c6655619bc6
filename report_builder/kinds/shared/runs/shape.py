"""The shape of a solution's curves, as its peaks and extremes tell it."""

import math
from typing import Literal

from report_builder.core.records import Record, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.shared.runs.path import Path
from report_builder.mathematics.solutions.findings import Peak

# Peaks within this share of each other differ only by the solver's error.
TIED_PEAKS = 1e-9
# Of each variable's peaks, a run lists the first so many.
PEAKS_KEPT = 12

# With one peak, with several, or with none but a dip.
Trend = Literal["constant", "rises", "falls", "peaks", "oscillates", "dips"]


class Shape(Record):
    start: State
    final: State
    peaks: dict[str, list[Peak]]
    highest: dict[str, Peak]
    lowest: dict[str, Peak]
    path: Path

    @property
    def peaking(self) -> list[str]:
        """The variables that are highest at a peak, and not at an end of the run."""
        return [variable for variable, peak in self.highest.items() if peak in self.peaks[variable]]

    @property
    def turns_negative(self) -> bool:
        """Whether some variable falls below zero, though none starts there."""
        starts_negative = min(self.start.values()) < 0
        return not starts_negative and any(lowest.value < 0 for lowest in self.lowest.values())

    def higher_end(self, variable: str) -> Literal["start", "end"] | None:
        """On which side of its first peak a variable is higher than at that peak, if on either."""
        peak, top = self.peaks[variable][0], self.highest[variable]
        if math.isclose(top.value, peak.value, rel_tol=AGREEMENT):
            return None
        return "start" if top.time <= peak.time else "end"

    def peak_recurs(self, variable: str) -> bool:
        """Whether a later peak is as high as the highest."""
        top = self.highest[variable]
        later = [peak.value for peak in self.peaks[variable] if peak.time > top.time]
        return any(math.isclose(value, top.value, rel_tol=TIED_PEAKS) for value in later)

    @property
    def is_monotone(self) -> bool:
        """Whether every variable has its extremes at the two ends."""
        return set(self.trends) <= {"constant", "rises", "falls"}

    def _largest(self, variable: str) -> float:
        return max(abs(self.lowest[variable].value), abs(self.highest[variable].value))

    @property
    def trends(self) -> dict[Trend, list[str]]:
        """The variables, grouped by the shape of their curves within the span."""
        groups: dict[Trend, list[str]] = {}
        for variable in self.start:
            groups.setdefault(self._trend(variable), []).append(variable)
        return groups

    def _trend(self, variable: str) -> Trend:
        peaks = self.peaks[variable]
        if peaks:
            return "peaks" if len(peaks) == 1 else "oscillates"
        lowest = self.lowest[variable]
        highest = self.highest[variable]
        if lowest.value == highest.value:
            return "constant"
        if lowest.time == self.path.times[0]:
            return "rises"
        # A value that has levelled off is lowest wherever rounding puts it.
        return "falls" if math.isclose(lowest.value, self.final[variable], rel_tol=AGREEMENT) else "dips"
