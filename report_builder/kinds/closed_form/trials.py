"""The starts that select and test the branches of a formula."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.mathematics.field import Field
from report_builder.model.system import Model

# Unremarkable values of the first variable, on both sides of 0, of 1 and of a period.
_TRIAL_STARTS = (0.37, 2.3, -0.41, -2.9, 7.7)
# Each further variable starts this much higher, off the diagonal, which is often an eigenvector.
_STAGGER = 0.29
# Trials last this share of the fastest time scale, so that they end before a blow-up.
_TRIAL_LENGTH = 0.5
# Where the equation is singular at the beginning of the span, as y' = y/t is at 0, trials begin at one of these.
_OTHER_BEGINNINGS = (1.0, 2.0, 0.5, -1.0)
# A slope above this stands for a pole that rounding has missed, such as that of tan t at pi/2.
_STEEPEST = 1e12


def trials(task: ClosedFormTask) -> tuple[list[State], Interval]:
    """The task's starts or, without any, those trial starts from which a solution leaves."""
    if task.settings.starts:
        return task.settings.starts, task.settings.span
    for begin in (task.settings.span[0], *_OTHER_BEGINNINGS):
        starts, span = _trials_at(task.model, begin)
        if starts:
            return starts, span
    return [], task.settings.span


def _trials_at(model: Model, begin: float) -> tuple[list[State], Interval]:
    field = Field(model)
    starts = []
    speed = 1.0
    for first in _TRIAL_STARTS:
        state = first + _STAGGER * np.arange(field.size)
        steepness = np.abs(field.jacobian(state, begin)).max()
        if steepness < _STEEPEST and np.isfinite(field(begin, state)).all():
            starts.append(model.state(state))
            speed = max(speed, steepness)
    return starts, (begin, begin + _TRIAL_LENGTH / speed)
