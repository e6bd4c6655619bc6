"""Who leaves the class when its roster changes, and the guard against the wrong roster."""

from collections.abc import Collection
from pathlib import Path

from report_builder.classroom.roster import Roster
from report_builder.classroom.student import Student
from report_builder.classroom.student_set import has_files
from report_builder.core.errors import InputError, Place
from report_builder.project.files import shown

_IDS_SHOWN = 3


def present_class(out: Path, recorded: Collection[str]) -> list[str]:
    """A record also holds those who left long ago. Without any files to tell by, everyone in it counts."""
    with_files = [student_id for student_id in recorded if has_files(out, Student(student_id, ""))]
    return with_files or list(recorded)


def require_most_to_stay(present: list[str], roster: Roster, path: Path) -> None:
    staying = {student.id for student in roster}
    students = [student_id for student_id in present if student_id in staying or student_id not in roster.outsiders]
    leaving = [student_id for student_id in students if student_id not in staying]
    if len(leaving) <= len(students) / 2:
        return
    listed = ", ".join(f"'{student_id}'" for student_id in leaving[:_IDS_SHOWN])
    if len(leaving) > _IDS_SHOWN:
        listed += f" and {len(leaving) - _IDS_SHOWN} more"
    cause = f"This roster would remove {len(leaving)} of the {len(students)} in the recorded class: {listed}."
    remedy = (
        "Nothing was changed. Check the roster and its id column (--id-column), or give another class its own --out. "
        "If they have left, add --force."
    )
    raise InputError(cause, remedy, Place(shown(path)))
