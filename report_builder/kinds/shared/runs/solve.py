"""Following a solution from one start, and keeping what a report says of it."""

import math

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.kinds.shared.runs.findings import Path, Run
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.events import peaks_of, time_to_reach, troughs_of
from report_builder.mathematics.solutions.fate import fate_of, later_blow_up
from report_builder.mathematics.solutions.findings import UNDETERMINED, Peak
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.trajectory import Samples, Trajectory, integrate
from report_builder.model.system import Model

# More than a figure the width of a page can resolve.
PATH_POINTS = 1500
# For a solution that winds a great deal, or whose samples the author chose.
_DETAILED_PATH_POINTS = 4 * PATH_POINTS
_PEAKS_KEPT = 12
# Peaks within this share of each other differ only by the solver's error.
_TIED = 1e-9


def thinned(times: Array, values: Array, most: int = PATH_POINTS) -> Path:
    """At most about `most` points. Each stretch keeps its extremes, so that an oscillation is not aliased away."""
    if len(times) <= most:
        return Path(times=times.tolist(), values=values.tolist())
    even = np.linspace(0, len(times) - 1, most).round().astype(int)
    kept = np.union1d(_positions_of_extremes(values, most), even)
    return Path(times=times[kept].tolist(), values=values[:, kept].tolist())


def _positions_of_extremes(values: Array, most: int) -> np.ndarray:
    """Where each variable is lowest and highest in each stretch. The stretches are as short as `most` allows."""
    variables, count = values.shape
    width = math.ceil(2 * variables * count / most)
    padding = -count % width
    padded = np.pad(values, ((0, 0), (0, padding)), mode="edge")
    stretches = padded.reshape(variables, -1, width)
    offsets = width * np.arange(stretches.shape[1])
    within = np.array([stretches.argmin(axis=2), stretches.argmax(axis=2)])
    return np.minimum(offsets + within, count - 1)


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
    """The solution from `start`. Its path is Euler's if there is a `step`, and has a point every `sample` if given.

    The first time at each level of `reach` is found, and with `stop` the run ends at the earliest of them.
    """
    initial = tuple(start.values())
    whole = integrate(model, initial, span)
    reached = {}
    for variable, level in (reach or {}).items():
        reached[variable] = time_to_reach(whole, model.variables.index(variable), level)
    arrivals = [time for time in reached.values() if time is not None]
    stopped = stop and bool(arrivals)
    run = integrate(model, initial, (span[0], min(arrivals))) if stopped else whole
    fate = UNDETERMINED if stopped else fate_of(run)
    peaks, highest, lowest = _extremes(run)

    accurate = None
    if step:
        times, values = march(run.field, EULER.key, initial, span, step)
        end_time = float(times[-1])
        final = values[:, -1]
        if end_time <= run.end_time:
            accurate = model.state(run.at(end_time))
    else:
        times, values = _points_to_draw(run, sample)
        end_time = run.end_time
        final = run.final
    detailed = sample or len(run.knots) > PATH_POINTS
    return Run(
        start=start,
        final=model.state(final),
        end_time=end_time,
        covers_span=end_time == span[1],
        ending="stopped" if stopped else run.ending,
        event_time=run.event_time or run.resting_from,
        resting_from=whole.resting_from,
        later_blow_up=later_blow_up(run, fate),
        stiff=run.stiff,
        fate=fate,
        peaks=peaks,
        highest=highest,
        lowest=lowest,
        reached=reached,
        path=thinned(times, values, _DETAILED_PATH_POINTS if detailed else PATH_POINTS),
        step=step,
        accurate=accurate,
    )


def _points_to_draw(run: Trajectory, sample: float | None) -> Samples:
    sensitive = run.ending == "sensitive"
    if not sample and not sensitive:
        return run.fine
    times = run.fine.times
    if sample:
        times = np.append(np.arange(run.start_time, run.end_time, sample), run.end_time)
    if sensitive:
        # Past its established end the path still shows the kind of motion, so every half step is drawn.
        count = len(run.knots)
        half_steps = np.interp(np.arange(0, count, 0.5), np.arange(count), run.knots)
        times = np.union1d(times, half_steps)
    return Samples(times, run.at(times))


def _extremes(run: Trajectory) -> tuple[dict[str, list[Peak]], dict[str, Peak], dict[str, Peak]]:
    """For each variable: its first peaks, its highest value and its lowest."""
    first_peaks = {}
    highest = {}
    lowest = {}
    for index, variable in enumerate(run.field.model.variables):
        ends = [Peak(time=time, value=run.reported(time)[index]) for time in (run.start_time, run.end_time)]
        peaks = peaks_of(run, index)
        first_peaks[variable] = peaks[:_PEAKS_KEPT]
        highest[variable] = _first_extreme(ends + peaks, direction=1)
        lowest[variable] = _first_extreme(ends + troughs_of(run, index), direction=-1)
    return first_peaks, highest, lowest


def _first_extreme(candidates: list[Peak], direction: int) -> Peak:
    """On a cycle the peaks differ only by rounding, and the first is the one to report."""
    best = max(direction * peak.value for peak in candidates)
    good_enough = best - _TIED * abs(best)
    tied = [peak for peak in candidates if direction * peak.value >= good_enough]
    return min(tied, key=lambda peak: peak.time)
