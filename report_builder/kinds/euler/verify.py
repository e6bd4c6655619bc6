import numpy as np

from report_builder.evidence.fixed_steps import stepped
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.verify import FIXED_STEPS, solver_check
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.trajectory import integrate

ERRORS = Method(
    name="errors", topic=Topic.FIXED_STEPS, rank=2, description="errors measured again with the adaptive solver"
)


def verify(task: EulerTask, result: Findings) -> list[Check]:

    model, span = task.model, task.settings.span
    checks = [
        *FIXED_STEPS.over(stepped(model, run.method, run.start, span, run.step, run.final) for run in result.runs),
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
    return checks + ERRORS.over(outcomes)
