"""What moved since the last build."""

from collections.abc import Mapping

from report_builder.core import numbers
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask

Findings = dict[str, dict[str, str]]


def findings(tasks: Mapping[str, AnyTask], results: Mapping[str, TaskFindings]) -> Findings:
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
