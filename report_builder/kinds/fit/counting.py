"""How a table's dates, clock times or foreign units became the model's time."""

from report_builder.core.records import Record
from report_builder.project.observations import Observations


class Counting(Record):
    unit: str
    # The moment that is zero, in words; empty if numbers were only changed to another unit.
    origin: str
    # The days in the unit, where a month or year has its mean length.
    mean_days: float | None
    # The table's own time column.
    heading: str
    stamps: list[str]

    @property
    def label(self) -> str:
        return f"{self.unit} since {self.origin}" if self.origin else self.unit


def counting_of(table: Observations, heading: str) -> Counting | None:
    if table.counting is None:
        return None
    return Counting(
        unit=table.counting.unit,
        origin=table.counting.origin,
        mean_days=table.counting.mean_days,
        heading=heading,
        stamps=list(table.stamps),
    )
