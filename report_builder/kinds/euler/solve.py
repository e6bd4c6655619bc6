"""Runs each method at each step size from each start, beside the true solution."""

import math
from dataclasses import replace

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.euler.domain import stopped_runs, undefined_part
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.jumps import jumps_at_once, jumps_of
from report_builder.kinds.euler.measures import measures_of
from report_builder.kinds.euler.rounding import ARITHMETIC_NOISE
from report_builder.kinds.euler.runs import TABLE_STEPS, Negative, Row, StepRun
from report_builder.kinds.euler.settings import EulerTask, miscounted, with_values
from report_builder.kinds.euler.stability import is_at_limit, is_unstable_throughout
from report_builder.kinds.euler.study import BEND_SHARE, Study
from report_builder.kinds.euler.truth import Truth
from report_builder.kinds.shared.algebra.solve import best_solution, conserved
from report_builder.kinds.shared.cases import Case, cases_of
from report_builder.kinds.shared.runs.findings import Path
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.thinning import PATH_POINTS, thinned
from report_builder.mathematics.derivations.findings import Conserved, Solution
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.divergence import divergence_of, exceeded_limit, shown_part
from report_builder.mathematics.solutions.fixed_step import march, stepper
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model
from report_builder.model.uniqueness import can_leave

# An animated run of up to 20,000 steps keeps every one.
_ANIMATION_POINTS = 20_001
_DRIFT_POINTS = PATH_POINTS // 3
# A path is given more points for each variable, up to this many variables.
_MOST_DETAILED = 3


def solve(task: EulerTask, memo: Memo) -> Findings:
    cases = cases_of(task)
    count = len(task.prepared.variation.members)
    invariants = [_invariant(case.model, memo) for case in cases[:count]]
    invariant = invariants[0] if all(found == invariants[0] for found in invariants) else None
    by_values = [_studies(task, cases[place::count], invariant, memo) for place in range(count)]
    studies = [study for of_one_start in zip(*by_values, strict=True) for study in of_one_start]
    allowed = task.prepared.tolerance
    return Findings(
        studies=studies,
        undefined_part=undefined_part(stopped_runs(task, studies), task.settings.span),
        tolerance=evaluate(allowed, task.model.values) if allowed else None,
        conserved=invariant,
    )


def _studies(task: EulerTask, cases: list[Case], invariant: Conserved | None, memo: Memo) -> list[Study]:
    """The `cases` differ only in their starts."""
    own = with_values(task, cases[0].parameters)
    model = own.model
    starts = [case.start for case in cases]
    # The closed forms that are derived here do not jump.
    without_formulas = (None, [None] * len(starts))
    solution, formulas = without_formulas if model.jumps else best_solution(model, starts, task.settings.span, memo)
    return [_study(own, case, solution, formula, invariant) for case, formula in zip(cases, formulas, strict=True)]


def _invariant(model: Model, memo: Memo) -> Conserved | None:
    if not model.autonomous or len(model.variables) != 2:
        return None
    found = conserved(model, memo)
    return found if found and found.quantity else None


def _study(
    task: EulerTask, case: Case, solution: Solution | None, formula: Particular | None, invariant: Conserved | None
) -> Study:
    model = task.model
    span = task.settings.span
    start = case.start
    accurate = follow(model, start, span, measures=task.settings.measure).model_copy(
        update={"parameters": case.parameters}
    )
    reference = integrate(model, tuple(start.values()), span)
    if accurate.extinction and accurate.dies_in_span and reference.ending != "complete":
        # What the equation does with a negative population before it gives out is of no interest.
        end = accurate.end_time
        reference = replace(reference, ending="singular", end_time=end, event_time=accurate.extinction.time)
    truth = Truth(reference, formula)
    stretch = BEND_SHARE * min(*task.settings.steps, accurate.end_time - span[0])
    study = Study(
        runs=[],
        truth=accurate,
        formula=_through(solution, truth.formula, start) if solution and truth.formula else [],
        true_final=model.state(truth.at(np.array([span[1]]))[:, 0]) if truth.is_complete else None,
        can_leave=can_leave(model, start),
        bend=None if jumps_at_once(task, max(task.settings.steps)) else truth.bend(stretch),
        unconverted=_unconverted(task, reference),
    )
    runs: list[StepRun] = []
    for method in task.settings.methods:
        previous = None
        for step in task.settings.steps:
            previous = _run(task, study, method, step, truth, invariant, previous)
            runs.append(previous)
    return study.model_copy(update={"runs": runs})


