"""Following a solution from one start, and keeping what a report says of it."""

from dataclasses import replace

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.shared.caution import is_cautious
from report_builder.kinds.shared.measures.solve import take_measures
from report_builder.kinds.shared.runs.by_euler import by_eulers_method
from report_builder.kinds.shared.runs.course import Course, course_checks
from report_builder.kinds.shared.runs.limits import limit_formulas
from report_builder.kinds.shared.runs.run import Run
from report_builder.kinds.shared.runs.shape import PEAKS_KEPT, TIED_PEAKS
from report_builder.kinds.shared.runs.thinning import PATH_POINTS, thinned
from report_builder.mathematics.solutions.events import peaks_of, time_to_reach, troughs_of
from report_builder.mathematics.solutions.extinction import extinction_in
from report_builder.mathematics.solutions.fate import fate_of, later_blow_up
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate, Peak
from report_builder.mathematics.solutions.further import fate_by_other_means
from report_builder.mathematics.solutions.on_separatrix import saddle_ahead
from report_builder.mathematics.solutions.trajectory import Samples, Trajectory, integrate
from report_builder.model.measures import Measure
from report_builder.model.system import Model

# For a solution that winds a great deal, or whose samples the author chose.
_DETAILED_PATH_POINTS = 4 * PATH_POINTS


def follow(
    model: Model,
    start: State,
    span: Interval,
    *,
    step: float | None = None,
    sample: float | None = None,
    reach: State | None = None,
    stop: bool = False,
    measures: dict[str, Measure] | None = None,
) -> Run:
    """The solution from `start`. Its path is Euler's if there is a `step`, and has a point every `sample` if given.

    The first time at each level of `reach` is found, and with `stop` the run ends at the earliest of them. It also
    ends when a population dies out.
    """
    whole = integrate(model, tuple(start.values()), span)
    levels = reach or {}
    reached = _first_times(whole, levels)
    run, fate = _until_it_stops(whole, reached if stop else {})
    stopped = run is not whole and run.ending == "complete"
    times, values = _points_to_draw(run, sample, fate)
    detailed = sample or len(run.knots) > PATH_POINTS
    path = thinned(times, values, _DETAILED_PATH_POINTS if detailed else PATH_POINTS)

    final = model.state(run.final)
    if stopped:
        met = {variable: levels[variable] for variable, time in reached.items() if time == run.end_time}
        final = _state_at_stop(run, met, fate)
    peaks, highest, lowest = _extremes(run, final)
    has_come_to_rest = whole.resting_from is not None and whole.resting_from <= run.end_time
    resting_from = whole.resting_from if has_come_to_rest else None
    accurate = Run(
        start=start,
        final=final,
        end_time=run.end_time,
        covers_span=run.end_time == span[1],
        ending="stopped" if stopped else run.ending,
        event_time=resting_from if run.event_time is None else run.event_time,
        resting_from=resting_from,
        may_leave=has_come_to_rest and run.may_leave,
        last_state=None if run.last_state is None else model.state(run.last_state),
        later_blow_up=None if stopped else later_blow_up(run, fate),
        stiff=run.stiff,
        fate=fate,
        limit_formulas=limit_formulas(model, fate),
        peaks=peaks,
        highest=highest,
        lowest=lowest,
        reached=reached,
        measures=take_measures(run, measures or {}, span, fate),
        path=path,
    )
    if is_cautious():
        accurate = _as_far_as_confirmed(model, accurate, span)
    return by_eulers_method(accurate, run, span, step) if step else accurate


def _as_far_as_confirmed(model: Model, run: Run, span: Interval) -> Run:
    """Without what it says of the time after its span, unless the checks of that pass."""
    looks_ahead = run.ending == "complete" or run.fate.on_separatrix
    if not looks_ahead or all(check.passed for check in course_checks(model, Course.of(run, span))):
        return run
    return run.model_copy(update={"fate": UNDETERMINED, "limit_formulas": [], "later_blow_up": None})


