"""The checks of solutions from given starts."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence import extremes
from report_builder.evidence.fixed_steps import stepped
from report_builder.evidence.solutions import Agreement, Reading, Solution, compare_solution
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.measures.verify import MEASURES, STEADY_AMPLITUDE, Followed, verify_measures
from report_builder.kinds.shared.once import once
from report_builder.kinds.shared.runs.course import ENDING, LIMIT, PERIOD, Course, course_checks
from report_builder.kinds.shared.runs.path import Path
from report_builder.kinds.shared.runs.run import Run
from report_builder.kinds.shared.runs.shape import PEAKS_KEPT
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP, RUNAWAY
from report_builder.mathematics.solutions.findings import Ending, Fate
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model

SECOND_SOLVER = Method(
    name="second solver",
    topic=Topic.SOLUTIONS,
    rank=1,
    description="two different integrators agreeing to six digits",
)
REPORTED_STATES = Method(
    name="reported states",
    topic=Topic.SOLUTIONS,
    rank=2,
    description="end states, extremes and crossings against the second integrator",
)
FIXED_STEPS = Method(
    name="fixed steps",
    topic=Topic.FIXED_STEPS,
    rank=1,
    description="every step recomputed from the Butcher tableau",
)
_IN_ORDER = (SECOND_SOLVER, REPORTED_STATES, FIXED_STEPS, PERIOD, LIMIT, ENDING, MEASURES, STEADY_AMPLITUDE)

# The size at which Euler's method has diverged is found again from points that may just miss the largest value.
_SAME_SIZE = 0.9


def solver_check(model: Model, starts: list[State], span: Interval) -> Check:
    """Check the accurate solutions from `starts`, for a kind that measures against them but reports no runs."""
    solutions = [_accurate_solution(model, start, span) for start in starts]
    return SECOND_SOLVER.gave(all(compare_solution(model, solution).path for solution in solutions))


def _accurate_solution(model: Model, start: State, span: Interval) -> Solution:
    run = integrate(model, tuple(start.values()), span)
    return Solution(run.start, run.fine.times, run.fine.states, run.stiff, run.end_time, run.resting_from)


def verify_truth(
    model: Model,
    start: State,
    span: Interval,
    path: Path,
    *,
    ending: Ending,
    event_time: float | None,
    fate: Fate,
    later_blow_up: float | None,
    stiff: bool,
    resting_from: float | None = None,
) -> list[Check]:
    """Check a solution that is held without a `Run`. Its `path` ends at the last time at which it is established.

    `resting_from` is when it arrives at an equilibrium, as `Trajectory` gives it.
    """
    event = resting_from if event_time is None else event_time
    course = Course(start, span, path, path.times[-1], ending, event, resting_from, later_blow_up, stiff, fate)
    if not course.is_well_formed:
        return [SECOND_SOLVER.gave(False)]
    agreement = compare_solution(model, course.solution)
    return [SECOND_SOLVER.gave(agreement.path), *course_checks(model, course)]


def verify_runs(
    model: Model,
    runs: list[Run],
    span: Interval,
    reach: State | None = None,
    measures: dict[str, Measure] | None = None,
    models: list[Model] | None = None,
) -> list[Check]:
    """Check every field of each run. A kind itself checks that the runs are those from its starts.

    `models` gives each run its own, where a parameter is varied.
    """
    if models is None and any(run.parameters for run in runs):
        return [REPORTED_STATES.gave(False)]
    solved = list(zip(models or [model] * len(runs), runs, strict=True))
    checks = [check for own, run in solved for check in _verify_run(own, run, span, reach or {})]
    for own, run in solved:
        checks += verify_measures(_followed(own, run, span), measures or {}, run.measures)
    methods = [method for method in _IN_ORDER if any(check.method == method for check in checks)]
    return [method.gave(all(check.passed for check in checks if check.method == method)) for method in methods]


def _followed(model: Model, run: Run, span: Interval) -> Followed:
    breaks_off = run.ending not in ("complete", "stopped")
    rest = None if run.resting_from is None else (run.resting_from, run.true_final)
    return Followed(model, run.start, span, run.true_end, breaks_off, run.stiff, rest)


@once
def _verify_run(model: Model, run: Run, span: Interval, reach: State) -> list[Check]:
    course = Course.of(run, span)
    if not course.is_well_formed or (run.step is None) != (run.true_path is None):
        return [SECOND_SOLVER.gave(False)]
    tops = {name: extremes.on_top_of_jumps(peaks, model, name) for name, peaks in run.peaks.items()}
    run = run.model_copy(update={"peaks": tops})
    beside = {name: extremes.times_beside(peaks, span[0], run.true_end) for name, peaks in run.peaks.items()}
    readings = _readings(run, reach) + _readings_before_last_jump(model, run, reach)
    if not all(span[0] <= reading.time <= span[1] for reading in readings):
        return [REPORTED_STATES.gave(False)]
    agreement = compare_solution(model, course.solution, readings, [time for row in beside.values() for time in row])
    is_complete = _nothing_is_missed(run, agreement, reach, beside) and _ends_where_it_says(run, span)
    checks = [SECOND_SOLVER.gave(agreement.path), REPORTED_STATES.gave(agreement.readings and is_complete)]
    if run.limit_formulas or run.fate.limit:
        checks.append(LIMIT.gave(_formulas_give(model, run.limit_formulas, run.fate.limit or {})))
    if run.step:
        checks.append(FIXED_STEPS.gave(_euler_steps_hold(model, run, span, run.step)))
    return checks + course_checks(model, course)


def _formulas_give(model: Model, formulas: list[Node], limit: State) -> bool:
    values = [evaluate(formula, model.values) for formula in formulas]
    return len(values) == len(limit) and np.allclose(values, list(limit.values()), rtol=AGREEMENT, atol=0)


def _readings(run: Run, reach: State) -> list[Reading]:
    """Every value that the run gives for the accurate solution."""
    final = run.accurate if run.step else run.final
    readings = [Reading(run.end_time, variable, value) for variable, value in (final or {}).items()]
    for variable, time in run.reached.items():
        if time is not None:
            readings.append(Reading(time, variable, reach[variable]))
    for variable, peaks in run.peaks.items():
        for extreme in [run.highest[variable], run.lowest[variable], *peaks]:
            readings.append(Reading(extreme.time, variable, extreme.value))
    return readings


def _readings_before_last_jump(model: Model, run: Run, reach: State) -> list[Reading]:
    """A reading may lie anywhere within a jump. With the jump taken off as well, only its far side will do."""
    jump = model.jumps.get(run.end_time)
    if not jump or run.ending != "stopped" or run.extinction:
        return []
    if all(run.final[name] == reach[name] for name, time in run.reached.items() if time == run.end_time):
        return []
    sizes = model.state(jump)
    return [Reading(run.end_time, name, value - sizes[name]) for name, value in run.final.items()]


def _nothing_is_missed(run: Run, agreement: Agreement, reach: State, beside: dict[str, list[float]]) -> bool:
    """Whether the second solution has no other peak, no greater extreme and no earlier crossing."""
    for variable, track in agreement.tracks.items():
        peaks = run.peaks[variable]
        holds = (
            extremes.are_the_peaks(track, peaks, beside[variable], cut_short=len(peaks) == PEAKS_KEPT)
            and extremes.stays_within(track, run.lowest[variable].value, run.highest[variable].value)
            and (variable not in reach or extremes.crosses_no_sooner(track, reach[variable], run.reached[variable]))
        )
        if not holds:
            return False
    return True


def _ends_where_it_says(run: Run, span: Interval) -> bool:
    if run.covers_span != (run.end_time == span[1]):
        return False
    if run.step:
        return (run.accurate is not None) == (run.end_time <= run.true_end)
    if run.breakdown or run.accurate:
        return False
    if run.ending == "stopped":
        return run.end_time == run.extinction.time if run.extinction else run.end_time in run.reached.values()
    # After its arrival at rest, the second integrator is not asked for the state.
    return run.resting_from is None or list(run.final.values()) == [row[-1] for row in run.path.values]


def _euler_steps_hold(model: Model, run: Run, span: Interval, step: float) -> bool:
    """The run keeps only some of its points, so all are made again, and it is those that the tableau tests."""
    times, states = march(Field(model), EULER.key, list(run.start.values()), span, step)
    kept = times <= run.end_time
    times, states = times[kept], states[:, kept]
    drawn = np.isin(times, run.path.times)
    draws_them = times[drawn].tolist() == run.path.times and states[:, drawn].tolist() == run.path.values
    ends_there = times[-1] == run.path.times[-1] == run.end_time
    obeys = stepped(model, EULER.key, step, (times, states), run.final)
    return bool(draws_them and ends_there and obeys) and _breakdown_holds(model, run, step, states)


def _true_size(run: Run) -> float:
    """What Euler's values are held against. A solution that is zero throughout gives no measure."""
    if run.ending != "blow-up" or run.true_path is None:
        return max(abs(extreme.value) for extreme in [*run.highest.values(), *run.lowest.values()]) or np.inf
    times = np.array(run.true_path.times)
    sizes = np.abs(run.true_path.values).max(axis=0)
    late = times[0] + BEFORE_BLOW_UP * (times[-1] - times[0])
    return float(max(sizes[times <= late].max(), np.interp(late, times, sizes)))


def _breakdown_holds(model: Model, run: Run, step: float, states: Array) -> bool:
    """Whether the last of Euler's points has gone wrong as is said, and no earlier one has."""
    is_negative = (states.min(axis=0) < 0) & (model.populations and states[:, 0].min() >= 0)
    true_size = _true_size(run)
    sizes = np.abs(states).max(axis=0)
    has_diverged = _SAME_SIZE * sizes > RUNAWAY * true_size
    if (is_negative | has_diverged)[:-1].any():
        return False
    match run.breakdown:
        case "negative":
            return bool(is_negative[-1])
        case "diverges":
            return bool(sizes[-1] > _SAME_SIZE * RUNAWAY * true_size)
        case "undefined":
            with np.errstate(all="ignore"):
                landing = states[:, -1] + step * np.array(Field(model)(run.end_time, states[:, -1]))
                return not np.isfinite(landing.sum())
    return run.covers_span and not (is_negative[-1] or has_diverged[-1])
