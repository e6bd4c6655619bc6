"""A solution from one start, as the kinds that follow solutions report and check it."""

import math
from bisect import bisect_right
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.solutions.findings import Ending, Extinction, Fate, Peak
from report_builder.model.expressions.tree import Node, number

# A smaller excess would round to no percent at all.
_NOTABLE_EXCESS = 0.005
# A curve this many times smaller than another is flat on the same axes.
_DWARFING = 10
# Peaks within this share of each other differ only by the solver's error.
TIED_PEAKS = 1e-9
_PUBLISHED = {"start", "final", "end_time", "ending", "event_time", "highest", "lowest", "reached"}

# Of each variable's peaks, a run lists the first so many.
PEAKS_KEPT = 12
# Euler's method has diverged once it gives this many times the largest size that the true solution reaches.
DIVERGED = 100

# Why Euler's method is followed no further: a population is below zero, it diverges, or the rates have no value.
Breakdown = Literal["negative", "diverges", "undefined"]
# With one peak, with several, or with none but a dip.
Trend = Literal["constant", "rises", "falls", "peaks", "oscillates", "dips"]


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


class Succession(Record):
    """On a cycle, each peak of the `leader` is followed by one of the `follower` after `lag`."""

    leader: str
    follower: str
    lag: float


class UnevenSuccession(Record):
    """Where both peak several times in a cycle: the different lags from a peak of `leader` to one of `follower`."""

    leader: str
    follower: str
    lags: list[float]


