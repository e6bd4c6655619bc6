"""A solution from one start, as the kinds that follow solutions report and check it."""

from bisect import bisect_right
from typing import Any

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.kinds.shared.findings import Answer
from report_builder.mathematics.solutions.findings import Ending, Fate, Peak
from report_builder.model.system import Model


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


class Run(Record):
    """`final` is the state at `end_time`, the last time at which it is established."""

    start: State
    final: State
    end_time: float
    ending: Ending
    event_time: float | None
    later_blow_up: float | None
    stiff: bool
    fate: Fate
    peaks: dict[str, list[Peak]]
    highest: dict[str, Peak]
    lowest: dict[str, Peak]
    reached: dict[str, float | None] = {}
    path: Path
    # With a fixed step, the path and `final` are Euler's, and this is the accurate state.
    step: float | None = None
    accurate: State | None = None

    @property
    def period(self) -> float | None:
        return self.fate.period

    @property
    def turns(self) -> bool:
        """Whether the motion goes round, so that it is worth drawing in the plane."""
        return self.fate.oscillates or any(len(found) > 1 for found in self.peaks.values())

    def lag(self, first: str, second: str) -> float | None:
        """On a cycle, the time from a peak of `first` to the next peak of `second`."""
        phases = self.fate.phases
        if self.period is None or first not in phases or second not in phases:
            return None
        return (phases[second] - phases[first]) % self.period

    @property
    def outcome(self) -> str:
        if self.ending not in ("complete", "stopped"):
            return self.ending
        return (
            "spirals to an equilibrium" if self.fate.kind == "equilibrium" and self.fate.oscillates else self.fate.kind
        )

    def published(self) -> dict[str, Any]:
        fields = self.model_dump(
            include={"start", "final", "end_time", "ending", "event_time", "highest", "lowest", "reached"}
        )
        return fields | {"period": self.period, "fate": self.fate.kind, "limit": self.fate.limit, "step": self.step}


def start_text(model: Model, start: State, time: float) -> str:
    parts = (f"{model.symbols[key]}({numbers.tex(time, 8)}) = {numbers.tex(x, 8)}" for key, x in start.items())
    return r"\(" + r",\ ".join(parts) + r"\)"


def run_answers(model: Model, runs: list[Run], span: Interval, reach: State | None = None) -> list[Answer]:
    found = []
    for number, run in enumerate(runs, 1):
        given = f"for the solution with {start_text(model, run.start, span[0])}"
        if run.step:
            given += rf", by Euler's method with step \({numbers.tex(run.step, 8)}\)"
        prefix = f"start {number} " if len(runs) > 1 else ""
        for key, value in run.final.items() if run.end_time == span[1] else ():
            ask = rf"\({model.symbols[key]}({numbers.tex(span[1], 8)})\) {given}"
            found.append(Answer(name=f"{prefix}final {key}", ask=ask, value=value))
        if run.period and not run.step:
            found.append(Answer(name=f"{prefix}period", ask=f"the period of the cycle {given}", value=run.period))
        if run.ending == "blow-up" and run.event_time and not run.step:
            found.append(Answer(name=f"{prefix}blow-up time", ask=f"the time of blow-up {given}", value=run.event_time))
        for key, time in run.reached.items():
            if time is not None and reach:
                ask = rf"the first time at which \({model.symbols[key]} = {numbers.tex(reach[key], 8)}\) {given}"
                found.append(Answer(name=f"{prefix}time to reach {key}", ask=ask, value=time))
    return found


def run_verdicts(runs: list[Run]) -> dict[str, str]:
    return {f"start {number}": run.outcome for number, run in enumerate(runs, 1)}
