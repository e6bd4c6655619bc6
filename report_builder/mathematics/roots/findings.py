from report_builder.core.records import Interval, Record


class Bracket(Record):
    low: float
    high: float
    rates: tuple[float, float]
    root: float

    @property
    def ends(self) -> Interval:
        return self.low, self.high
