"""What is found about a numerical solution: how it ends, where it peaks, and what it does in the long run."""

from typing import Literal

from report_builder.core.records import Interval, Record, State

Ending = Literal["complete", "blow-up", "singular", "overflow", "sensitive", "stopped"]


class Peak(Record):
    time: float
    value: float


class Fate(Record):
    """What a solution does in the long run.

    It is at `rest` or `periodic` from its very start, while an `equilibrium` or a `cycle` is only approached.
    """

    kind: Literal["rest", "equilibrium", "periodic", "cycle", "unbounded", "undetermined"]
    limit: State | None = None
    oscillates: bool = False
    period: float | None = None
    # One state of the cycle, and a time at which the cycle is there.
    on_cycle: State | None = None
    cycle_time: float = 0
    ranges: dict[str, Interval] = {}
    means: State = {}
    # When in each cycle a variable peaks, from an arbitrary origin.
    phases: State = {}


UNDETERMINED = Fate(kind="undetermined")
UNBOUNDED = Fate(kind="unbounded")

# A curve in the plane: its x values and its y values.
Curve = tuple[list[float], list[float]]


class Directions(Record):
    """A field on a grid, row by row."""

    x: list[float]
    y: list[float]
    dx: list[float]
    dy: list[float]
