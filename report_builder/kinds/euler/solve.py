"""Fixed-step methods against the true solution: errors, order and cost."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.euler.findings import Errors, Findings, Row, StepRun, Study
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.algebra.solve import best_solution, conserved
from report_builder.kinds.shared.runs.solve import PATH_POINTS, thinned
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.fate import fate_of, later_blow_up
from report_builder.mathematics.solutions.fixed_step import march, stepper
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.model.expressions.evaluate import evaluate

_TABLE_STEPS = 4
_ANIMATION_POINTS = 20_001


def solve(task: EulerTask, memo: Memo) -> Findings:
    model, settings = task.model, task.settings
    _, formulas = best_solution(model, settings.starts, settings.span, memo)
    invariant = conserved(model, memo) if model.autonomous and len(model.variables) == 2 else None
    invariant = invariant if invariant and invariant.quantity else None
    return Findings(
        studies=[
            _study(task, start, formula, invariant) for start, formula in zip(settings.starts, formulas, strict=True)
        ],
        tolerance=evaluate(task.prepared, model.values) if task.prepared else None,
        conserved=invariant,
    )


def _study(task: EulerTask, start: State, formula: "Particular | None", invariant: Conserved | None) -> Study:

    model, settings, span = task.model, task.settings, task.settings.span
    reference = integrate(model, tuple(start.values()), span)
    formula = formula if formula and formula.holds_until >= reference.end_time else None
    exists = reference.ending == "complete"

    def truth(times: "Array") -> "Array":
        values = formula.at(times) if formula else reference.at(times)
        return values if np.isfinite(values).all() else np.where(np.isfinite(values), values, reference.at(times))

    runs: list[StepRun] = []
    for method in settings.methods:
        for step in settings.steps:
            times, states = march(reference.field, method, list(start.values()), span, step)
            errors = _errors(times, states, truth(times), bool(formula)) if exists and times[-1] == span[1] else None
            first = slice(_TABLE_STEPS + 1)
            rows = zip(times[first].tolist(), states.T[first].tolist(), truth(times[first]).T.tolist(), strict=True)
            drift = None
            if invariant and invariant.quantity:
                levels = on_arrays([invariant.quantity], model.variables, model.values)(*states)
                drift = thinned(times, levels, PATH_POINTS // 3) if np.isfinite(levels).all() else None
            points = _ANIMATION_POINTS if settings.animate and not runs else PATH_POINTS * min(len(start), 3)
            runs.append(
                StepRun(
                    start=start,
                    method=method,
                    step=step,
                    steps=step_count(span, step)[0],
                    last_step=step_count(span, step)[1],
                    final=model.state(states[:, -1]),
                    end_time=times[-1],
                    rows=[Row(time=t, state=x, true=true if t <= reference.end_time else None) for t, x, true in rows],
                    errors=errors,
                    order=_order(runs[-1] if runs and runs[-1].method == method else None, step, errors, reference),
                    path=thinned(times, states, points),
                    drift=drift,
                    sequential=_in_sequence(reference, step) if method == "euler" and len(start) > 1 else None,
                )
            )
    sizes = [task.described.unit_size(variable) or 1 for variable in model.variables]
    counts = np.multiply(sizes, reference.start).tolist()
    slip = stepper("euler")(reference.field, span[0], counts, settings.steps[0])
    fine, fate = reference.fine[0], fate_of(reference)
    return Study(
        start=start,
        runs=runs,
        has_formula=bool(formula),
        stiff=reference.stiff,
        ending=reference.ending,
        event_time=reference.event_time,
        true_final=model.state(truth(np.array([span[1]]))[:, 0]) if exists else None,
        true_path=thinned(fine, truth(fine), PATH_POINTS * min(len(start), 3)),
        fate=fate,
        later_blow_up=later_blow_up(reference, fate),
        unconverted=model.state(slip) if 1 < max(sizes) <= 100 and math.isfinite(sum(slip)) else None,
    )


def _in_sequence(reference: "Trajectory", step: float) -> list[float]:
    state = reference.start.tolist()
    for index in range(len(state)):
        state[index] += step * reference.field(reference.start_time, state)[index]
    return state


def _errors(times: "Array", states: "Array", true: "Array", from_formula: bool) -> Errors:

    signed = states - true
    size = np.abs(signed).max(axis=0)
    # Below this level the difference is rounding, or the reference's own error, and its sign means nothing.
    clear = np.flatnonzero(size > (1e-13 if from_formula else 1e-10) * np.abs(true).max(axis=0) + 1e-300)
    signs = np.sign(signed[0, clear]) if len(states) == 1 else np.zeros(0)
    changes = np.flatnonzero(np.diff(signs))
    return Errors(
        largest=size.max(),
        largest_at=times[size.argmax()],
        final=size[-1],
        path=thinned(times[clear], size[None, clear], PATH_POINTS // 2),
        first_sign=int(signs[0]) if len(signs) else 0,
        sign_changes=[(times[clear[index]], times[clear[index + 1]]) for index in changes[:1000]],
        misaligned=np.abs(states[:, :-1] - true[:, 1:]).max(),
    )


def _order(previous: StepRun | None, step: float, errors: Errors | None, reference: "Trajectory") -> float | None:
    """The observed order, where both errors stand clear of rounding."""
    if not (previous and previous.errors and errors):
        return None
    if min(previous.errors.largest, errors.largest) <= 1e-11 * reference.scale.max():
        return None
    return math.log(previous.errors.largest / errors.largest) / math.log(previous.step / step)
