"""A formula for the solution, derived step by step."""

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.closed_form.findings import Exponential, Findings
from report_builder.kinds.closed_form.particulars import formula_for, relation_for
from report_builder.kinds.closed_form.settings import ClosedFormTask, has_formula_in_starts, problem_of
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.solve import Attempt, best_solution, factored
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.derivations.constants import constants_of
from report_builder.mathematics.derivations.findings import Constants, Solution
from report_builder.mathematics.derivations.values import beyond_decimals
from report_builder.mathematics.symbolic.algebra import exact as exact_algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.simplify import is_zero
from report_builder.mathematics.textbook.catalogue import work_out
from report_builder.mathematics.textbook.worked import NotFound, Search, Worked
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


def solve(task: ClosedFormTask, memo: Memo) -> Findings:
    problem = problem_of(task)
    outcome = memo(("worked", problem), Search, lambda: Search(outcome=work_out(problem))).outcome
    return _in_starting_values(task, outcome, memo) if has_formula_in_starts(task) else _runs_alone(task, outcome)


def _runs_alone(task: ClosedFormTask, outcome: Worked | NotFound) -> Findings:
    starts = task.settings.starts
    return Findings(
        outcome=outcome,
        solution=Solution(method="none"),
        constants=Constants(),
        factoring=None,
        runs=[follow(task.model, start, task.settings.span) for start in starts],
        formulas=[None for _ in starts],
        relations=[None for _ in starts],
        exponential=None,
        exact_time=_exact_time(task, task.settings.span[0]),
        exact_starts=list(map(_exact_values, task.exact.starts, starts)),
    )


def _in_starting_values(task: ClosedFormTask, outcome: Worked | NotFound, memo: Memo) -> Findings:
    model = task.model
    starts = task.settings.starts
    tried_starts, tried_span = trials(task)
    exact_time = _exact_time(task, tried_span[0])
    start_time = exact_time or number(tried_span[0])
    exact_starts = list(map(_exact_values, task.exact.starts, starts))

    attempt = best_solution(model, tried_starts, tried_span, memo, exact_time)
    solution = _with_branches_in_use(attempt, is_general=not starts)
    constants = constants_of(model, solution, start_time)

    runs = [follow(model, start, task.settings.span) for start in starts]
    formulas = []
    relations = []
    # Without starts of the task's own there are no runs, and the trial starts get no formulas.
    for run, exact, particular in zip(runs, exact_starts, attempt.particulars, strict=False):
        start = [exact.get(variable, number(value)) for variable, value in run.start.items()]
        formula = formula_for(task, attempt.solution, particular, run, start, constants)
        formulas.append(formula)
        relations.append(None if formula else relation_for(model, solution, start))

    has_phase_line = model.autonomous and len(model.variables) == 1
    return Findings(
        outcome=outcome,
        solution=solution,
        constants=constants,
        factoring=factored(model, memo) if has_phase_line else None,
        runs=runs,
        formulas=formulas,
        relations=relations,
        exponential=bounded(lambda: _exponential(model)) if has_phase_line else None,
        exact_time=exact_time,
        exact_starts=exact_starts,
    )


def _with_branches_in_use(attempt: Attempt, is_general: bool) -> Solution:
    """Branches that miss a trial start are no general solution, and the implicit one is given in their place."""
    used = sorted({particular.branch for particular in attempt.particulars if particular})
    if is_general and not all(attempt.particulars):
        used = []
    return attempt.solution.model_copy(update={"formulas": [attempt.solution.formulas[branch] for branch in used]})


def _exponential(model: Model) -> Exponential | None:
    system = exact_algebra(model)
    (x,), (rate,) = system.variables, system.rates
    at_one = rate.subs(x, 1)
    return Exponential(rate=float(at_one)) if at_one.is_real and is_zero(rate - at_one * x) else None


def _exact_time(task: ClosedFormTask, begin: float) -> Node | None:
    if begin != task.settings.span[0]:
        return number(begin)
    if task.exact.span is None:
        return None
    return beyond_decimals(task.exact.span[0], begin)


def _exact_values(typed: dict[str, Node], start: State) -> dict[str, Node]:
    values = {variable: beyond_decimals(typed[variable], value) for variable, value in start.items()}
    return {variable: exact for variable, exact in values.items() if exact}
