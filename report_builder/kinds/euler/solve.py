"""Runs each method at each step size from each start, beside the true solution."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.euler.findings import Findings, Study
from report_builder.kinds.euler.runs import Row, StepRun
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.euler.truth import Truth
from report_builder.kinds.shared.algebra.solve import best_solution, conserved
from report_builder.kinds.shared.runs.findings import Path
from report_builder.kinds.shared.runs.solve import PATH_POINTS, thinned
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.divergence import divergence_of, shown_part
from report_builder.mathematics.solutions.fate import fate_of, later_blow_up
from report_builder.mathematics.solutions.fixed_step import march, stepper
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# The table shows as many steps as a student would take by hand.
_TABLE_STEPS = 4
# An animated run of up to 20,000 steps keeps every one.
_ANIMATION_POINTS = 20_001
_DRIFT_POINTS = PATH_POINTS // 3
# A path is given more points for each variable, up to this many variables.
_MOST_DETAILED = 3
# A count is mistaken for an amount only where the unit is a small group, such as a dozen.
_LARGEST_GROUP = 100


def solve(task: EulerTask, memo: Memo) -> Findings:
    model = task.model
    starts = task.settings.starts
    _, formulas = best_solution(model, starts, task.settings.span, memo)
    invariant = _invariant(model, memo)
    return Findings(
        studies=[_study(task, start, formula, invariant) for start, formula in zip(starts, formulas, strict=True)],
        tolerance=evaluate(task.prepared, model.values) if task.prepared else None,
        conserved=invariant,
    )


def _invariant(model: Model, memo: Memo) -> Conserved | None:
    if not model.autonomous or len(model.variables) != 2:
        return None
    found = conserved(model, memo)
    return found if found and found.quantity else None


def _study(task: EulerTask, start: State, formula: Particular | None, invariant: Conserved | None) -> Study:
    span = task.settings.span
    reference = integrate(task.model, tuple(start.values()), span)
    truth = Truth(reference, formula)
    runs: list[StepRun] = []
    for method in task.settings.methods:
        previous = None
        for step in task.settings.steps:
            previous = _run(task, start, method, step, truth, invariant, previous)
            runs.append(previous)

    true_final = None
    if truth.is_complete:
        true_final = task.model.state(truth.at(np.array([span[1]]))[:, 0])
    fine_times = reference.fine[0]
    fate = fate_of(reference)
    return Study(
        start=start,
        runs=runs,
        has_formula=bool(truth.formula),
        stiff=reference.stiff,
        ending=reference.ending,
        event_time=reference.event_time,
        true_final=true_final,
        true_path=thinned(fine_times, truth.at(fine_times), _path_points(task.model)),
        fate=fate,
        later_blow_up=later_blow_up(reference, fate),
        unconverted=_unconverted(task, reference),
    )


def _run(
    task: EulerTask,
    start: State,
    method: str,
    step: float,
    truth: Truth,
    invariant: Conserved | None,
    previous: StepRun | None,
) -> StepRun:
    """`previous` is the same method's run at the step size before."""
    model = task.model
    settings = task.settings
    times, states = march(truth.reference.field, method, list(start.values()), settings.span, step)
    count, last_step = step_count(settings.span, step)
    completed = bool(times[-1] == settings.span[1])
    divergence = divergence_of(
        truth.reference, method, step, (times, states), settings.span[1], populations=task.described.populations
    )
    errors = truth.errors_of(times, states) if completed and truth.is_complete else None
    is_animated = settings.animate and method == settings.methods[0] and previous is None
    can_slip = method == EULER.key and len(start) > 1
    return StepRun(
        start=start,
        method=method,
        step=step,
        steps=count,
        last_step=last_step,
        final=model.state(states[:, -1]),
        end_time=times[-1],
        completed=completed,
        divergence=divergence,
        rows=_first_rows(times, states, truth),
        errors=errors,
        order=truth.observed_order(previous, step, errors),
        path=thinned(
            *shown_part((times, states), divergence), _ANIMATION_POINTS if is_animated else _path_points(model)
        ),
        drift=None if divergence else _drift(model, invariant, times, states),
        sequential=_in_sequence(truth.reference, step) if can_slip else None,
    )


def _path_points(model: Model) -> int:
    return PATH_POINTS * min(len(model.variables), _MOST_DETAILED)


def _first_rows(times: Array, states: Array, truth: Truth) -> list[Row]:
    first_times = times[: _TABLE_STEPS + 1]
    true_states = truth.at(first_times)
    rows = []
    for index, time in enumerate(first_times.tolist()):
        true = true_states[:, index].tolist() if time <= truth.reference.end_time else None
        rows.append(Row(time=time, state=states[:, index].tolist(), true=true))
    return rows


def _drift(model: Model, invariant: Conserved | None, times: Array, states: Array) -> Path | None:
    """The conserved quantity along a run, unless the run leaves its domain."""
    if not (invariant and invariant.quantity):
        return None
    levels = on_arrays([invariant.quantity], model.variables, model.values)(*states)
    return thinned(times, levels, _DRIFT_POINTS) if np.isfinite(levels).all() else None


def _in_sequence(reference: Trajectory, step: float) -> list[float]:
    """The first Euler step of a student who overwrites each variable before updating the next."""
    state = reference.start.tolist()
    for index in range(len(state)):
        state[index] += step * reference.field(reference.start_time, state)[index]
    return state


def _unconverted(task: EulerTask, reference: Trajectory) -> State | None:
    """The first Euler step of a student who starts from the head count."""
    sizes = [task.described.unit_size(variable) or 1 for variable in task.model.variables]
    if not 1 < max(sizes) <= _LARGEST_GROUP:
        return None
    counts = np.multiply(sizes, reference.start).tolist()
    landed = stepper(EULER.key)(reference.field, task.settings.span[0], counts, task.settings.steps[0])
    return task.model.state(landed) if math.isfinite(sum(landed)) else None
