"""A solution from one start, as the kinds that follow solutions report and check it."""

from bisect import bisect_right
from typing import TYPE_CHECKING, Any

from .. import numbers
from ..dynamics.findings import Ending, Fate, Peak
from ..expressions.model import Model
from ..record import Interval, Record, State
from .base import Answer
from .checks import Check, check

if TYPE_CHECKING:
    from ..dynamics.field import Array

PATH_POINTS = 1500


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


def thinned(times: "Array", values: "Array", most: int = PATH_POINTS) -> Path:
    """At most about `most` points. Each stretch keeps its extremes, so that an oscillation is not aliased away."""
    import numpy as np

    kept = np.arange(len(times))
    if len(times) > most:
        width = -(-2 * len(values) * len(times) // most)
        blocks = np.pad(values, ((0, 0), (0, -len(times) % width)), mode="edge").reshape(len(values), -1, width)
        extremes = np.array([blocks.argmin(axis=2), blocks.argmax(axis=2)]) + width * np.arange(blocks.shape[1])
        even = np.linspace(0, len(times) - 1, most).round().astype(int)
        kept = np.union1d(np.minimum(extremes, len(times) - 1), even)
    return Path(times=times[kept].tolist(), values=values[:, kept].tolist())


def follow(
    model: Model,
    start: State,
    span: Interval,
    *,
    step: float | None = None,
    sample: float | None = None,
    reach: State | None = None,
    stop: bool = False,
) -> Run:
    import numpy as np

    from ..dynamics.events import time_to_reach, turning_points
    from ..dynamics.fate import fate_of, later_blow_up
    from ..dynamics.fixed_step import march
    from ..dynamics.trajectory import integrate

    run = integrate(model, tuple(start.values()), span)
    reached = {key: time_to_reach(run, model.variables.index(key), level) for key, level in (reach or {}).items()}
    stops = [time for time in reached.values() if time is not None] if stop else []
    if stops:
        run = integrate(model, tuple(start.values()), (span[0], min(stops)))
    fate = Fate(kind="undetermined") if stops else fate_of(run)
    peaks, highest, lowest = {}, {}, {}
    for index, variable in enumerate(model.variables):
        ends = [Peak(time=time, value=run.reported(time)[index]) for time in (span[0], run.end_time)]
        peaks[variable] = turning_points(run, index, 1)
        highest[variable] = _first_extreme([*ends, *peaks[variable]], 1)
        lowest[variable] = _first_extreme([*ends, *turning_points(run, index, -1)], -1)
    times = np.append(np.arange(span[0], run.end_time, sample), run.end_time) if sample else run.fine[0]
    if run.ending == "sensitive":
        times = np.union1d(times, np.interp(np.arange(0, len(run.knots), 0.5), np.arange(len(run.knots)), run.knots))
    values, accurate, end_time = run.fine[1] if times is run.fine[0] else run.at(times), None, run.end_time
    if step:
        times, values = march(run.field, "euler", list(start.values()), span, step)
        end_time = float(times[-1])
        accurate = model.state(run.at(end_time)) if run.end_time >= end_time else None
    return Run(
        start=start,
        final=model.state(values[:, -1] if step else run.final),
        end_time=end_time,
        ending="stopped" if stops else run.ending,
        event_time=run.event_time or run.resting_from,
        later_blow_up=later_blow_up(run, fate),
        stiff=run.stiff,
        fate=fate,
        peaks={variable: found[:12] for variable, found in peaks.items()},
        highest=highest,
        lowest=lowest,
        reached=reached,
        path=thinned(times, values, 4 * PATH_POINTS if len(run.knots) > 1500 or sample else PATH_POINTS),
        step=step,
        accurate=accurate,
    )


def _first_extreme(candidates: list[Peak], direction: int) -> Peak:
    """On a cycle the peaks differ only by rounding, and the first is the one to report."""
    best = max(direction * peak.value for peak in candidates)
    tied = (peak for peak in candidates if direction * peak.value >= best - 1e-9 * abs(best))
    return min(tied, key=lambda peak: peak.time)


def solver_check(model: Model, starts: list[State], span: Interval) -> Check:
    from ..dynamics.trajectory import AGREEMENT, integrate

    agree = all(integrate(model, tuple(start.values()), span).discrepancy <= AGREEMENT for start in starts)
    return Check(name="second solver", passed=agree)


def verify_runs(model: Model, runs: list[Run], span: Interval, reach: State | None = None) -> list[Check]:
    from ..dynamics import run_evidence as evidence

    if not runs:
        return []
    checks = [solver_check(model, [run.start for run in runs], span)]
    claims = []
    for run in runs:
        states = [(run.end_time, run.accurate or ({} if run.step else run.final))]
        states += [(time, {key: (reach or {})[key]}) for key, time in run.reached.items() if time is not None]
        states += [(peak.time, {key: peak.value}) for found in (run.highest, run.lowest) for key, peak in found.items()]
        claims.append(evidence.passes_through(model, run.start, span, states))
    return [
        *checks,
        *check("reported states", claims),
        *check(
            "fixed steps", (evidence.stepped(model, "euler", r.start, span, r.step, r.final) for r in runs if r.step)
        ),
        *check("period", (evidence.closes(model, run.fate) for run in runs if run.period)),
        *check("limit", (evidence.is_limit(model, run.start, run.fate.limit) for run in runs if run.fate.limit)),
    ]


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
