"""Who joins or leaves the class when its roster changes, and the guard against the wrong roster."""

import csv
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


def arrival_notes(present: Collection[str], recorded: Collection[str], roster: Roster) -> list[str]:
    """A first roster has no arrivals to name."""
    notes = []
    if recorded and (added := [student.label for student in roster if student.id not in recorded]):
        notes.append(f"Added to the class: {'; '.join(added)}.")
    if back := [student.label for student in roster if student.id in recorded and student.id not in present]:
        notes.append(f"In the record but without files, and keeping the recorded variant: {'; '.join(back)}.")
    return notes


def departure_notes(present: list[str], roster: Roster, out: Path) -> list[str]:
    staying = {student.id for student in roster}
    names = _earlier_names(out)
    left = [Student(student_id, names.get(student_id, "")).label for student_id in present if student_id not in staying]
    return [f"Removed from the class: {'; '.join(left)}."] if left else []


def _earlier_names(out: Path) -> dict[str, str]:
    """The record holds no names, but the last table of answers does, unless it has been edited."""
    try:
        with (out / "answers.csv").open(encoding="utf-8-sig", newline="") as table:
            return {row["id"]: row["name"] for row in csv.DictReader(table, restval="")}
    except (OSError, UnicodeError, KeyError, csv.Error):
        return {}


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
