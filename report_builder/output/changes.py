"""What moved since the last build."""

from collections.abc import Mapping
from typing import Any

from .. import numbers
from ..tasks.base import Result, Task

Findings = dict[str, dict[str, str]]


def findings(tasks: Mapping[str, Task[Any]], results: Mapping[str, Result]) -> Findings:
    return {
        key: result.verdicts() | {answer.name: numbers.plain(answer.value, 6) for answer in result.answers(tasks[key])}
        for key, result in results.items()
    }


def changes(before: Findings, after: Findings) -> list[str]:
    return [
        f"{task}: {name} {before[task][name]} -> {value}"
        for task, found in after.items()
        for name, value in found.items()
        if before.get(task, {}).get(name, value) != value
    ]
