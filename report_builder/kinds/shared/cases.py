"""The problems that a task solves: each start with each set of the varied values."""

from typing import NamedTuple, Protocol

from report_builder.core.records import State
from report_builder.kinds.shared.plan import Plan
from report_builder.model.system import Model
from report_builder.project.conditions import ExactConditions


class _HasStarts(Protocol):
    @property
    def starts(self) -> list[State]: ...


class _Planned(Protocol):
    @property
    def settings(self) -> _HasStarts: ...

    @property
    def prepared(self) -> Plan: ...

    @property
    def exact(self) -> ExactConditions: ...

    @property
    def model(self) -> Model: ...


class Case(NamedTuple):
    model: Model
    start: State
    parameters: State


def cases_of(task: _Planned) -> list[Case]:
    """Those of one start stand together."""
    variation = task.prepared.variation
    if not variation.choices:
        return [Case(task.model, start, {}) for start in task.settings.starts]
    return [
        Case(model, _start(task, model, index), {name: model.values[name] for name in variation.choices})
        for index in range(len(task.settings.starts))
        for model in variation.models(task.model)
    ]


def _start(task: _Planned, model: Model, index: int) -> State:
    """A value that uses no parameter is left as it was read, since it may have been converted from a count."""
    lettered = task.exact.lettered_starts[index]
    following = {name: value for name, value in task.exact.start_for(model, index).items() if lettered[name].names()}
    return task.settings.starts[index] | following
