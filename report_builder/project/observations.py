"""The numbers of a data table, for fitting."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.tables import Row, Table, heading, read_table

_MISSING = {"", "na", "n/a", "nan", "#n/a", "-", "–", "—", "null", "none"}
_THOUSANDS = r"[-+]?[1-9]\d{0,2}(%s\d{3})+"


@dataclass(frozen=True)
class Observations:
    """Rows in order of time. None marks an empty cell."""

    times: tuple[float, ...]
    columns: dict[str, tuple[float | None, ...]]


def read_observations(path: Path, time: str, columns: dict[str, str], positive: bool) -> Observations:
    table = read_table(path, split_on_spaces=True)
    wanted = [time, *columns.values()]
    header, indices = _header(table, wanted)
    rows = [row for row in table.rows if row.line > header.line and row.cells != header.cells]
    rows = [row for row in rows if any(map(row.cell, indices))]
    mark = _decimal_mark(table, [row.cell(index) for row in rows for index in indices])
    records: list[tuple[float, list[float | None]]] = []
    for row in rows:
        if any(row.cells[len(header.cells) :]):
            remedy = "If commas mark decimals, separate the columns with semicolons."
            raise InputError("This row has more cells than the header.", remedy, table.place(row))
        when, *values = (_number(table, row, index, mark) for index in indices)
        if when is None:
            raise InputError(f"This row has no {time}.", "Fill the cell in, or delete the row.", table.place(row))
        if positive and any(value is not None and value <= 0 for value in values):
            raise InputError(
                "The log loss needs positive data.", "Use loss: raw, or empty this cell.", table.place(row)
            )
        records.append((when, values))
    records.sort(key=lambda record: record[0])
    return Observations(
        tuple(when for when, _ in records),
        {variable: tuple(values[index] for _, values in records) for index, variable in enumerate(columns)},
    )


def _header(table: Table, wanted: list[str]) -> tuple[Row, list[int]]:
    if not table.rows:
        raise InputError("The table is empty.", "Add a header and rows of numbers.", Place(table.file))
    names = [heading(name) for name in wanted]
    header = max(table.rows[:50], key=lambda row: (len(set(names) & set(map(heading, row.cells))), len(row.cells)))
    indices = []
    for typed, name in zip(wanted, names, strict=True):
        found = [index for index, cell in enumerate(header.cells) if cell == typed]
        found = found or [index for index, cell in enumerate(header.cells) if heading(cell) == name]
        if len(found) > 1:
            raise InputError(f"Two columns are headed '{typed}'.", "Rename one of them.", table.place(header))
        if not found:
            raise InputError(
                f"No column is headed '{typed}'.", suggest(typed, header.cells, "columns"), table.place(header)
            )
        indices += found
    return header, indices


def _decimal_mark(table: Table, cells: list[str]) -> str:
    """The mark that some cell proves to be the decimal one, or '' if none does."""
    for mark in ".,":
        if any(re.search(rf"\{mark}\d+([eE].*)?$", c) and not re.fullmatch(_THOUSANDS % f"[{mark}]", c) for c in cells):
            return mark
    return "" if table.delimiter == ";" or any("," in cell for cell in cells) else "."


def _number(table: Table, row: Row, index: int, mark: str) -> float | None:
    typed = row.cell(index)
    if typed.lower() in _MISSING:
        return None
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", typed.replace("−", "-").removeprefix("'"))
    if not mark and re.fullmatch(r"[-+]?\d+[.,]\d{3}", text):
        remedy = "Remove the thousands separators, or give one value another number of decimals."
        raise InputError(f"In '{typed}' the mark could be for decimals or for thousands.", remedy, table.place(row))
    for group in ".,".replace(mark, ""):
        if re.fullmatch(_THOUSANDS % f"[{group}]" + r"([.,]\d+)?", text):
            text = text.replace(group, "")
    pattern = rf"[-+]?(\d+[{mark or '.'}]?\d*|[{mark or '.'}]\d+)([eE][-+]?\d+)?"
    if not re.fullmatch(pattern, text) or not math.isfinite(value := float(text.replace(",", "."))):
        remedy = "Use one decimal mark throughout, leave a missing value empty, and start a remark with #."
        raise InputError(f"'{typed}' is not a number.", remedy, table.place(row))
    return value