def _first_times(run: Trajectory, levels: State) -> dict[str, float | None]:
    """When each level is first reached. Nothing is reached after an extinction."""
    extinction = extinction_in(run)
    reached: dict[str, float | None] = {}
    for variable, level in levels.items():
        time = time_to_reach(run, run.field.model.variables.index(variable), level)
        is_too_late = extinction is not None and time is not None and time > extinction.time
        reached[variable] = None if is_too_late else time
    return reached


def _until_it_stops(whole: Trajectory, stops: dict[str, float | None]) -> tuple[Trajectory, Fate]:
    """The solution up to the first of `stops` or to an extinction, and its fate."""
    times = [time for time in stops.values() if time is not None]
    extinction = extinction_in(whole)
    if extinction and extinction.time <= whole.end_time:
        times.append(extinction.time)
    if not times:
        return whole, long_run(whole)
    end = min(times)
    if end == whole.start_time and end in whole.field.model.jumps:
        cause = "An impulse ends the solution at its very start, so there is nothing to follow."
        raise InputError(cause, "Change the start or the impulse, or remove stop.")
    fate = fate_of(whole) if extinction and extinction.time == end else UNDETERMINED
    if end == whole.resting_from:
        # A solver that is sent to the very point of arrival may not get there.
        return replace(whole, end_time=end), fate
    # A copy, which differs from `whole` even if the run stops at the end of its span.
    return replace(integrate(whole.field.model, tuple(whole.start), (whole.start_time, end))), fate


def _state_at_stop(run: Trajectory, met: State, fate: Fate) -> State:
    """The levels that are `met` are known exactly, unless an impulse carries a variable past its level."""
    model = run.field.model
    before = model.state(run.final)
    if fate.extinction:
        return before | met | dict.fromkeys(fate.extinction.variables, 0.0)
    after = model.state(run.final + model.jumps.get(run.end_time, 0.0))

    def is_at_level(state: State, variable: str) -> bool:
        return abs(state[variable] - met[variable]) <= AGREEMENT * abs(after[variable] - before[variable])

    if any(after[variable] == before[variable] or is_at_level(before, variable) for variable in met):
        return before | met
    return after | {variable: met[variable] for variable in met if is_at_level(after, variable)}


def long_run(run: Trajectory) -> Fate:
    """Where following a solution does not tell its fate, algebra may."""
    fate = fate_of(run)
    if fate.kind != "undetermined" or run.ending not in ("complete", "sensitive"):
        return fate
    return saddle_ahead(run) if run.ending == "sensitive" else fate_by_other_means(run)


def _points_to_draw(run: Trajectory, sample: float | None, fate: Fate) -> Samples:
    # Beyond a saddle, what the solver draws is its own error and no kind of motion.
    sensitive = run.ending == "sensitive" and not fate.on_separatrix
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


def _extremes(run: Trajectory, final: State) -> tuple[dict[str, list[Peak]], dict[str, Peak], dict[str, Peak]]:
    """For each variable: its first peaks, its highest value and its lowest."""
    first_peaks = {}
    highest = {}
    lowest = {}
    for index, variable in enumerate(run.field.model.variables):
        ends = [Peak(time=run.start_time, value=run.start[index]), Peak(time=run.end_time, value=final[variable])]
        if run.end_time in run.field.model.jumps:
            # A run that an impulse stops has its value from before the jump as well.
            ends.append(Peak(time=run.end_time, value=run.final[index]))
        peaks = peaks_of(run, index)
        first_peaks[variable] = peaks[:PEAKS_KEPT]
        highest[variable] = _first_extreme(ends + peaks, direction=1)
        lowest[variable] = _first_extreme(ends + troughs_of(run, index), direction=-1)
    return first_peaks, highest, lowest


def _first_extreme(candidates: list[Peak], direction: int) -> Peak:
    """On a cycle the peaks differ only by rounding, and the first is the one to report."""
    best = max(direction * peak.value for peak in candidates)
    good_enough = best - TIED_PEAKS * abs(best)
    tied = [peak for peak in candidates if direction * peak.value >= good_enough]
    return min(tied, key=lambda peak: peak.time)
