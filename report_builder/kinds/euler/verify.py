"""The checks of a study of fixed-step methods."""

from report_builder.evidence.fixed_steps import has_largest_error, stepped
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.verify import FIXED_STEPS, solver_check
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.trajectory import integrate

ERRORS = Method(
    name="errors", topic=Topic.FIXED_STEPS, rank=2, description="errors measured again with the adaptive solver"
)


def verify(task: EulerTask, result: Findings) -> list[Check]:
    model = task.model
    span = task.settings.span
    steps_hold = []
    errors_hold = []
    for run in result.runs:
        # The findings keep only a thinned path, so the run is made again.
        start = tuple(run.start.values())
        times, states = march(Field(model), run.method, start, span, run.step)
        steps_hold.append(stepped(model, run.method, run.step, (times, states), run.final))
        if run.errors:
            true = integrate(model, start, span).at(times)
            errors_hold.append(has_largest_error(states, true, run.errors.largest))
    return [
        *FIXED_STEPS.over(steps_hold),
        solver_check(model, task.settings.starts, span),
        *ERRORS.over(errors_hold),
    ]
