"""Checks that are made once, however many tasks or builds hand them the very same model and findings."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec, TypeVar

from report_builder.core.fingerprint import fingerprint
from report_builder.core.memo import recall
from report_builder.core.records import Record
from report_builder.kinds.shared.checks import Check
from report_builder.model.system import Model
from report_builder.project.tasks import Task, TaskSettings

P = ParamSpec("P")
S = TypeVar("S", bound=TaskSettings)
T = TypeVar("T")


class _Made(Record):
    checks: list[Check]


def once(make: Callable[P, list[Check]]) -> Callable[P, list[Check]]:
    """For a function whose arguments are plain data, and all that its checks depend on."""

    @wraps(make)
    def recalled(*arguments: P.args, **named: P.kwargs) -> list[Check]:
        key = (make.__module__, make.__qualname__, fingerprint((arguments, named)))
        return list(recall(key, _Made, lambda: _Made(checks=make(*arguments, **named))).checks)

    return recalled


def with_model(task: Task[S, T], model: Model) -> Task[S, T]:
    """The task on a model from which the values that it ignores are gone, so that an edit of them changes nothing."""
    return replace(task, described_models=(replace(task.described, model=model),))
