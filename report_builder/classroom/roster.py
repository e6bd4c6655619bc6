"""The students of a plain list, a CSV or xlsx table, or a Canvas or Moodle export."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.tables import Row, Table, heading, read_table

# In order of preference. A row whose cell is blank takes the next column that has one.
_ID_HEADINGS = (
    "sis user id", "id number", "student id", "studentid", "student number", "student no", "user id", "sis login id",
    "id", "username", "login", "netid", "email address", "email", "e mail",
)  # fmt: skip
_NAME_HEADINGS = ("student", "name", "student name", "full name", "names", "students", "members")
_FIRST, _LAST = (
    ("first name", "firstname", "given name", "first"),
    ("last name", "lastname", "surname", "family name", "last"),
)
_GROUP_HEADINGS = ("group", "team", "group name", "group id")
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    name: str

    @property
    def folder(self) -> str:
        """The id if that is a safe file name everywhere; otherwise a safe likeness, made unique by a digest."""
        if re.fullmatch(r"\w[\w.@-]{0,59}(?<!\.)", self.id) and not _WINDOWS_DEVICES.fullmatch(self.id):
            return self.id
        likeness = re.sub(r"\W+", "-", unicodedata.normalize("NFC", self.id)).strip("-")[:40] or "student"
        return f"{likeness}-{digest(self.id.encode())[:8]}"

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id


def read_roster(path: Path, group_column: str | None = None) -> list[Student]:
    table = read_table(path)
    known = {*_ID_HEADINGS, *_NAME_HEADINGS, *_FIRST, *_LAST, *_GROUP_HEADINGS}

    def evidence(row: Row) -> int:
        """How many headings a row holds. One that could as well be part of a name, beside other text, is none."""
        cells = set(map(heading, filter(None, row.cells)))
        return 0 if cells & known in ({"student"}, {"first"}, {"last"}) and len(cells) > 1 else len(cells & known)

    header = max(table.rows[:10], key=evidence, default=None)
    if header and evidence(header):
        listed = _from_columns(table, header)
    else:
        header, listed = None, _from_list(table)
    if not listed:
        raise InputError("The roster lists nobody.", "Give one student on each line.", Place(table.file))
    seen: dict[str, Row] = {}
    for student, row in listed:
        if re.fullmatch(r"\d[.,]\d+E\+\d+", student.id):
            raise InputError(
                f"A spreadsheet has rounded the id to {student.id}.", "Export the ids as text.", table.place(row)
            )
        if (other := seen.setdefault(student.id.casefold(), row)) is not row:
            cause = f"The id '{student.id}' is in two rows, on lines {other.line} and {row.line}."
            raise InputError(cause, "Delete one, or give each student an id of their own.", table.place(row))
    return _grouped(table, header, listed, group_column) if group_column else [student for student, _ in listed]


def _from_columns(table: Table, header: Row) -> list[tuple[Student, Row]]:
    headings = [heading(cell) for cell in header.cells]

    def cell(row: Row, candidates: tuple[str, ...]) -> str:
        cells = (row.cell(headings.index(candidate)) for candidate in candidates if candidate in headings)
        return next(filter(None, cells), "")

    is_canvas = "student" in headings and ("sis login id" in headings or "section" in headings)
    has_ids = bool(set(_ID_HEADINGS) & set(headings))
    listed = []
    for row in table.rows:
        if row.line <= header.line or row.cells == header.cells:
            continue
        if len(headings) == 1:
            row = Row(row.line, (", ".join(filter(None, row.cells)),))
        elif any(row.cells[len(headings) :]):
            raise InputError(
                "This row has more cells than the header.",
                "Put quotes around a name that holds a comma.",
                table.place(row),
            )
        name = cell(row, _NAME_HEADINGS) or f"{cell(row, _FIRST)} {cell(row, _LAST)}".strip()
        identifier = cell(row, _ID_HEADINGS).removeprefix("'")
        is_test_student = heading(name) in ("student, test", "test student") and not cell(row, ("sis user id",))
        if is_canvas and (heading(name) == "points possible" or is_test_student or not (name or identifier)):
            continue
        if not has_ids:
            identifier = cell(row, _GROUP_HEADINGS) if "members" in headings or not name else name
        if not identifier:
            raise InputError("This row has no id.", "Fill one in, or delete the row.", table.place(row))
        listed.append((Student(identifier, name), row))
    return listed


def _from_list(table: Table) -> list[tuple[Student, Row]]:
    """Without a header, the id is the one column that always holds digits or an address, or else the whole line."""
    rows = table.rows

    def id_columns(among: list[Row]) -> list[int]:
        columns = range(max((len(row.cells) for row in among), default=0))
        return [column for column in columns if all(re.fullmatch(r"\S*[\d@]\S*", row.cell(column)) for row in among)]

    if len(rows) > 2 and id_columns(rows[1:]) and not re.search(r"[\d@]", "".join(rows[0].cells)):
        remedy = "If it is a header, call the columns ID and Name; if it is a student, add that header above it."
        raise InputError("The first row could be a header or a student.", remedy, table.place(rows[0]))
    column = next(iter(id_columns(rows)), None)
    listed = []
    for row in rows:
        name = ", ".join(cell for index, cell in enumerate(row.cells) if cell and index != column)
        listed.append((Student(row.cell(column) or name, name), row))
    return listed


def _grouped(table: Table, header: Row | None, listed: list[tuple[Student, Row]], column: str) -> list[Student]:
    headings = [heading(cell) for cell in header.cells] if header else []
    if heading(column) not in headings:
        remedy = suggest(column, header.cells if header else [], "columns")
        raise InputError(
            f"The roster has no column '{column}'.", remedy, Place(table.file, header.line if header else 1)
        )
    members: dict[str, list[Student]] = {}
    spellings: dict[str, str] = {}
    for student, row in sorted(listed, key=lambda pair: pair[0].id):
        if not (group := row.cell(headings.index(heading(column)))):
            raise InputError(f"{student.label} is in no group.", "Fill the cell in.", table.place(row))
        members.setdefault(spellings.setdefault(group.casefold(), group), []).append(student)
    return [Student(group, "; ".join(s.name or s.id for s in students)) for group, students in sorted(members.items())]
