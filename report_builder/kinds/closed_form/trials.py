import numpy as np

from report_builder.core.records import Interval, State
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.mathematics.field import Field

# Starts that select and test the branches of a formula when the task gives none.
_TRIAL_STARTS = (0.37, 2.3, -0.41)


def trials(task: ClosedFormTask) -> tuple[list[State], Interval]:
    """The task's starts or, without any, those trial starts from which a solution leaves."""

    model, (begin, _), field = task.model, task.settings.span, Field(task.model)
    if task.settings.starts:
        return task.settings.starts, task.settings.span
    states = [x + 0.29 * np.arange(field.size) for x in _TRIAL_STARTS]
    states = [state for state in states if np.isfinite(field.jacobian(state, begin)).all()]
    speed = max([np.abs(field.jacobian(state, begin)).max() for state in states], default=0)
    return [model.state(state) for state in states], (begin, begin + 0.5 / max(speed, 1))
