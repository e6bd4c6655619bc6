"""The rows of an export that are not students of the class."""

import re
from enum import Enum

from report_builder.classroom.rosters import vocabulary
from report_builder.classroom.rosters.columns import Columns
from report_builder.classroom.rosters.vocabulary import plain
from report_builder.project.tables import Row

# Blackboard appends this to the instructor's own name and username.
_PREVIEW_SUFFIX = "_previewuser"
# The login of Canvas's test student, whatever the language of its name.
_GENERATED_LOGIN = re.compile(r"[0-9a-f]{40}")
_DEMO_LOGIN = re.compile(r"(zz)?demo ?(zz)?student\b.*|zzdemo\b.*")


class Reason(Enum):
    STAFF = "as staff"
    DEMO = "as a test, demo or preview account"
    WITHDRAWN = "as withdrawn or unavailable"


def is_filler(row: Row, columns: Columns) -> bool:
    """Whether it is one of the rows that Canvas adds to a gradebook, which are nobody."""
    if not columns.is_canvas:
        return False
    name = columns.name(row)
    return plain(name) == "points possible" or not (name or columns.cell(row, vocabulary.IDS))


def reason_to_skip(row: Row, columns: Columns) -> Reason | None:
    """A role or status that we do not know skips nobody: a spare handout does less harm than a missing one."""
    if _is_demo(row, columns):
        return Reason.DEMO
    roles = re.split("[,;]", columns.cell(row, vocabulary.ROLE_HEADINGS))
    if all(plain(role) in vocabulary.STAFF_ROLES for role in roles):
        return Reason.STAFF
    if _has_withdrawn(row, columns):
        return Reason.WITHDRAWN
    return None


def _is_demo(row: Row, columns: Columns) -> bool:
    name = columns.name(row)
    logins = [row.cell(column).casefold() for column in columns.find(vocabulary.LOGINS)]
    if any(_PREVIEW_SUFFIX in text for text in (name.casefold(), *logins)):
        return True
    if _says(row, columns, vocabulary.ROLE_HEADINGS, vocabulary.DEMO_ROLES):
        return True
    has_demo_name = plain(name) in vocabulary.DEMO_NAMES
    if columns.is_brightspace:
        return has_demo_name or any(_DEMO_LOGIN.fullmatch(plain(login)) for login in logins)
    # Whoever has a student number is real, whatever they are called.
    if columns.cell(row, vocabulary.NUMBERS):
        return False
    if columns.is_canvas:
        return has_demo_name or any(map(_GENERATED_LOGIN.fullmatch, logins))
    return has_demo_name and bool(columns.find(vocabulary.NUMBERS))


def _has_withdrawn(row: Row, columns: Columns) -> bool:
    return (
        _says(row, columns, vocabulary.STATUS_HEADINGS, vocabulary.WITHDRAWN_STATES)
        or _says(row, columns, vocabulary.ROLE_HEADINGS, vocabulary.WITHDRAWN_STATES)
        or _says(row, columns, vocabulary.SUSPENDED_HEADINGS, vocabulary.YES)
        or _says(row, columns, vocabulary.AVAILABLE_HEADINGS, vocabulary.NO)
    )


def _says(row: Row, columns: Columns, headings: tuple[str, ...], words: tuple[str, ...]) -> bool:
    return any(plain(row.cell(column)) in words for column in columns.find(headings))