def _through(solution: Solution, particular: Particular, start: State) -> list[Node]:
    initial = {name: number(value) for name, value in zip(solution.initial, start.values(), strict=False)}
    return [formula.replace(initial) for formula in solution.formulas[particular.branch]]


def _run(
    task: EulerTask,
    study: Study,
    method: str,
    step: float,
    truth: Truth,
    invariant: Conserved | None,
    previous: StepRun | None,
) -> StepRun:
    """`previous` is the same method's run at the step size before."""
    model = task.model
    settings = task.settings
    start = study.start
    times, states = march(truth.reference.field, method, list(start.values()), settings.span, step)
    count, last_step = step_count(settings.span, step)
    completed = bool(times[-1] == settings.span[1])
    divergence = divergence_of(truth.reference, method, step, (times, states), settings.span[1])
    shown_times, shown_states = shown_part((times, states), divergence)
    errors = truth.errors_of(times, states, shown_times[-1]) if completed and truth.is_complete else None
    equilibrium = None if study.attractor is None else np.array(list(study.attractor.values()))
    is_animated = settings.animate and method == settings.methods[0] and previous is None
    can_slip = method == EULER.key and len(start) > 1 and not jumps_at_once(task, step)
    run = StepRun(
        start=start,
        method=method,
        step=step,
        steps=count,
        last_step=last_step,
        final=model.state(states[:, -1]),
        end_time=times[-1],
        completed=completed,
        divergence=divergence,
        exceeded_limit=None if equilibrium is None else exceeded_limit(truth.reference, method, step, equilibrium),
        at_limit=equilibrium is not None and is_at_limit(truth.reference, method, step, equilibrium),
        unstable_throughout=errors is not None and is_unstable_throughout(truth.reference, method, step),
        first_negative=_first_negative(model, study.kept_from_negative(model.populations, divergence), times, states),
        rows=_first_rows(times, states, truth),
        errors=errors,
        order=None,
        path=thinned(shown_times, shown_states, _ANIMATION_POINTS if is_animated else _path_points(model)),
        drift=None if divergence else _drift(model, invariant, times, states),
        sequential=_in_sequence(truth.reference, step) if can_slip else None,
        jumps=jumps_of(task, step, states),
        measures=measures_of(task, study.truth, method, step, times, states),
        parameters=study.parameters,
    )
    return run.model_copy(update={"order": truth.observed_order(previous, step, errors)}) if run.gives_order else run


def _first_negative(model: Model, watched: list[str], times: Array, states: Array) -> Negative | None:
    is_negative = states < -ARITHMETIC_NOISE * np.maximum.accumulate(states, axis=1)
    steps, rows = np.nonzero(is_negative.T & np.isin(model.variables, watched))
    if not len(steps):
        return None
    return Negative(time=times[steps[0]], variable=model.variables[rows[0]], value=states[rows[0], steps[0]])


def _path_points(model: Model) -> int:
    return PATH_POINTS * min(len(model.variables), _MOST_DETAILED)


def _first_rows(times: Array, states: Array, truth: Truth) -> list[Row]:
    first_times = times[: TABLE_STEPS + 1]
    true_states = truth.at(first_times)
    rows = []
    for index, time in enumerate(first_times.tolist()):
        true = true_states[:, index].tolist() if time <= truth.reference.end_time else truth.before_last_jump(time)
        rows.append(Row(time=time, state=states[:, index].tolist(), true=true))
    return rows


def _drift(model: Model, invariant: Conserved | None, times: Array, states: Array) -> Path | None:
    """The conserved quantity along a run, unless the run leaves its domain."""
    if not (invariant and invariant.quantity):
        return None
    levels = on_arrays([invariant.quantity], model.variables, model.values)(*states)
    return thinned(times, levels, _DRIFT_POINTS) if np.isfinite(levels).all() else None


def _in_sequence(reference: Trajectory, step: float) -> list[float] | None:
    """The first Euler step of a student who overwrites each variable before updating the next."""
    state = reference.start.tolist()
    for index in range(len(state)):
        state[index] += step * reference.field(reference.start_time, state)[index]
    return state if math.isfinite(sum(state)) else None


def _unconverted(task: EulerTask, reference: Trajectory) -> State | None:
    """The first Euler step of a student who starts from the head count."""
    counts = miscounted(task.described, task.model.state(reference.start))
    if counts is None or jumps_at_once(task, task.settings.steps[0]):
        return None
    landed = stepper(EULER.key)(reference.field, task.settings.span[0], list(counts.values()), task.settings.steps[0])
    return task.model.state(landed) if math.isfinite(sum(landed)) else None
