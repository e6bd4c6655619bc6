"""Names under which no answer or verdict can take the place of another, whatever an author calls a measure."""

from collections.abc import Iterable
from itertools import chain, count
from typing import TYPE_CHECKING

from report_builder.kinds.shared.findings import Answer

if TYPE_CHECKING:
    from report_builder.classroom.student_set import Sheet


def by_name(answers: Iterable[Answer]) -> dict[str, Answer]:
    """A second answer of one name is 'period (2)'."""
    named: dict[str, Answer] = {}
    for answer in answers:
        choices = chain([answer.name], (f"{answer.name} ({number})" for number in count(2)))
        named[next(name for name in choices if name not in named)] = answer
    return named


def contested(sheets: Iterable["Sheet"]) -> set[tuple[str, str]]:
    """Each task and name for which some student has both an answer and a verdict.

    A verdict that only ever stands in for a missing answer, such as 'never', is not among them.
    """
    return {
        (key, name)
        for sheet in sheets
        for key, task in sheet.tasks.items()
        for name in by_name(task.answers)
        if name in task.verdicts
    }
