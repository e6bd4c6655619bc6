"""What a search for roots finds, as a plain record that loads without a numerical library."""

from report_builder.core.records import Interval, Record

# Where an unknown without bounds is sought. Inside a sine it has zeros without end, so a few turns must do.
WIDE = (-1e9, 1e9)
FEW_TURNS = (-10.0, 10.0)
# Where the breaks in a rate are sought when no region is given: all the scales that a scan samples.
WHOLE_LINE = (-1e12, 1e12)


class Bracket(Record):
    """An interval, the rates of opposite sign at its ends, and the root to which it shrinks."""

    low: float
    high: float
    rates: tuple[float, float]
    root: float

    @property
    def ends(self) -> Interval:
        return self.low, self.high
