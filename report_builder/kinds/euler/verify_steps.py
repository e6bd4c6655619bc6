"""The checks of one fixed-step run. Each takes the run as it was marched again, with every point kept."""

import math

import numpy as np

from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence.fixed_steps import can_step_from, stepped
from report_builder.evidence.integrator import second_solution
from report_builder.evidence.step_errors import (
    Comparison,
    is_beyond_limit,
    is_exact_limit,
    is_step_limit,
    is_within_limit,
)
from report_builder.kinds.euler.errors import MOST_SIGN_CHANGES
from report_builder.kinds.euler.rounding import ARITHMETIC_NOISE
from report_builder.kinds.euler.runs import STABILITY_TRIALS, TABLE_STEPS, Row, StepRun
from report_builder.kinds.euler.second_opinion import SecondOpinion
from report_builder.kinds.euler.study import Study
from report_builder.kinds.shared.runs.findings import Path
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.breakdown import IN_VIEW, QUOTABLE, RUNAWAY, Divergence
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Marched = tuple[Array, Array]

# The size of the true solution is measured again from other points, and may differ by this factor.
_SAME_SIZE = 1.1
# The steps must fill the span to this share of it. Their times are rounded to 13 digits.
_FILLS = 1e-9
# No order is given where an error is too near the solver's own. That is far below this share of the solution.
_MEASURABLE = 1e-7
# An impulse is on the grid to this share of the times, and the two sides of a jump hold to this share of their size.
_SAME_TIME = 1e-12
_SAME_SIDE = 1e-10


def steps_hold(model: Model, run: StepRun, span: Interval, marched: Marched) -> bool:
    times, states = marched
    length = (run.steps - 1) * run.step + run.last_step
    fills_span = 0 < run.last_step <= run.step and math.isclose(length, span[1] - span[0], rel_tol=_FILLS)
    ends_as_said = run.end_time == times[-1] and run.completed == (times[-1] == span[1])
    if run.completed:
        ends_as_said = ends_as_said and len(times) == run.steps + 1
    else:
        following = min(run.step, span[1] - times[-1])
        ends_as_said = ends_as_said and not can_step_from(model, run.method, following, times[-1], states[:, -1])
    tabulated = list(zip(times[: TABLE_STEPS + 1].tolist(), states.T[: TABLE_STEPS + 1].tolist(), strict=True))
    return (
        fills_span
        and bool(ends_as_said)
        and stepped(model, run.method, run.step, marched, run.final)
        and [(row.time, row.state) for row in run.rows] == tabulated
        and _draws(run.path, marched, run.divergence.shown_until if run.divergence else span[1])
    )


def jumps_hold(model: Model, run: StepRun, span: Interval, marched: Marched) -> bool:
    """Whether each impulse that the run reached is listed at the first point that is not before it, with its size."""
    times, states = marched
    near = _SAME_TIME * max(map(abs, span))
    acting = [time for time in model.jumps if span[0] - near <= time < span[1] - near and time <= times[-1] + near]
    if len(acting) != len(run.jumps):
        return False
    for time, jump in zip(acting, run.jumps, strict=True):
        number = int(np.count_nonzero(times < time - near))
        if (jump.number, jump.applied_at) != (number, times[number]) or abs(jump.time - time) > near:
            return False
        # The run's own value comes after the jumps within its step, and before one at its own time.
        included = [model.jumps[later] for later in acting if time <= later < times[number] - near]
        before = states[:, number] - np.sum(included, axis=0)
        expected = np.concatenate([before, before + model.jumps[time]])
        stated = np.array([*jump.before, *jump.after])
        if stated.shape != expected.shape or np.abs(stated - expected).max() > _SAME_SIDE * np.abs(expected).max():
            return False
    return True


def _draws(path: Path, marched: Marched, until: float) -> bool:
    """Whether `path` is made of the points of `marched`, from the first to that at `until`."""
    times, values = marched
    drawn = np.isin(times, path.times)
    is_whole = (path.times[0], path.times[-1]) == (times[0], until)
    return is_whole and times[drawn].tolist() == path.times and values[:, drawn].tolist() == path.values


def negative_holds(model: Model, study: Study, run: StepRun, marched: Marched) -> bool:
    """Whether the stated value is the run's own, and none before it is below zero by more than rounding."""
    times, states = marched
    rows = {
        name: states[model.variables.index(name)]
        for name in study.kept_from_negative(model.populations, run.divergence)
    }
    found = run.first_negative
    before = times < (found.time if found else math.inf)
    if any(row[before].min(initial=0) < -ARITHMETIC_NOISE * row[before].max(initial=0) for row in rows.values()):
        return False
    if found is None:
        return True
    return (
        found.variable in rows
        and found.value < 0
        and rows[found.variable][times == found.time].tolist() == [found.value]
    )


def drift_holds(model: Model, run: StepRun, quantity: Node | None, marched: Marched) -> bool:
    if quantity is None or run.divergence:
        return run.drift is None
    times, states = marched
    levels = on_arrays([quantity], model.variables, model.values)(*states)
    if not np.isfinite(levels).all():
        return run.drift is None
    return run.drift is not None and _draws(run.drift, (times, levels), times[-1])


def _row_holds(study: Study, row: Row, second: SecondOpinion) -> bool:
    if row.time <= second.end:
        return second.meets(row.time, row.true or [])
    model = second.field.model
    if row.true is None or row.time not in model.jumps:
        return row.true is None
    # The solution ends at this impulse, a little after the last time at which it is established.
    times = np.array([study.true_path.times[0], row.time])
    true = second_solution(model, np.array(list(study.start.values())), times, study.stiff)[:, -1]
    return len(row.true) == len(true) and bool(np.abs(true - row.true).max() <= AGREEMENT * second.size)


