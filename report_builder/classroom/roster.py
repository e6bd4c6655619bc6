"""The students of a plain list, a CSV or xlsx table, or a Canvas or Moodle export."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.tables import Row, Table, heading, read_table

# In order of preference. A row whose cell is blank takes the next column that has one.
_ID_HEADINGS = (
    "sis user id", "id number", "student id", "studentid", "student number", "student no", "user id", "sis login id",
    "id", "username", "login", "netid", "email address", "email", "e mail",
)  # fmt: skip
_NAME_HEADINGS = ("student", "name", "student name", "full name", "names", "students", "members")
_FIRST_NAME_HEADINGS = ("first name", "firstname", "given name", "first")
_LAST_NAME_HEADINGS = ("last name", "lastname", "surname", "family name", "last")
_GROUP_HEADINGS = ("group", "team", "group name", "group id")
_HEADINGS = {*_ID_HEADINGS, *_NAME_HEADINGS, *_FIRST_NAME_HEADINGS, *_LAST_NAME_HEADINGS, *_GROUP_HEADINGS}
# Headings that could as well be part of somebody's name.
_DOUBTFUL_HEADINGS = {"student", "first", "last"}
# An export may put a title and some notes above its header.
_HEADER_WITHIN_ROWS = 10

_ID_LIKE = re.compile(r"\S*[\d@]\S*")
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+")

# Windows allows neither a final dot nor the name of a device.
_SAFE_FOLDER = re.compile(r"\w[\w.@-]{0,59}(?<!\.)")
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LIKENESS_LENGTH = 40
_DIGEST_LENGTH = 8


@dataclass(frozen=True)
class Student:
    id: str
    name: str

    @property
    def folder(self) -> str:
        """The id if that is a safe file name everywhere; otherwise a safe likeness, made unique by a digest."""
        if _SAFE_FOLDER.fullmatch(self.id) and not _WINDOWS_DEVICES.fullmatch(self.id):
            return self.id
        composed = unicodedata.normalize("NFC", self.id)
        likeness = re.sub(r"\W+", "-", composed).strip("-")[:_LIKENESS_LENGTH] or "student"
        return f"{likeness}-{digest(self.id.encode())[:_DIGEST_LENGTH]}"

    @property
    def label(self) -> str:
        if self.name and self.name != self.id:
            return f"{self.name} ({self.id})"
        return self.id


class _Entry(NamedTuple):
    student: Student
    row: Row


def read_roster(path: Path, group_column: str | None = None) -> list[Student]:
    """With `group_column`, each group stands for one student."""
    table = read_table(path)
    header = _find_header(table)
    entries = _from_columns(table, header) if header else _from_list(table)
    if not entries:
        raise InputError("The roster lists nobody.", "Give one student on each line.", Place(table.file))
    _check_ids(table, entries)
    if group_column:
        return _grouped(table, entries, _column_named(group_column, table, header))
    return [entry.student for entry in entries]


def _find_header(table: Table) -> Row | None:
    likeliest = max(table.rows[:_HEADER_WITHIN_ROWS], key=_count_headings, default=None)
    if likeliest and _count_headings(likeliest):
        return likeliest
    return None


def _count_headings(row: Row) -> int:
    """A lone doubtful heading beside other text counts as none."""
    cells = {heading(cell) for cell in row.cells if cell}
    found = cells & _HEADINGS
    if len(found) == 1 and found <= _DOUBTFUL_HEADINGS and len(cells) > 1:
        return 0
    return len(found)


def _check_ids(table: Table, entries: list[_Entry]) -> None:
    seen: dict[str, Row] = {}
    for student, row in entries:
        if _ROUNDED_ID.fullmatch(student.id):
            cause = f"A spreadsheet has rounded the id to {student.id}."
            raise InputError(cause, "Export the ids as text.", table.place(row))
        # Ids name folders, and most disks ignore case.
        first_row = seen.setdefault(student.id.casefold(), row)
        if first_row is not row:
            cause = f"The id '{student.id}' is in two rows, on lines {first_row.line} and {row.line}."
            raise InputError(cause, "Delete one, or give each student an id of their own.", table.place(row))


class _Columns:
    """Reads rows by the headings above them."""

    def __init__(self, header: Row) -> None:
        self.headings = [heading(cell) for cell in header.cells]
        self.has_ids = self._has_any(_ID_HEADINGS)
        self.is_canvas = "student" in self.headings and self._has_any(("sis login id", "section"))

    def _has_any(self, candidates: tuple[str, ...]) -> bool:
        return any(candidate in self.headings for candidate in candidates)

    def _cell(self, row: Row, candidates: tuple[str, ...]) -> str:
        """The first cell under one of these headings that is not blank."""
        for candidate in candidates:
            if candidate not in self.headings:
                continue
            if cell := row.cell(self.headings.index(candidate)):
                return cell
        return ""

    def student(self, row: Row) -> Student:
        name = self._name(row)
        if self.has_ids:
            return Student(self._id(row), name)
        if "members" in self.headings or not name:
            return Student(self._cell(row, _GROUP_HEADINGS), name)
        return Student(name, name)

    def _name(self, row: Row) -> str:
        first = self._cell(row, _FIRST_NAME_HEADINGS)
        last = self._cell(row, _LAST_NAME_HEADINGS)
        return self._cell(row, _NAME_HEADINGS) or f"{first} {last}".strip()

    def _id(self, row: Row) -> str:
        # A spreadsheet marks digits as text with a leading apostrophe.
        return self._cell(row, _ID_HEADINGS).removeprefix("'")

    def is_canvas_filler(self, row: Row) -> bool:
        """Whether it is one of the rows that Canvas adds to a gradebook, which are nobody."""
        if not self.is_canvas:
            return False
        name = self._name(row)
        if heading(name) in ("student, test", "test student"):
            return not self._cell(row, ("sis user id",))
        return heading(name) == "points possible" or not (name or self._id(row))


def _from_columns(table: Table, header: Row) -> list[_Entry]:
    columns = _Columns(header)
    width = len(header.cells)
    entries = []
    for row in table.rows:
        if row.line <= header.line or row.cells == header.cells:
            continue
        if width == 1:
            # Under a single heading, a comma can only be part of the name.
            whole = ", ".join(cell for cell in row.cells if cell)
            row = Row(row.line, (whole,))
        elif any(row.cells[width:]):
            remedy = "Put quotes around a name that holds a comma."
            raise InputError("This row has more cells than the header.", remedy, table.place(row))
        if columns.is_canvas_filler(row):
            continue
        student = columns.student(row)
        if not student.id:
            raise InputError("This row has no id.", "Fill one in, or delete the row.", table.place(row))
        entries.append(_Entry(student, row))
    return entries


def _from_list(table: Table) -> list[_Entry]:
    """Without a header, the id is the one column that always holds digits or an address, or else the whole line."""
    rows = table.rows
    if _may_start_with_header(rows):
        remedy = "If it is a header, call the columns ID and Name; if it is a student, add that header above it."
        raise InputError("The first row could be a header or a student.", remedy, table.place(rows[0]))
    id_column = _id_column(rows)
    entries = []
    for row in rows:
        name = ", ".join(cell for column, cell in enumerate(row.cells) if cell and column != id_column)
        student = Student(row.cell(id_column) or name, name)
        entries.append(_Entry(student, row))
    return entries


def _may_start_with_header(rows: list[Row]) -> bool:
    """Whether every row has an id but the first, which has nothing like one."""
    if len(rows) <= 2:
        return False
    first, *others = rows
    return _id_column(others) is not None and not re.search(r"[\d@]", "".join(first.cells))


def _id_column(rows: list[Row]) -> int | None:
    width = max((len(row.cells) for row in rows), default=0)
    for column in range(width):
        if all(_ID_LIKE.fullmatch(row.cell(column)) for row in rows):
            return column
    return None


def _column_named(name: str, table: Table, header: Row | None) -> int:
    header = header or Row(1, ())
    headings = [heading(cell) for cell in header.cells]
    if heading(name) not in headings:
        remedy = suggest(name, header.cells, "columns")
        raise InputError(f"The roster has no column '{name}'.", remedy, Place(table.file, header.line))
    return headings.index(heading(name))


def _grouped(table: Table, entries: list[_Entry], column: int) -> list[Student]:
    members: dict[str, list[str]] = {}
    spellings: dict[str, str] = {}
    for student, row in sorted(entries, key=lambda entry: entry.student.id):
        typed = row.cell(column)
        if not typed:
            raise InputError(f"{student.label} is in no group.", "Fill the cell in.", table.place(row))
        group = spellings.setdefault(typed.casefold(), typed)
        members.setdefault(group, []).append(student.name or student.id)
    return [Student(group, "; ".join(names)) for group, names in sorted(members.items())]
