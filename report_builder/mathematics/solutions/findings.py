from typing import Literal

from report_builder.core.records import Interval, Record, State

Ending = Literal["complete", "blow-up", "singular", "overflow", "sensitive", "stopped"]


class Peak(Record):
    time: float
    value: float


class Fate(Record):
    """What a solution does in the long run."""

    kind: Literal["rest", "equilibrium", "periodic", "cycle", "unbounded", "undetermined"]
    limit: State | None = None
    oscillates: bool = False
    period: float | None = None
    on_cycle: State | None = None
    cycle_time: float = 0
    ranges: dict[str, Interval] = {}
    means: State = {}
    # When in each cycle a variable peaks, from an arbitrary origin.
    phases: State = {}


# A curve in the plane: its x values and its y values.
Curve = tuple[list[float], list[float]]


class Directions(Record):
    """A field on a grid, row by row."""

    x: list[float]
    y: list[float]
    dx: list[float]
    dy: list[float]
