"""What is found about a numerical solution: how it ends, where it peaks, and what it does in the long run."""

from typing import Literal

from report_builder.core.records import Interval, Record, State

Ending = Literal["complete", "blow-up", "singular", "overflow", "sensitive", "stopped"]

# The work allowed to a solver at its default tolerances: 3,000 steps, or some hundreds of oscillations.
DEFAULT_SOLVER_EVALUATIONS = 18_000


class Peak(Record):
    time: float
    value: float


class Extinction(Record):
    """The populations that are the first to fall to zero, and when. The model describes nothing later."""

    variables: list[str]
    time: float


class Fate(Record):
    """What a solution does in the long run.

    It is at `rest` or `periodic` from its very start, while an `equilibrium` or a `cycle` is only approached.
    """

    kind: Literal["rest", "equilibrium", "periodic", "cycle", "unbounded", "extinct", "undetermined"]
    limit: State | None = None
    # Whether the limit is a saddle, which the start's neighbours on either side miss.
    on_separatrix: bool = False
    # The switch of the forcing that leaves the solution standing at its limit.
    at_rest_from: float | None = None
    # Plus or minus infinity, for each variable of an unbounded solution that is known to tend there.
    infinite_limits: State = {}
    extinction: Extinction | None = None
    oscillates: bool = False
    # The power of the time like which the oscillations grow or die away, where they do not do so exponentially.
    amplitude_power: float | None = None
    period: float | None = None
    # The least period of the forcing, for a cycle or a growth that it keeps up.
    forcing_period: float | None = None
    # The switch or impulse that puts the solution on its cycle.
    repeats_from: float | None = None
    # One state of the cycle, and a time at which the cycle is there.
    on_cycle: State | None = None
    cycle_time: float = 0
    ranges: dict[str, Interval] = {}
    means: State = {}
    # When in each cycle a variable peaks, in order and from an arbitrary origin.
    peak_times: dict[str, list[float]] = {}

    @property
    def phases(self) -> State:
        """The time of the peak, for each variable that has only one in a cycle."""
        return {variable: times[0] for variable, times in self.peak_times.items() if len(times) == 1}

    @property
    def forcing_multiple(self) -> int | None:
        """The number of periods of the forcing in one of the cycle, if that is more than one."""
        count = round(self.period / self.forcing_period) if self.period and self.forcing_period else 0
        return count if count > 1 else None

    @property
    def decay_root(self) -> int | None:
        """The n of oscillations that die away like the nth root of 1/t."""
        power = self.amplitude_power
        return round(-1 / power) if power and power < 0 else None

    @property
    def goes_negative(self) -> bool:
        """Whether some variable is below zero again and again, or for good."""
        lows = [low for low, _ in self.ranges.values()]
        values = [*(self.limit or {}).values(), *self.infinite_limits.values(), *lows]
        return any(value < 0 for value in values)

    def published(self) -> dict[str, object]:
        """The fields of results.json, whose `fate` has no value for an extinction."""
        return {
            "period": self.period,
            "fate": "undetermined" if self.extinction else self.kind,
            "limit": self.limit,
            "ranges": {name: list(bounds) for name, bounds in self.ranges.items()},
            "means": self.means,
            "forcing_period": self.forcing_period,
            "repeats_from": self.repeats_from,
            "amplitude_power": self.amplitude_power,
            "infinite_limits": {name: "+" if value > 0 else "-" for name, value in self.infinite_limits.items()},
            "extinction": self.extinction.model_dump() if self.extinction else None,
        }


UNDETERMINED = Fate(kind="undetermined")

# A curve in the plane: its x values and its y values.
Curve = tuple[list[float], list[float]]


class Directions(Record):
    """A field on a grid, row by row."""

    x: list[float]
    y: list[float]
    dx: list[float]
    dy: list[float]