class Run(Record):
    """`final` is the state at `end_time`, the last time at which it is established."""

    start: State
    final: State
    end_time: float
    # Whether `end_time` is the end of the span that was asked for.
    covers_span: bool
    ending: Ending
    # When the solution ceases to exist, or arrives at an equilibrium.
    event_time: float | None
    # When it arrives at an equilibrium.
    resting_from: float | None = None
    # Whether other solutions leave it again, so that staying there is only one way to go on.
    may_leave: bool = False
    # What the state tends to at a singular end, if that is clear.
    last_state: State | None = None
    later_blow_up: float | None
    stiff: bool
    fate: Fate
    limit_formulas: list[Node] = []
    peaks: dict[str, list[Peak]]
    highest: dict[str, Peak]
    lowest: dict[str, Peak]
    reached: dict[str, float | None] = {}
    path: Path
    # With a fixed step, the path and `final` are Euler's, and the last two give the accurate solution.
    step: float | None = None
    breakdown: Breakdown | None = None
    accurate: State | None = None
    true_path: Path | None = None

    @property
    def true_end(self) -> float:
        """The last time at which the accurate solution is established."""
        return self.true_path.times[-1] if self.true_path else self.end_time

    @property
    def true_final(self) -> list[float]:
        """The last state of the accurate solution."""
        return [row[-1] for row in self.true_path.values] if self.true_path else list(self.final.values())

    @property
    def exact_limit(self) -> list[Node] | None:
        """The formulas of the limit, where they say more than its decimals."""
        decimals = [number(value) for value in (self.fate.limit or {}).values()]
        return None if self.limit_formulas == decimals else self.limit_formulas

    @property
    def last_time(self) -> float:
        """Where the solution ends: `end_time`, or just after it if the solution ceases to exist."""
        ceases = self.ending in ("blow-up", "singular")
        return self.event_time if ceases and self.event_time is not None else self.true_end

    @property
    def extinction(self) -> Extinction | None:
        return self.fate.extinction

    @property
    def dies_in_span(self) -> bool:
        """Whether an extinction is what ends the run. Otherwise any extinction comes after its span."""
        return self.extinction is not None and self.ending != "complete"

    @property
    def period(self) -> float | None:
        return self.fate.period

    @property
    def finishes(self) -> bool:
        """Whether the run got through its span. Euler's method may do so where the true solution does not."""
        return self.covers_span if self.step else self.ending == "complete"

    @property
    def fate_is_open(self) -> bool:
        """Whether the solution gets through its span with nothing found about what it does later."""
        is_uneventful = self.ending == "complete" and self.later_blow_up is None and self.resting_from is None
        return is_uneventful and self.fate.kind == "undetermined"

    @property
    def arrives(self) -> bool:
        """Whether the solution reaches its equilibrium in finite time."""
        return self.fate.kind == "equilibrium" and self.event_time is not None

    @property
    def turns(self) -> bool:
        """Whether the motion goes round, so that it is worth drawing in the plane."""
        return self.fate.oscillates or any(len(found) > 1 for found in self.peaks.values())

    @property
    def peaking(self) -> list[str]:
        """The variables that are highest at a peak, and not at an end of the run."""
        return [variable for variable, peak in self.highest.items() if peak in self.peaks[variable]]

    @property
    def surging(self) -> list[str]:
        """The variables that rise to a peak which they never equal again, as the infected do in an epidemic."""
        if self.period or self.fate.kind == "unbounded" or not self.is_settled:
            return []
        highest_first = [variable for variable in self.peaking if self.highest[variable] == self.peaks[variable][0]]
        return [variable for variable in highest_first if not self.peak_recurs(variable)]

    @property
    def turns_negative(self) -> bool:
        """Whether some variable falls below zero, though none starts there."""
        starts_negative = min(self.start.values()) < 0
        return not starts_negative and any(lowest.value < 0 for lowest in self.lowest.values())

    @property
    def dying_out(self) -> list[str]:
        """The variables that start positive and tend to zero, or reach it."""
        if self.extinction:
            return self.extinction.variables
        limit = self.fate.limit or {}
        return [variable for variable, value in limit.items() if value == 0 and self.start[variable] > 0]

    @property
    def is_bounded(self) -> bool:
        """Whether the solution is known to stay finite for as long as it is followed, however long the span."""
        return self.fate.kind not in ("unbounded", "undetermined") or self.ending in ("stopped", "singular")

    @property
    def is_settled(self) -> bool:
        """Whether it is known where the solution is at the end of the span, or why it does not get there."""
        return self.ending not in ("sensitive", "overflow")

    def bounds(self, variable: str) -> Interval:
        """The least and the greatest value. At a blow-up or a singular end, one of them may be only a limit."""
        values = [self.lowest[variable].value, self.highest[variable].value]
        if self.last_state and self.true_end in (self.lowest[variable].time, self.highest[variable].time):
            values.append(self.last_state[variable])
        if self.ending == "blow-up" and variable in self.fate.infinite_limits:
            values.append(self.fate.infinite_limits[variable])
        return min(values), max(values)

    def is_cut_off(self, extreme: Peak) -> bool:
        """Whether an extreme is only the last value before the solver gave up, and so no fact about the model."""
        return self.ending in ("blow-up", "singular", "overflow") and extreme.time == self.true_end

    def is_negligible(self, variable: str, value: float, time: float) -> bool:
        """Whether a value of the accurate solution is given as zero only because no digit of it is known."""
        is_at_rest = self.resting_from is not None and time >= self.resting_from
        is_absent = self.lowest[variable].value == self.highest[variable].value
        has_died = self.extinction is not None and variable in self.extinction.variables
        is_known = time in (self.path.times[0], self.reached.get(variable)) or is_at_rest or is_absent or has_died
        return value == 0 and not is_known

    @property
    def negligible(self) -> list[str]:
        """The variables whose final values are such zeros."""
        final = {} if self.step else self.final
        return [variable for variable, value in final.items() if self.is_negligible(variable, value, self.end_time)]

    @property
    def approximate(self) -> list[str]:
        """The variables whose final values print as zero, or as a limit, that they have not reached."""
        if self.step or self.fate.kind != "equilibrium" or self.arrives:
            return self.negligible
        limit = self.fate.limit or {}
        moving = [variable for variable in limit if self.lowest[variable].value != self.highest[variable].value]
        at_limit = [name for name in moving if numbers.as_printed(self.final[name]) == numbers.as_printed(limit[name])]
        return [variable for variable in self.final if variable in (*self.negligible, *at_limit)]

    def peak_recurs(self, variable: str) -> bool:
        """Whether a later peak is as high as the highest."""
        top = self.highest[variable]
        later = [peak.value for peak in self.peaks[variable] if peak.time > top.time]
        return any(math.isclose(value, top.value, rel_tol=TIED_PEAKS) for value in later)

    @property
    def is_monotone(self) -> bool:
        """Whether every variable has its extremes at the two ends."""
        return set(self.trends) <= {"constant", "rises", "falls"}

    def dwarfs(self, runs: list["Run"]) -> bool:
        """Whether this run is so much larger than the bounded ones among `runs` that they would look flat beside it."""
        if self.is_bounded:
            return False
        for variable in self.start:
            others = max((run._largest(variable) for run in runs if run.is_bounded), default=0)
            if 0 < _DWARFING * others < self._largest(variable):
                return True
        return False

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

    def ends_at_level(self, variable: str, level: float) -> bool:
        """Whether the variable tends to `level` at the time at which the solution ceases to exist."""
        return self.last_state is not None and numbers.as_printed(self.last_state[variable]) == level

    def ends_on_reaching(self, variable: str) -> bool:
        """Whether the variable reaches its level just as the solution comes to rest, dies out or ceases to exist."""
        if self.extinction and self.reached.get(variable) == self.extinction.time:
            return True
        return self.event_time is not None and self.reached.get(variable) == self.event_time

    def lag(self, first: str, second: str) -> float | None:
        """On a cycle, the time from a peak of `first` to the next peak of `second`."""
        phases = self.fate.phases
        if self.period is None or first not in phases or second not in phases:
            return None
        return (phases[second] - phases[first]) % self.period

    def period_beyond(self, other: float) -> float | None:
        """The share by which the period exceeds `other`, if that is enough to mention."""
        excess = self.period / other - 1 if self.period else 0.0
        return excess if excess > _NOTABLE_EXCESS else None

    def lag_share(self, first: str, second: str) -> float | None:
        """The lag as a share of the period."""
        lag = self.lag(first, second)
        return None if lag is None or self.period is None else lag / self.period

    @property
    def succession(self) -> Succession | None:
        """For a cycle of two variables, their peaks in the order that makes the lag at most half a period."""
        if len(self.start) != 2 or self.period is None:
            return None
        first, second = self.start
        forward = self.lag(first, second)
        backward = self.lag(second, first)
        if forward is None or backward is None:
            return None
        if forward <= self.period / 2:
            return Succession(leader=first, follower=second, lag=forward)
        return Succession(leader=second, follower=first, lag=backward)

    @property
    def uneven_succession(self) -> UnevenSuccession | None:
        """For a cycle in which two variables peak equally often but more than once, the order with the shorter lags."""
        counts = {len(times) for times in self.fate.peak_times.values()}
        if len(self.start) != 2 or len(counts) != 1 or min(counts) < 2:
            return None
        first, second = self.start
        orders = [(first, second), (second, first)]
        leader, follower = min(orders, key=lambda order: sum(self._lags(*order)))
        different = {numbers.plain(lag): lag for lag in sorted(self._lags(leader, follower))}
        return UnevenSuccession(leader=leader, follower=follower, lags=list(different.values()))

    def _lags(self, leader: str, follower: str) -> list[float]:
        times = self.fate.peak_times
        period = self.period or 0.0
        return [min((later - peak) % period for later in times[follower]) for peak in times[leader]]

    @property
    def outcome(self) -> str:
        if self.extinction:
            return self.fate.kind
        if self.ending not in ("complete", "stopped"):
            return self.ending
        if self.fate.kind == "equilibrium" and self.fate.oscillates:
            return "spirals to an equilibrium"
        return self.fate.kind

    def published(self) -> dict[str, object]:
        fields = self.model_dump(include=_PUBLISHED)
        return fields | self.fate.published() | {"step": self.step, "breakdown": self.breakdown}
