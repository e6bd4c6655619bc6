"""Where a data table has its header, its units and its rows, and which columns a task means."""

import re
from dataclasses import dataclass

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.stamps import is_stamp
from report_builder.project.table_numbers import is_missing, looks_numeric
from report_builder.project.tables import FORMULA_ERROR, Row, Table, heading

# Titles and remarks may stand above the header; it is looked for in this many rows.
_HEADER_ROWS = 50
_POSITION = re.compile(r"[1-9][0-9]{0,3}")
_SUMMARY = re.compile(
    r"((grand |sub ?)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|std?\.? ?dev|sd"
    r"|summe|gesamt|mittelwert|somme|moyenne|suma|promedio|totale)\b\W*(\(.*\))?"
)
# Units such as 1/s, 1000s and 10^6 cells begin with a figure, as a mistyped number does.
_MISTYPED_NUMBER = re.compile(r"(?!1 ?/|10+s\b|10[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻])[-+<>~$]?\d")


@dataclass(frozen=True)
class Layout:
    """Each of the first three lists has an item for each column that was asked for, the time first."""

    indices: list[int]
    headings: list[str]
    units: list[str]
    rows: list[Row]
    # Zero for a table without a header.
    header_line: int


def find_layout(table: Table, wanted: list[str]) -> Layout:
    """Each of `wanted` is a heading or, failing that, a position from 1."""
    if not table.rows:
        raise InputError("The table is empty.", "Add a header and rows of numbers.", Place(table.file))
    by_position = all(map(_POSITION.fullmatch, wanted))
    header = _header_above_numbers(table, wanted) if by_position else _named_header(table.rows, wanted)
    top = header or max(table.rows, key=lambda row: len(row.cells))
    indices = [_column_index(table, top, typed, is_header=header is not None) for typed in wanted]
    rows = _filled_rows(table, header, indices)
    units = [""] * len(indices)
    if header and rows and _holds_units(rows[0], indices):
        units_row = rows[0]
        units = [_unit(units_row.cell(index)) for index in indices]
        rows = [row for row in rows if row.cells != units_row.cells]
    for row in rows:
        _require_observation(table, row, len(top.cells), indices[0])
    headings = [_heading_of(header, index, typed) for index, typed in zip(indices, wanted, strict=True)]
    return Layout(indices, headings, units, rows, header.line if header else 0)


def _named_header(rows: list[Row], wanted: list[str]) -> Row:
    """The row that holds most of the `wanted` headings, and among equals the widest."""
    names = {heading(name) for name in wanted}

    def likeness(row: Row) -> tuple[int, int, int]:
        found = names.intersection(map(heading, row.cells))
        # Any row of data may hold a 2.
        words = [name for name in found if not _POSITION.fullmatch(name)]
        return len(words), len(found), len(row.cells)

    return max(rows[:_HEADER_ROWS], key=likeness)


def _header_above_numbers(table: Table, wanted: list[str]) -> Row | None:
    """For columns that are all given as numbers. The table may have no header, or one made of those very numbers."""
    above = []
    for row in table.rows[:_HEADER_ROWS]:
        if set(wanted) <= set(row.cells):
            return row
        if _is_value(row.cell(int(wanted[0]) - 1)):
            break
        above.append(row)
    return max(above, key=lambda row: sum(map(bool, row.cells)), default=None)


def _is_value(cell: str) -> bool:
    return looks_numeric(cell) or is_stamp(cell)


def _column_index(table: Table, top: Row, typed: str, is_header: bool) -> int:
    """An exact match wins, so that columns headed n and N can be told apart."""
    cells = top.cells if is_header else ()
    exact = [index for index, cell in enumerate(cells) if cell == typed]
    loose = [index for index, cell in enumerate(cells) if heading(cell) == heading(typed)]
    found = exact or loose
    place = table.place(top)
    if len(found) > 1:
        raise InputError(f"Two columns are headed '{typed}'.", "Rename one of them, or give its position.", place)
    if found:
        return found[0]
    if _POSITION.fullmatch(typed):
        if int(typed) > len(top.cells):
            raise InputError(f"There is no column {typed}.", f"Give a heading, or 1 to {len(top.cells)}.", place)
        return int(typed) - 1
    if all(map(_is_value, top.cells)):
        remedy = "Add a row of headings, or give every column by its position, as in time: 1."
        raise InputError(f"No column is headed '{typed}': the table has no header.", remedy, place)
    raise InputError(f"No column is headed '{typed}'.", suggest(typed, top.cells, "columns"), place)


def _heading_of(header: Row | None, index: int, typed: str) -> str:
    """As the author typed it, unless that was a position."""
    if not _POSITION.fullmatch(typed):
        return typed
    return header.cell(index) if header else ""


def _filled_rows(table: Table, header: Row | None, indices: list[int]) -> list[Row]:
    """The rows below the header, without its repeats and without rows that are empty in the columns used."""
    below = [row for row in table.rows if not header or (row.line > header.line and row.cells != header.cells)]
    return [row for row in below if any(map(row.cell, indices))]


def _holds_units(row: Row, indices: list[int]) -> bool:
    """A dash stands for no unit."""
    cells = [row.cell(index) for index in indices if not is_missing(row.cell(index))]
    spoilt = any(_MISTYPED_NUMBER.match(cell) or FORMULA_ERROR.match(cell) for cell in cells)
    return not spoilt and not any(map(_is_value, cells))


def _unit(cell: str) -> str:
    if is_missing(cell):
        return ""
    return cell[1:-1] if cell[0] + cell[-1] in ("()", "[]") else cell


def _require_observation(table: Table, row: Row, width: int, time_index: int) -> None:
    place = table.place(row)
    if any(row.cells[width:]):
        remedy = 'If commas mark decimals, separate the columns with semicolons. Put quotes around "1,120" or a date.'
        raise InputError("This row has more cells than the header.", remedy, place)
    label = next((cell for cell in row.cells if _SUMMARY.fullmatch(cell.lower())), None)
    if label and not _is_value(row.cell(time_index)):
        remedy = "Delete the row, or put # at its start."
        raise InputError(f"The row '{label}' sums up the others, and is no observation.", remedy, place)
