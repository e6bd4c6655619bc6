"""The people of a list without a header. It is read only if it can hold nothing but names and ids."""

import re

from report_builder.classroom.rosters.listing import Entry, Listing, UnknownColumns
from report_builder.project.tables import Row, Table

NAME_THE_COLUMN = (
    "Say which column holds the ids with --id-column HEADING or --id-column NUMBER, "
    "or give the table a header with the headings ID and Name."
)

_ID_LIKE = re.compile(r"\S*[\d@]\S*")
_EMAIL = re.compile(r"\S+@\S+")
_SCORE = re.compile(r"\d+[.,]\d{1,2}%?|\d+%|\d{1,3}/\d{1,3}")
_GRADE = re.compile(r"[A-F][+-]?|(?i:pass|fail)(?i:ed)?")
# A family name and a given name.
_MOST_NAME_COLUMNS = 2


def read_list(table: Table) -> Listing:
    """The id is the first column that always holds digits or an address, or else the whole line."""
    rows = table.rows
    column = id_like_column(rows)
    names = _name_columns(rows, column)
    if _may_hold_more(rows, column, names):
        cause = "No heading of this table is known, so a grade or an address could be taken for a name or an id."
        raise UnknownColumns(cause, NAME_THE_COLUMN, table.place(rows[0]))
    if _may_start_with_header(rows):
        remedy = "If it is a header, call the columns ID and Name; if it is a student, add that header above it."
        raise UnknownColumns("The first row could be a header or a student.", remedy, table.place(rows[0]))

    source = "the whole line" if column is None else f"column {column + 1}"
    entries = []
    for row in rows:
        name = ", ".join(filter(None, map(row.cell, names)))
        entries.append(Entry(row, row.cell(column) or name, name, source))
    return Listing(entries)


def id_like_column(rows: list[Row]) -> int | None:
    return next(iter(_id_like_columns(rows)), None)


def starts_with_header(rows: list[Row]) -> bool:
    """Whether some column holds digits or an address in every row but the first."""
    first, *others = rows
    filled = [column for column in _id_like_columns(others) if first.cell(column)]
    return any(not _ID_LIKE.fullmatch(first.cell(column)) for column in filled)


def _id_like_columns(rows: list[Row]) -> list[int]:
    return [column for column in _filled_columns(rows) if all(_ID_LIKE.fullmatch(row.cell(column)) for row in rows)]


def _filled_columns(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})


def _cells(rows: list[Row], column: int) -> list[str]:
    return [row.cell(column) for row in rows if row.cell(column)]


def _name_columns(rows: list[Row], id_column: int | None) -> list[int]:
    others = [column for column in _filled_columns(rows) if column != id_column]
    if id_column is None:
        return others
    return [column for column in others if not all(map(_EMAIL.fullmatch, _cells(rows, column)))]


def _may_hold_more(rows: list[Row], id_column: int | None, names: list[int]) -> bool:
    if len(_filled_columns(rows)) <= 1:
        return False
    if len(names) > _MOST_NAME_COLUMNS:
        return True
    if id_column is not None and any(map(_SCORE.fullmatch, _cells(rows, id_column))):
        return True
    # The first part of a name may be a label such as "Student 01". Digits in a second could be a house or a mark.
    second_parts = [cell for column in names[1:] for cell in _cells(rows, column)]
    if any(re.search(r"\d", cell) for cell in second_parts):
        return True
    return not all(_could_be_names(_cells(rows, column)) for column in names)


def _could_be_names(cells: list[str]) -> bool:
    if all(map(_GRADE.fullmatch, cells)):
        return False
    return not any("@" in cell or cell[0].isdigit() for cell in cells)


def _may_start_with_header(rows: list[Row]) -> bool:
    """Whether every row has an id but the first, which has nothing like one."""
    if len(rows) <= 2:
        return False
    first, *others = rows
    return id_like_column(others) is not None and not re.search(r"[\d@]", "".join(first.cells))
