"""A formula for the solution, derived step by step."""

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.closed_form.arrivals import next_meeting, rest_of
from report_builder.kinds.closed_form.findings import Exponential, Findings
from report_builder.kinds.closed_form.launches import Launches, launches
from report_builder.kinds.closed_form.particulars import formula_for, relation_for
from report_builder.kinds.closed_form.settings import ClosedFormTask, has_formula_in_starts, problem_of
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.solve import Attempt, best_solution, factored
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.derivations.constants import constants_of
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.values import beyond_decimals
from report_builder.mathematics.symbolic.algebra import exact as exact_algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.simplify import is_zero
from report_builder.mathematics.textbook.catalogue import work_out
from report_builder.mathematics.textbook.worked import Search
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


def solve(task: ClosedFormTask, memo: Memo) -> Findings:
    problem = problem_of(task)
    outcome = memo(("worked", problem), Search, lambda: Search(outcome=work_out(problem))).outcome
    launched = launches(task)
    found = Findings(
        outcome=outcome,
        runs=[follow(task.model, start, launched.span) for start in launched.starts],
        formulas=[None for _ in launched.starts],
        relations=[None for _ in launched.starts],
        exact_time=_exact_time(launched, launched.span[0]) if launched.starts else None,
        exact_starts=list(map(_exact_values, launched.typed_starts, launched.starts)),
    )
    return _with_formulas_in_starts(task, found, memo) if has_formula_in_starts(task) else found


def _with_formulas_in_starts(task: ClosedFormTask, found: Findings, memo: Memo) -> Findings:
    model = task.model
    tried_starts, tried_span = trials(task)
    exact_time = _exact_time(launches(task), tried_span[0])
    attempt = best_solution(model, tried_starts, tried_span, memo, exact_time)
    solution = _with_branches_in_use(attempt, is_general=not found.runs)
    constants = constants_of(model, solution, exact_time or number(tried_span[0]))

    formulas = []
    relations = []
    # Without starts of the task's own there are no runs, and the trial starts get no formulas.
    rows = zip(found.runs, found.exact_starts, attempt.particulars, strict=False)
    for index, (run, exact, particular) in enumerate(rows):
        start = [exact.get(variable, number(value)) for variable, value in run.start.items()]
        met = next_meeting(found.worked, index, tried_span[0])
        rest = rest_of(model, attempt.solution, run, constants, met) if particular else None
        formula = formula_for(task, attempt.solution, particular, run, start, rest)
        formulas.append(formula)
        relations.append(None if formula else relation_for(model, solution, start))

    has_phase_line = model.autonomous and len(model.variables) == 1
    in_starts = {
        "solution": solution,
        "constants": constants,
        "factoring": factored(model, memo) if has_phase_line else None,
        "formulas": formulas,
        "relations": relations,
        "exponential": bounded(lambda: _exponential(model)) if has_phase_line else None,
        "exact_time": exact_time,
    }
    return found.model_copy(update=in_starts)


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


def _exact_time(launched: Launches, begin: float) -> Node | None:
    if begin != launched.span[0]:
        return number(begin)
    return beyond_decimals(launched.typed_time, begin) if launched.typed_time else None


def _exact_values(typed: dict[str, Node], start: State) -> dict[str, Node]:
    values = {variable: beyond_decimals(typed[variable], value) for variable, value in start.items()}
    return {variable: exact for variable, exact in values.items() if exact}
