"""The ids that the first release took from a roster. Records hold them, so this rule must never change."""

from report_builder.classroom.rosters.columns import HEADER_WITHIN_ROWS
from report_builder.classroom.rosters.plain_list import id_like_column
from report_builder.project.tables import Row, Table, heading

_IDS = (
    "sis user id", "id number", "student id", "studentid", "student number", "student no", "user id", "sis login id",
    "id", "username", "login", "netid", "email address", "email", "e mail",
)  # fmt: skip
_NAMES = ("student", "name", "student name", "full name", "names", "students", "members")
_FIRST_NAMES = ("first name", "firstname", "given name", "first")
_LAST_NAMES = ("last name", "lastname", "surname", "family name", "last")
_GROUPS = ("group", "team", "group name", "group id")
_HEADINGS = {*_IDS, *_NAMES, *_FIRST_NAMES, *_LAST_NAMES, *_GROUPS}
_DOUBTFUL = ({"student"}, {"first"}, {"last"})

# What joins the cells of a row that became an id as a whole.
SEPARATOR = ", "


def first_rule_ids(table: Table) -> dict[int, str]:
    """By line. Under a header that it did not know, every row was a student, the header too."""
    header = max(table.rows[:HEADER_WITHIN_ROWS], key=_count_headings, default=None)
    if not (header and _count_headings(header)):
        column = id_like_column(table.rows)
        return {row.line: row.cell(column) or whole_row(row) for row in table.rows}
    headings = [heading(cell) for cell in header.cells]
    return {row.line: _id(row, headings) for row in table.rows if row.line > header.line}


def whole_row(row: Row) -> str:
    return SEPARATOR.join(filter(None, row.cells))


def _count_headings(row: Row) -> int:
    cells = {heading(cell) for cell in row.cells if cell}
    found = cells & _HEADINGS
    return 0 if found in _DOUBTFUL and len(cells) > 1 else len(found)


def _id(row: Row, headings: list[str]) -> str:
    cells = Row(row.line, (whole_row(row),)) if len(headings) == 1 else row

    def under(candidates: tuple[str, ...]) -> str:
        columns = [headings.index(candidate) for candidate in candidates if candidate in headings]
        return next(filter(None, map(cells.cell, columns)), "")

    if set(_IDS) & set(headings):
        return under(_IDS).removeprefix("'")
    name = under(_NAMES) or f"{under(_FIRST_NAMES)} {under(_LAST_NAMES)}".strip()
    return under(_GROUPS) if "members" in headings or not name else name
