"""A formula for the solution, derived step by step."""

from typing import TYPE_CHECKING, Any

from ..dynamics.findings import Factoring, Solution
from ..expressions.code import plain
from ..expressions.model import Model
from ..expressions.tree import Node
from ..project.fields import Span, about
from ..record import Interval, Record, State
from .base import Answer, Kind, Memo, Result, Task, TaskSettings
from .checks import Check, check
from .inputs import Starts
from .points import derivation_check, factored
from .runs import Run, follow, run_answers, run_verdicts, verify_runs

if TYPE_CHECKING:
    from ..dynamics.exact_solution import Particular

# Starts that select and test the branches of a formula when the task gives none.
_TRIAL_STARTS = (0.37, 2.3, -0.41)


class Settings(TaskSettings):
    starts: Starts = about("Starting states for particular solutions.", [])
    span: Span = about("The time interval; starts apply at its beginning.", (0.0, 10.0))


class Formula(Record):
    """A particular solution in numbers, and the time up to which it holds."""

    components: list[Node]
    holds_until: float


class ClosedForm(Result):
    solution: Solution
    branches: list[list[Node]]
    factoring: Factoring | None
    runs: list[Run]
    formulas: list[Formula | None]

    def published(self) -> dict[str, Any]:
        return {
            "method": self.solution.method,
            "formulas": [[plain(component) for component in branch] for branch in self.branches],
            "runs": [run.published() for run in self.runs],
        }

    def verdicts(self) -> dict[str, str]:
        return {"method": self.solution.method} | run_verdicts(self.runs)

    def answers(self, task: Task[Settings]) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def best_solution(
    model: Model, starts: list[State], span: Interval, memo: Memo
) -> tuple[Solution, list["Particular | None"]]:
    """In symbols if that serves every start, else in numbers; with the branch through each start."""
    from ..dynamics.exact_solution import derive, through
    from ..dynamics.trajectory import integrate

    references = [integrate(model, tuple(start.values()), span) for start in starts]
    attempts = []
    for form in [model.signs_only()] * (len(model.variables) == 1 and bool(model.parameters)) + [model.in_numbers()]:
        solution = memo(("closed form", form, span[0]), Solution, lambda: derive(form, span[0]))  # noqa: B023
        solution = solution.model_copy(update={"in_numbers": not form.parameters and bool(model.parameters)})
        found = [through(solution, model, start, run) for start, run in zip(starts, references, strict=True)]
        attempts.append((solution, found))
        if solution.formulas and all(found):
            break
    return max(attempts, key=lambda attempt: (sum(map(bool, attempt[1])), attempt[0].method != "none"))


def _trials(task: Task[Settings]) -> tuple[list[State], Interval]:
    """The task's starts or, without any, those trial starts from which a solution leaves."""
    import numpy as np

    from ..dynamics.field import Field

    model, (begin, _), field = task.model, task.settings.span, Field(task.model)
    if task.settings.starts:
        return task.settings.starts, task.settings.span
    states = [x + 0.29 * np.arange(field.size) for x in _TRIAL_STARTS]
    states = [state for state in states if np.isfinite(field.jacobian(state, begin)).all()]
    speed = max([np.abs(field.jacobian(state, begin)).max() for state in states], default=0)
    return [model.state(state) for state in states], (begin, begin + 0.5 / max(speed, 1))


def solve(task: Task[Settings], memo: Memo) -> ClosedForm:
    from ..dynamics.exact_solution import in_numbers

    model, settings = task.model, task.settings
    solution, found = best_solution(model, *_trials(task), memo)

    def formula(start: State, particular: "Particular") -> Formula:
        initial = dict(zip(solution.initial, start.values(), strict=True))
        components = [in_numbers(node, model, initial) for node in solution.formulas[particular.branch]]
        return Formula(components=components, holds_until=particular.holds_until)

    formulas = [formula(start, p) if p else None for start, p in zip(settings.starts, found, strict=False)]
    return ClosedForm(
        solution=solution,
        branches=[solution.formulas[index] for index in sorted({p.branch for p in found if p})],
        factoring=factored(model, memo) if model.autonomous and len(model.variables) == 1 else None,
        runs=[follow(model, start, settings.span) for start in settings.starts],
        formulas=formulas,
    )


def verify(task: Task[Settings], result: ClosedForm) -> list[Check]:
    from ..dynamics.exact_solution import through
    from ..dynamics.trajectory import integrate

    model, solution = task.model, result.solution
    checks = verify_runs(model, result.runs, task.settings.span)
    proofs = [step.verified for step in solution.steps] + ([result.factoring.verified] if result.factoring else [])
    if proofs:
        checks.append(derivation_check(all(proofs)))
    starts, span = _trials(task)
    references = [(start, integrate(model, tuple(start.values()), span)) for start in starts]

    def follows(formula: list[Node], candidates: list[Any], tolerance: float) -> bool:
        alone = solution.model_copy(update={"formulas": [formula]})
        return any(through(alone, model, start, run, tolerance) for start, run in candidates)

    outcomes = [follows(branch, references, 1e-6) for branch in result.branches]
    # The printed numbers may be rounded to eight digits.
    outcomes += [follows(f.components, [pair], 1e-4) for f, pair in zip(result.formulas, references, strict=False) if f]
    return checks + check("closed form", outcomes)


KIND = Kind(Settings, ClosedForm, solve, verify)
