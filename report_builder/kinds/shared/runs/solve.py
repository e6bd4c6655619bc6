import numpy as np

from report_builder.core.records import Interval, State
from report_builder.kinds.shared.runs.findings import Path, Run
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.events import time_to_reach, turning_points
from report_builder.mathematics.solutions.fate import fate_of, later_blow_up
from report_builder.mathematics.solutions.findings import Fate, Peak
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.system import Model

PATH_POINTS = 1500


def thinned(times: "Array", values: "Array", most: int = PATH_POINTS) -> Path:
    """At most about `most` points. Each stretch keeps its extremes, so that an oscillation is not aliased away."""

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
