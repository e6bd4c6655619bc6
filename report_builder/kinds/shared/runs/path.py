"""The points of a solution that are drawn."""

from bisect import bisect_right

from report_builder.core.records import Record
from report_builder.mathematics.solutions.findings import Fate


class Path(Record):
    """Points to draw: the times, and a list of values for each variable."""

    times: list[float]
    values: list[list[float]]

    def first_lap(self, fate: Fate) -> list[list[float]]:
        """The values, cut after one period if they repeat: drawn over itself, a dashed orbit would turn solid."""
        if fate.kind != "periodic" or fate.period is None:
            return self.values
        count = bisect_right(self.times, self.times[0] + fate.period) + 1
        return [row[:count] for row in self.values]
