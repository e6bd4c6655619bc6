"""One task from its settings to a checked result."""

import math
from collections.abc import Mapping
from typing import Any

from .. import limits
from ..errors import CheckFailed, InputError, located
from ..output.cache import Cache
from . import KINDS
from .base import Result, Task
from .checks import METHODS, Check


def task_key(task: Task[Any]) -> object:
    """All that a result depends on. Titles and labels are left out, so that rewording recomputes nothing."""
    settings = task.settings.model_dump(exclude={"title", "points"})
    subjects = [
        (
            s.name,
            s.model,
            s.populations,
            s.time_unit,
            [(entry.unit, s.unit_size(key)) for key, entry in s.variables.items()],
        )
        for s in task.subjects
    ]
    return settings, subjects, task.extra


def cached_result(task: Task[Any], cache: Cache) -> Result | None:
    return cache.get(task_key(task), KINDS[task.settings.kind].result)


def run_task(task: Task[Any], cache: Cache) -> Result:
    return cache.memo(task_key(task), KINDS[task.settings.kind].result, lambda: _solve_and_check(task, cache))


def _solve_and_check(task: Task[Any], cache: Cache) -> Result:
    kind = KINDS[task.settings.kind]
    with located(task.place):
        try:
            result = limits.within(limits.TASK_SECONDS, lambda: kind.solve(task, cache.memo))
            outcomes = limits.within(limits.TASK_SECONDS, lambda: kind.verify(task, result))
        except TimeoutError:
            cause = f"The task '{task.id}' is past the limit of {limits.TASK_SECONDS:g} seconds."
            raise InputError(cause, "Give it fewer starts, a shorter span or a smaller region.") from None
        checks: dict[str, Check] = {}
        for check in outcomes:
            if not check.passed:
                raise CheckFailed(
                    f"The task '{task.id}' failed its check by {METHODS[check.name]}.",
                    "The two computations disagree, so nothing was written. Try a shorter span, a smaller region "
                    "or a rescaled model.",
                )
            checks[check.name] = check
    return result.model_copy(update={"checks": list(checks.values())})


def published(parameters: Mapping[str, Any], tasks: Mapping[str, Task[Any]], results: Mapping[str, Result]) -> Any:
    """The content of results.json."""
    entries = {
        key: {
            "kind": tasks[key].settings.kind,
            "checks": [{"name": check.name, "passed": check.passed} for check in result.checks],
            **result.published(),
        }
        for key, result in results.items()
    }
    return _strict({"format": 1, "parameters": dict(parameters), "tasks": entries})


def _strict(value: Any) -> Any:
    """Plain JSON values: no NaN, no infinity, no negative zero."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value
