from typing import Any

from report_builder.kinds.closed_form.findings import Findings
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.shared.algebra.verify import derivation_check
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.mathematics.derivations.particular import through
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.expressions.tree import Node

CLOSED_FORM = Method(
    name="closed form", topic=Topic.ALGEBRA, rank=2, description="the formula against a numerical solution"
)


def verify(task: ClosedFormTask, result: Findings) -> list[Check]:

    model, solution = task.model, result.solution
    checks = verify_runs(model, result.runs, task.settings.span)
    proofs = [step.verified for step in solution.steps] + ([result.factoring.verified] if result.factoring else [])
    if proofs:
        checks.append(derivation_check(all(proofs)))
    starts, span = trials(task)
    references = [(start, integrate(model, tuple(start.values()), span)) for start in starts]

    def follows(formula: list[Node], candidates: list[Any], tolerance: float) -> bool:
        alone = solution.model_copy(update={"formulas": [formula]})
        return any(through(alone, model, start, run, tolerance) for start, run in candidates)

    outcomes = [follows(branch, references, 1e-6) for branch in result.branches]
    # The printed numbers may be rounded to eight digits.
    outcomes += [follows(f.components, [pair], 1e-4) for f, pair in zip(result.formulas, references, strict=False) if f]
    return checks + CLOSED_FORM.over(outcomes)
