"""Each step tested as an identity, and each formula against a numerical solution."""

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.closed_form.findings import Findings
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.verify import check_solution
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import check_factoring
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.mathematics.derivations.particular import through
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.expressions.tree import Node

CLOSED_FORM = Method(
    name="closed form", topic=Topic.ALGEBRA, rank=2, description="the formula against a numerical solution"
)

# The numbers of a particular solution may be rounded to eight digits, and an exponential magnifies that.
_ROUNDED_AGREEMENT = 1e-4


def verify(task: ClosedFormTask, result: Findings) -> list[Check]:
    checks = verify_runs(task.model, result.runs, task.settings.span)
    if result.solution.steps:
        checks.append(check_solution(task.model, result.solution))
    if result.factoring:
        checks.append(check_factoring(task.model, result.factoring))
    return checks + _verify_formulas(task, result)


def _verify_formulas(task: ClosedFormTask, result: Findings) -> list[Check]:
    starts, span = trials(task)

    def follows(formula: list[Node], start: State, tolerance: float) -> bool:
        alone = result.solution.model_copy(update={"formulas": [formula]})
        reference = integrate(task.model, tuple(start.values()), span)
        return through(alone, task.model, start, reference, tolerance) is not None

    outcomes = []
    for branch in result.branches:
        outcomes.append(any(follows(branch, start, AGREEMENT) for start in starts))
    for formula, start in zip(result.formulas, starts, strict=False):
        if formula:
            outcomes.append(follows(formula.components, start, _ROUNDED_AGREEMENT))
    return CLOSED_FORM.over(outcomes)
