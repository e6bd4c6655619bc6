"""A task's measures on all the steps of one run."""

import math

from report_builder.core import limits
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.on_steps import Steps, measured_on_steps
from report_builder.mathematics.measures.steady_steps import steady_amplitude
from report_builder.mathematics.solutions.fixed_step import grid, march
from report_builder.mathematics.solutions.grid_jumps import grid_jumps
from report_builder.model.expressions.tree import Node

# The search for a steady amplitude compares the second quarter of its steps with the second half.
_QUARTERS = 4


def measures_of(
    task: EulerTask, truth: Run, method: str, step: float, times: Array, states: Array
) -> dict[str, Measured]:
    span = task.settings.span
    jumps = grid_jumps(task.model, grid(task.model, span, step)) if task.model.jumps else []
    steps = Steps(task.model, times, states).across(jumps)
    found = {}
    for name, measure in task.settings.measure.items():
        if not measure.is_steady:
            found[name] = measured_on_steps(steps, measure, span)
        elif times[-1] < span[1]:
            found[name] = Measured(status="ended")
        else:
            found[name] = _steady(task, truth, method, step, measure.subject, truth.measures[name])
    return found


def _steady(task: EulerTask, truth: Run, method: str, step: float, subject: Node, accurate: Measured) -> Measured:
    """A lull would pass for the steady state, so it is sought only where the accurate solution has one."""
    if accurate.value is None:
        return Measured(status="unsteady")
    model, settings = task.model, task.settings
    begin, end = settings.span
    field = Field(model)

    def take(count: int) -> Steps:
        return Steps(model, *march(field, method, list(truth.start.values()), (begin, begin + count * step), step))

    last_impulse = max([begin, *model.jumps])
    length = max(end - begin, _QUARTERS * (accurate.period or 0), _QUARTERS * (last_impulse - begin))
    count = math.ceil(length / step)
    # Each run has its share of the steps that a task may take, and at least two tries.
    runs = len(settings.starts) * len(task.prepared.variation.members) * len(settings.methods) * len(settings.steps)
    most_steps = min(max(limits.STEPS // runs, _QUARTERS * math.ceil((end - begin) / step)), limits.STEPS)
    return steady_amplitude(take, subject, count, most_steps)
