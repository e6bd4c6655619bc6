"""Fixed-step methods against the true solution: errors, order and cost."""

import math
import re
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator

from ..dynamics.findings import Conserved
from ..dynamics.step_count import step_count
from ..expressions.evaluate import evaluate
from ..expressions.tree import Node
from ..project.fields import NUMBER_OR_TEXT, Invalid, Positive, Several, Span, about
from ..project.files import Files
from ..project.models import Subject
from ..record import State
from .base import Kind, Memo, Task, TaskSettings
from .checks import Check, check
from .closed_form import best_solution
from .euler_results import Errors, Row, Stepping, StepRun, Study
from .inputs import Starts, expression, limit_steps, require_starts
from .orbits import conserved
from .runs import PATH_POINTS, solver_check, thinned

if TYPE_CHECKING:
    from ..dynamics.exact_solution import Particular
    from ..dynamics.field import Array
    from ..dynamics.trajectory import Trajectory

Method = Annotated[
    Literal["euler", "improved_euler", "rk4"],
    BeforeValidator(lambda name: re.sub("[ -]", "_", str(name).lower()).replace("heun", "improved_euler")),
]
_TABLE_STEPS = 4
_ANIMATION_POINTS = 20_001


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    steps: Several[Positive] = about("The step sizes.", min_length=1, max_length=12)
    methods: Several[Method] = about("Any of euler, improved_euler and rk4.", ["euler"], min_length=1, max_length=3)
    tolerance: Annotated[str, NUMBER_OR_TEXT] = about("The error allowed: a number, or '1% of L'.", "")
    animate: int = about(
        "For two variables: animate the first run in the HTML, with a tail of this many steps.", 0, ge=0
    )
    function: str = about(
        "Name of the one-step function in the scripts.", "", pattern=r"^([A-Za-z][A-Za-z0-9_]{2,30})?$"
    )

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> Node | None:
        require_starts(self.starts)
        limit_steps(self.span, self.steps, len(self.starts) * len(self.methods), "steps")
        for key in ("steps", "methods"):
            if len(set(getattr(self, key))) < len(getattr(self, key)):
                raise Invalid(f"One of the {key} is listed twice.", "Delete the repeat.", key)
        model = subjects[0].model
        if self.animate and len(model.variables) != 2:
            raise Invalid("Only a system of two variables can be animated.", "Remove animate.", "animate")
        if not self.tolerance:
            return None
        allowed = expression(
            re.sub(r"^(.*?)\s*%\s*of\s+(.*)", r"(\1)/100*(\2)", self.tolerance), subjects[0], "tolerance"
        )
        if not set(allowed.names()) <= set(model.values) or not evaluate(allowed, model.values) > 0:
            raise Invalid(
                "The tolerance must be a positive constant.", "Write a number, or 1% of a parameter.", "tolerance"
            )
        return allowed


def solve(task: Task[Settings], memo: Memo) -> Stepping:
    model, settings = task.model, task.settings
    _, formulas = best_solution(model, settings.starts, settings.span, memo)
    invariant = conserved(model, memo) if model.autonomous and len(model.variables) == 2 else None
    invariant = invariant if invariant and invariant.quantity else None
    return Stepping(
        studies=[
            _study(task, start, formula, invariant) for start, formula in zip(settings.starts, formulas, strict=True)
        ],
        tolerance=evaluate(task.extra, model.values) if task.extra else None,
        conserved=invariant,
    )


def _study(task: Task[Settings], start: State, formula: "Particular | None", invariant: Conserved | None) -> Study:
    import numpy as np

    from ..dynamics.fate import fate_of, later_blow_up
    from ..dynamics.field import on_arrays
    from ..dynamics.fixed_step import euler, march
    from ..dynamics.trajectory import integrate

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
    sizes = [task.subject.unit_size(variable) or 1 for variable in model.variables]
    counts = np.multiply(sizes, reference.start).tolist()
    slip = euler(reference.field, span[0], counts, settings.steps[0])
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
    import numpy as np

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


def verify(task: Task[Settings], result: Stepping) -> list[Check]:
    import numpy as np

    from ..dynamics.fixed_step import march
    from ..dynamics.run_evidence import stepped
    from ..dynamics.trajectory import integrate

    model, span = task.model, task.settings.span
    checks = [
        *check(
            "fixed steps", (stepped(model, run.method, run.start, span, run.step, run.final) for run in result.runs)
        ),
        solver_check(model, task.settings.starts, span),
    ]
    outcomes = []
    for run in result.runs:
        if run.errors:
            reference = integrate(model, tuple(run.start.values()), span)
            times, states = march(reference.field, run.method, list(run.start.values()), span, run.step)
            true = reference.at(times)
            outcomes.append(
                abs(np.abs(states - true).max() - run.errors.largest) <= 2e-6 * np.abs([true, states]).max()
            )
    return checks + check("errors", outcomes)


KIND = Kind(Settings, Stepping, solve, verify)
