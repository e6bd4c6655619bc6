"""What moved since the last build."""

from collections.abc import Mapping

from report_builder.core import numbers
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask

# By task and then by name, the text of each verdict and answer.
Summary = dict[str, dict[str, str]]
# The digits that a report promises. A change beyond them is not worth a line.
_DIGITS = 6


def findings(tasks: Mapping[str, AnyTask], results: Mapping[str, TaskFindings]) -> Summary:
    summary = {}
    for key, result in results.items():
        answers = {answer.name: numbers.plain(answer.value, _DIGITS) for answer in result.answers(tasks[key])}
        summary[key] = result.verdicts() | answers
    return summary


def changes(before: Summary, after: Summary) -> list[str]:
    """One line for each finding that both builds have, with different values."""
    lines = []
    for task, found in after.items():
        earlier = before.get(task, {})
        for name, value in found.items():
            if name in earlier and earlier[name] != value:
                lines.append(f"{task}: {name} {earlier[name]} -> {value}")
    return lines
