"""A formula for the solution, derived step by step."""

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.closed_form.findings import Exponential, Findings, Formula
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.solve import best_solution, factored
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.particular import Particular, beyond_decimals, in_numbers
from report_builder.mathematics.symbolic.algebra import exact as exact_algebra
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


def solve(task: ClosedFormTask, memo: Memo) -> Findings:
    model = task.model
    starts = task.settings.starts
    exact_time = _exact_time(task)
    exact_starts = list(map(_exact_values, task.exact.starts, starts))

    tried_starts, tried_span = trials(task)
    solution, particulars = best_solution(model, tried_starts, tried_span, memo, exact_time)
    used_branches = {particular.branch for particular in particulars if particular}

    runs = [follow(model, start, task.settings.span) for start in starts]
    formulas = []
    # Without starts of the task's own there are no runs, and the trial starts get no formulas.
    for run, exact, particular in zip(runs, exact_starts, particulars, strict=False):
        formulas.append(_formula(model, solution, particular, run, exact) if particular else None)

    has_phase_line = model.autonomous and len(model.variables) == 1
    return Findings(
        solution=solution,
        branches=[solution.formulas[branch] for branch in sorted(used_branches)],
        factoring=factored(model, memo) if has_phase_line else None,
        runs=runs,
        formulas=formulas,
        exponential=_exponential(model) if has_phase_line else None,
        exact_time=exact_time,
        exact_starts=exact_starts,
    )


def _exponential(model: Model) -> Exponential | None:
    system = exact_algebra(model)
    rate = system.rates[0] / system.variables[0]
    return Exponential(rate=float(rate)) if rate.is_number else None


def _exact_time(task: ClosedFormTask) -> Node | None:
    if task.exact.span is None:
        return None
    return beyond_decimals(task.exact.span[0], task.settings.span[0])


def _exact_values(typed: dict[str, Node], start: State) -> dict[str, Node]:
    values = {variable: beyond_decimals(typed[variable], value) for variable, value in start.items()}
    return {variable: exact for variable, exact in values.items() if exact}


def _formula(model: Model, solution: Solution, particular: Particular, run: Run, exact: dict[str, Node]) -> Formula:
    values = [exact.get(variable, number(value)) for variable, value in run.start.items()]
    initial = dict(zip(solution.initial, values, strict=True))
    return Formula(
        components=[in_numbers(node, model, initial) for node in solution.formulas[particular.branch]],
        holds_until=particular.holds_until,
        ends_early=particular.holds_until < run.end_time,
    )
