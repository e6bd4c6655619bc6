import math
from collections.abc import Mapping
from typing import Any

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask


def published(parameters: Mapping[str, Any], tasks: Mapping[str, AnyTask], results: Mapping[str, TaskFindings]) -> Any:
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