def errors_hold(study: Study, run: StepRun, marched: Marched, second: SecondOpinion) -> bool:
    rows_hold = all(_row_holds(study, row, second) for row in run.rows)
    errors = run.errors
    if errors is None:
        return rows_hold and not (run.completed and study.true_final)
    times, states = marched
    compared = Comparison(times, states, second.at(times), second.slack(times))
    is_cut_short = len(errors.sign_changes) == MOST_SIGN_CHANGES
    signs_until = errors.sign_changes[-1][1] if is_cut_short else times[-1]
    return (
        rows_hold
        and compared.has_errors([errors.largest_at, float(times[-1])], [errors.largest, errors.final])
        and compared.has_no_error_above(errors.largest)
        and len(errors.path.values) == 1
        and compared.has_errors(errors.path.times, errors.path.values[0])
        and compared.has_signs(errors.first_sign, errors.sign_changes, signs_until)
        and compared.has_misaligned_error(errors.misaligned)
    )


def order_holds(run: StepRun, previous: StepRun | None, true_size: float) -> bool:
    """The order is the power of the ratio of the steps that gives the ratio of the errors."""
    if not (previous and previous.errors and previous.gives_order and run.errors and run.gives_order):
        return run.order is None
    if run.order is None:
        return min(run.errors.largest, previous.errors.largest) <= _MEASURABLE * true_size
    return math.isclose(previous.errors.largest * (run.step / previous.step) ** run.order, run.errors.largest)


def limit_holds(study: Study, run: StepRun, second: SecondOpinion) -> bool:
    """The stability limit at the equilibrium, which is given just where the step exceeds it."""
    if study.attractor is None:
        return run.exceeded_limit is None and not run.at_limit
    jacobian = second.jacobian(study.truth.end_time, np.array(list(study.attractor.values())))
    if run.at_limit:
        return run.exceeded_limit is None and is_step_limit(run.method, run.step, jacobian)
    if is_exact_limit(run.method, run.step, jacobian):
        return False
    if run.exceeded_limit is None:
        return is_within_limit(run.method, run.step, jacobian)
    return run.exceeded_limit < run.step and is_step_limit(run.method, run.exceeded_limit, jacobian)


def instability_holds(run: StepRun, span: Interval, second: SecondOpinion) -> bool:
    if run.errors is None:
        return not run.unstable_throughout
    times = span[0] + (span[1] - span[0]) * np.array(STABILITY_TRIALS)
    jacobians = (second.jacobian(time, state) for time, state in zip(times, second.at(times).T, strict=True))
    if run.unstable_throughout:
        return all(is_beyond_limit(run.method, run.step, jacobian) for jacobian in jacobians)
    return any(is_within_limit(run.method, run.step, jacobian) for jacobian in jacobians)


def divergence_holds(study: Study, run: StepRun, marched: Marched, second: SecondOpinion) -> bool:
    times, states = marched
    sizes = np.abs(states).max(axis=0) / (second.size or math.inf)
    found = run.divergence
    if found is None:
        return run.completed and bool(sizes.max() <= RUNAWAY * _SAME_SIZE)
    runs_away = sizes.max() > RUNAWAY / _SAME_SIZE
    if found.quotable:
        is_quoted_rightly = run.completed and sizes[-1] <= QUOTABLE * _SAME_SIZE
    else:
        is_quoted_rightly = not run.completed or sizes[-1] > QUOTABLE / _SAME_SIZE
    is_cut_at_negative = found.cause == "negative" and found.shown_until == found.time
    shown = sizes[times <= found.shown_until]
    leaves_view = len(shown) == len(sizes) or sizes[len(shown)] > IN_VIEW / _SAME_SIZE
    return bool(
        (runs_away or (not run.completed and found.cause in ("domain", "true solution ends")))
        and is_quoted_rightly
        and shown.max() <= IN_VIEW * _SAME_SIZE
        and (leaves_view or is_cut_at_negative)
        and (found.variable is not None) == (found.cause == "negative")
        and (found.step_limit is not None) == (found.cause == "unstable")
        and _cause_holds(study, run, found, marched, second)
    )


def _cause_holds(study: Study, run: StepRun, found: Divergence, marched: Marched, second: SecondOpinion) -> bool:
    times, states = marched
    if found.cause == "true solution ends":
        return study.true_final is None and found.time == study.last_time
    if found.time not in times:
        return False
    step = int(np.searchsorted(times, found.time))
    sizes = np.abs(states).max(axis=0) / (second.size or math.inf)
    if found.cause == "domain":
        return not run.completed and found.time == run.end_time and bool(sizes.max() <= RUNAWAY * _SAME_SIZE)
    if sizes[:step].max(initial=0) > RUNAWAY * _SAME_SIZE:
        return False
    if found.cause == "negative" and found.variable:
        row = states[list(study.start).index(found.variable)]
        stays_positive = study.truth.lowest[found.variable].value >= 0
        return stays_positive and bool(row[step] < 0 <= row[:step].min(initial=0))
    if found.cause == "unstable" and found.step_limit:
        jacobian = second.jacobian(found.time, second.at(np.array([found.time]))[:, 0])
        return found.step_limit < run.step and is_step_limit(run.method, found.step_limit, jacobian)
    return bool(sizes[step] > RUNAWAY / _SAME_SIZE)
