"""A formula for the solution, derived step by step."""

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.closed_form.findings import Findings, Formula
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.solve import best_solution, factored
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.derivations.particular import Particular, in_numbers


def solve(task: ClosedFormTask, memo: Memo) -> Findings:

    model, settings = task.model, task.settings
    solution, found = best_solution(model, *trials(task), memo)

    def formula(start: State, particular: "Particular") -> Formula:
        initial = dict(zip(solution.initial, start.values(), strict=True))
        components = [in_numbers(node, model, initial) for node in solution.formulas[particular.branch]]
        return Formula(components=components, holds_until=particular.holds_until)

    formulas = [formula(start, p) if p else None for start, p in zip(settings.starts, found, strict=False)]
    return Findings(
        solution=solution,
        branches=[solution.formulas[index] for index in sorted({p.branch for p in found if p})],
        factoring=factored(model, memo) if model.autonomous and len(model.variables) == 1 else None,
        runs=[follow(model, start, settings.span) for start in settings.starts],
        formulas=formulas,
    )
