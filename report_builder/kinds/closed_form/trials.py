"""The starts that select and test the branches of a formula."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.mathematics.field import Field

# Unremarkable values of the first variable, on both sides of 0 and of 1.
_TRIAL_STARTS = (0.37, 2.3, -0.41)
# Each further variable starts this much higher, off the diagonal, which is often an eigenvector.
_STAGGER = 0.29
# Trials last this share of the fastest time scale, so that they end before a blow-up.
_TRIAL_LENGTH = 0.5


def trials(task: ClosedFormTask) -> tuple[list[State], Interval]:
    """The task's starts or, without any, those trial starts from which a solution leaves."""
    if task.settings.starts:
        return task.settings.starts, task.settings.span
    field = Field(task.model)
    begin = task.settings.span[0]
    starts = []
    speed = 1.0
    for first in _TRIAL_STARTS:
        state = first + _STAGGER * np.arange(field.size)
        jacobian = field.jacobian(state, begin)
        if np.isfinite(jacobian).all():
            starts.append(task.model.state(state))
            speed = max(speed, np.abs(jacobian).max())
    return starts, (begin, begin + _TRIAL_LENGTH / speed)
