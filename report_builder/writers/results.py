"""The content of results.json."""

import math
from collections.abc import Mapping
from typing import Any

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask

# The version of the file's layout, which outside programs rely on.
_FORMAT = 1


def published(
    parameters: Mapping[str, Mapping[str, float]], tasks: Mapping[str, AnyTask], results: Mapping[str, TaskFindings]
) -> dict[str, Any]:
    """`parameters` holds each model's values."""
    entries = {key: _entry(tasks[key], result) for key, result in results.items()}
    return {"format": _FORMAT, "parameters": _strict(dict(parameters)), "tasks": _strict(entries)}


def _entry(task: AnyTask, result: TaskFindings) -> dict[str, object]:
    checks = [{"name": check.name, "passed": check.passed} for check in result.checks]
    return {"kind": task.settings.kind, "checks": checks, "unanswered": result.unanswered(task), **result.published()}


def _strict(value: object) -> object:
    """Plain JSON values: no NaN, no infinity, no negative zero."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        # Adding zero turns -0.0 into 0.0.
        return float(value) + 0.0 if math.isfinite(value) else None
    return value
