"""A solution from one start, as the kinds that follow solutions report and check it."""

import math
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, State
from report_builder.kinds.shared.runs import successions
from report_builder.kinds.shared.runs.path import Path
from report_builder.kinds.shared.runs.shape import Shape
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP
from report_builder.mathematics.solutions.findings import Ending, Extinction, Fate, Peak
from report_builder.model.expressions.tree import Node, number

# A smaller excess would round to no percent at all.
_NOTABLE_EXCESS = 0.005
# A curve this many times smaller than another is flat on the same axes.
_DWARFING = 10
# Growth that a figure is there to show is cut only if it goes to orders of magnitude.
_WILD_GROWTH = 100
# A level and a limit that differ by a smaller share differ only by rounding.
_SAME_LEVEL = 1e-12
_PUBLISHED = {"start", "final", "end_time", "ending", "event_time", "highest", "lowest", "reached"}


# Why Euler's method is followed no further: a population is below zero, it diverges, or the rates have no value.
Breakdown = Literal["negative", "diverges", "undefined"]


class Run(Shape):
    """`final` is the state at `end_time`, the last time at which it is established."""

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
    reached: dict[str, float | None] = {}
    measures: dict[str, Measured] = {}
    # The values of the parameters that differ between a task's runs.
    parameters: State = {}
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
    def ends_near_blow_up(self) -> bool:
        """Whether Euler's method gives out where the true solution is itself growing out of all proportion."""
        begin = self.path.times[0]
        return self.ending == "blow-up" and self.end_time >= begin + BEFORE_BLOW_UP * (self.true_end - begin)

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
    def comes_to_rest(self) -> bool:
        """Whether the solution moves at first, and is constant over the last part of its span."""
        return self.resting_from is not None and self.path.times[0] < self.resting_from < self.end_time

    @property
    def turns(self) -> bool:
        """Whether the motion goes round, so that it is worth drawing in the plane."""
        return self.fate.oscillates or any(len(found) > 1 for found in self.peaks.values())

    @property
    def surging(self) -> list[str]:
        """The variables that rise to a peak which they never equal again, as the infected do in an epidemic."""
        if self.period or self.fate.kind == "unbounded" or not self.is_settled:
            return []
        highest_first = [variable for variable in self.peaking if self.highest[variable] == self.peaks[variable][0]]
        return [variable for variable in highest_first if not self.peak_recurs(variable)]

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
        if self.step or self.fate.kind != "equilibrium" or self.arrives or self.fate.at_rest_from is not None:
            return self.negligible
        limit = self.fate.limit or {}
        moving = [variable for variable in limit if self.lowest[variable].value != self.highest[variable].value]
        at_limit = [name for name in moving if numbers.as_printed(self.final[name]) == numbers.as_printed(limit[name])]
        return [variable for variable in self.final if variable in (*self.negligible, *at_limit)]

    def dwarfs(self, runs: list["Run"]) -> bool:
        """Whether this run is so much larger than the bounded ones among `runs` that they would look flat beside it."""
        # Swings that grow like a power of the time are a resonance, which is the point of its figure.
        if self.is_bounded or self.fate.amplitude_power is not None:
            return False
        is_the_subject = self.ending != "blow-up" and (self.parameters or self.fate.oscillates)
        ratio = _WILD_GROWTH if is_the_subject else _DWARFING
        for variable in self.start:
            others = max((run._largest(variable) for run in runs if run.is_bounded), default=0)
            if 0 < ratio * others < self._largest(variable):
                return True
        return False

    def ends_at_level(self, variable: str, level: float) -> bool:
        """Whether the variable tends to `level` at the time at which the solution ceases to exist."""
        return self.last_state is not None and numbers.as_printed(self.last_state[variable]) == level

    def tends_to(self, variable: str, level: float) -> bool:
        """Whether `level` is the variable's limit, at which the solution is not known to arrive."""
        if self.fate.kind != "equilibrium" or self.arrives or self.fate.at_rest_from is not None:
            return False
        return self.fate.limit is not None and math.isclose(self.fate.limit[variable], level, rel_tol=_SAME_LEVEL)

    def ends_on_reaching(self, variable: str) -> bool:
        """Whether the variable reaches its level just as the solution comes to rest, dies out or ceases to exist."""
        if self.extinction and self.reached.get(variable) == self.extinction.time:
            return True
        return self.event_time is not None and self.reached.get(variable) == self.event_time

    def lag(self, first: str, second: str) -> float | None:
        return successions.lag(self.fate, first, second)

    def period_beyond(self, other: float) -> float | None:
        """The share by which the period exceeds `other`, if that is enough to mention."""
        excess = self.period / other - 1 if self.period else 0.0
        return excess if excess > _NOTABLE_EXCESS else None

    def lag_share(self, first: str, second: str) -> float | None:
        """The lag as a share of the period."""
        lag = self.lag(first, second)
        return None if lag is None or self.period is None else lag / self.period

    @property
    def succession(self) -> successions.Succession | None:
        return successions.even(self.fate, list(self.start))

    @property
    def uneven_succession(self) -> successions.UnevenSuccession | None:
        return successions.uneven(self.fate, list(self.start))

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
        fields["measures"] = {name: found.published() for name, found in self.measures.items()}
        if self.parameters:
            fields["parameters"] = self.parameters
        return fields | self.fate.published() | {"step": self.step, "breakdown": self.breakdown}
