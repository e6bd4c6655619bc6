"""A solution from one start, as the kinds that follow solutions report and check it."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.solutions.findings import Ending, Extinction, Fate, Peak
from report_builder.model.system import Model

# A question repeats what the author typed, to this many digits.
_TYPED_DIGITS = 8
# A smaller excess would round to no percent at all.
_NOTABLE_EXCESS = 0.005
_PUBLISHED = {"start", "final", "end_time", "ending", "event_time", "highest", "lowest", "reached"}

# Of each variable's peaks, a run lists the first so many.
PEAKS_KEPT = 12
# Euler's method has diverged once it gives this many times the largest size that the true solution reaches.
DIVERGED = 100

# Why Euler's method is followed no further: a population is below zero, it diverges, or the rates have no value.
Breakdown = Literal["negative", "diverges", "undefined"]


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
    # What the state tends to at a singular end, if that is clear.
    last_state: State | None = None
    later_blow_up: float | None
    stiff: bool
    fate: Fate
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


class WithRuns(TaskFindings):
    """The findings of a kind that follows a solution from each of its starts."""

    runs: list[Run]

    @property
    def any_stiff(self) -> bool:
        return any(run.stiff for run in self.runs)

    @property
    def any_cycle(self) -> bool:
        return any(run.period for run in self.runs)

    @property
    def all_cycle(self) -> bool:
        """Whether every solution is periodic or approaches a cycle."""
        return all(run.period for run in self.runs)

    @property
    def shared_limit(self) -> State | None:
        """The equilibrium that every solution tends to, if all do so in the same manner."""
        if not self.runs or self.runs[0].fate.kind != "equilibrium":
            return None
        first = self.runs[0]
        for run in self.runs:
            if run.outcome != first.outcome or not print_alike(run.fate.limit or {}, first.fate.limit or {}):
                return None
        return first.fate.limit


def print_alike(first: State, second: State) -> bool:
    """Whether two states are the same to the digits that a report shows."""
    return list(map(numbers.decimals, first.values())) == list(map(numbers.decimals, second.values()))


def _typed(value: float) -> str:
    return numbers.tex(value, _TYPED_DIGITS)


def start_text(model: Model, start: State, time: float) -> str:
    parts = [f"{model.symbols[variable]}({_typed(time)}) = {_typed(value)}" for variable, value in start.items()]
    return r"\(" + r",\ ".join(parts) + r"\)"


def run_answers(model: Model, runs: list[Run], span: Interval, reach: State | None = None) -> list[Answer]:
    answers = []
    for number, run in enumerate(runs, 1):
        prefix = f"start {number} " if len(runs) > 1 else ""
        given = f"for the solution with {start_text(model, run.start, span[0])}"
        if run.step:
            given += rf", by Euler's method with step \({_typed(run.step)}\)"
        for found in _numbers_to_grade(model, run, reach or {}):
            answers.append(Answer(name=prefix + found.name, ask=f"{found.ask} {given}", value=found.value))
    return answers


def _numbers_to_grade(model: Model, run: Run, reach: State) -> Iterator[Answer]:
    """The answers of one run, without saying which run it is."""
    if run.covers_span:
        for variable, value in run.final.items():
            ask = rf"\({model.symbols[variable]}({_typed(run.end_time)})\)"
            yield Answer(name=f"final {variable}", ask=ask, value=value)
    if run.period and not run.step:
        yield Answer(name="period", ask="the period of the cycle", value=run.period)
    if run.ending == "blow-up" and run.event_time is not None and not run.step:
        yield Answer(name="blow-up time", ask="the time of blow-up", value=run.event_time)
    if run.extinction and run.dies_in_span and not run.step:
        yield Answer(name="extinction time", ask="the time at which a population dies out", value=run.extinction.time)
    for variable, time in run.reached.items():
        if time is not None and variable in reach:
            ask = rf"the first time at which \({model.symbols[variable]} = {_typed(reach[variable])}\)"
            yield Answer(name=f"time to reach {variable}", ask=ask, value=time)


def run_verdicts(runs: list[Run]) -> dict[str, str]:
    return {f"start {number}": run.outcome for number, run in enumerate(runs, 1)}
