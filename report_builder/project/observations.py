"""The numbers of a data table, for fitting."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.tables import Row, Table, heading, read_table

_MISSING = {"", "na", "n/a", "nan", "#n/a", "-", "–", "—", "null", "none"}
# Titles and remarks may stand above the header; it is looked for in this many rows.
_HEADER_ROWS = 50
_MARKS = ".,"
# The space of 12 345, or the apostrophe of the Swiss 12'345.
_THOUSANDS_GAP = re.compile(r"(?<=\d)[ '’](?=\d{3}\b)")
_EITHER_MARK = re.compile(r"[-+]?\d+[.,]\d{3}")


@dataclass(frozen=True)
class Observations:
    """Rows in order of time. None marks an empty cell."""

    times: tuple[float, ...]
    columns: dict[str, tuple[float | None, ...]]


class _Observation(NamedTuple):
    time: float
    values: list[float | None]


def read_observations(path: Path, time: str, columns: dict[str, str], positive: bool) -> Observations:
    """`time` and the values of `columns` are headings. With `positive`, data at or below zero is refused."""
    table = read_table(path, split_on_spaces=True)
    wanted = [time, *columns.values()]
    header = _header(table, wanted)
    indices = [_column_index(table, header, typed) for typed in wanted]
    rows = _data_rows(table, header, indices)
    mark = _decimal_mark(table, [row.cell(index) for row in rows for index in indices])

    observations = []
    for row in rows:
        place = table.place(row)
        if any(row.cells[len(header.cells) :]):
            remedy = "If commas mark decimals, separate the columns with semicolons."
            raise InputError("This row has more cells than the header.", remedy, place)
        when, *values = [_number(row.cell(index), mark, place) for index in indices]
        if when is None:
            raise InputError(f"This row has no {time}.", "Fill the cell in, or delete the row.", place)
        if positive and any(value is not None and value <= 0 for value in values):
            raise InputError("The log loss needs positive data.", "Use loss: raw, or empty this cell.", place)
        observations.append(_Observation(when, values))
    return _in_columns(observations, list(columns))


def _in_columns(observations: list[_Observation], variables: list[str]) -> Observations:
    ordered = sorted(observations, key=lambda observation: observation.time)
    times = tuple(observation.time for observation in ordered)
    columns = {}
    for index, variable in enumerate(variables):
        columns[variable] = tuple(observation.values[index] for observation in ordered)
    return Observations(times, columns)


def _header(table: Table, wanted: list[str]) -> Row:
    """The row that holds most of the `wanted` headings, and among equals the widest."""
    if not table.rows:
        raise InputError("The table is empty.", "Add a header and rows of numbers.", Place(table.file))
    names = {heading(name) for name in wanted}

    def likeness(row: Row) -> tuple[int, int]:
        found = names.intersection(map(heading, row.cells))
        return len(found), len(row.cells)

    return max(table.rows[:_HEADER_ROWS], key=likeness)


def _column_index(table: Table, header: Row, typed: str) -> int:
    """An exact match wins, so that columns headed n and N can be told apart."""
    exact = [index for index, cell in enumerate(header.cells) if cell == typed]
    loose = [index for index, cell in enumerate(header.cells) if heading(cell) == heading(typed)]
    found = exact or loose
    if len(found) > 1:
        raise InputError(f"Two columns are headed '{typed}'.", "Rename one of them.", table.place(header))
    if not found:
        remedy = suggest(typed, header.cells, "columns")
        raise InputError(f"No column is headed '{typed}'.", remedy, table.place(header))
    return found[0]


def _data_rows(table: Table, header: Row, indices: list[int]) -> list[Row]:
    """The rows below the header, without its repeats and without rows that are empty in the columns used."""
    below = [row for row in table.rows if row.line > header.line and row.cells != header.cells]
    return [row for row in below if any(map(row.cell, indices))]


def _thousands(mark: str) -> str:
    """The pattern of a whole number whose digits `mark` groups in threes."""
    return rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+"


def _decimal_mark(table: Table, cells: list[str]) -> str:
    """The mark that some cell proves to be the decimal one, or '' if it stays in doubt."""
    for mark in _MARKS:
        ends_in_fraction = re.compile(rf"[{mark}]\d+([eE].*)?$")
        grouped = re.compile(_thousands(mark))
        if any(ends_in_fraction.search(cell) and not grouped.fullmatch(cell) for cell in cells):
            return mark
    # Spreadsheets separate columns with semicolons where the comma marks decimals.
    commas_possible = table.delimiter == ";" or any("," in cell for cell in cells)
    return "" if commas_possible else "."


def _number(typed: str, mark: str, place: Place) -> float | None:
    if typed.lower() in _MISSING:
        return None
    # A leading apostrophe is how a spreadsheet keeps a number as text.
    text = typed.replace("−", "-").removeprefix("'")
    text = _THOUSANDS_GAP.sub("", text)
    if not mark and _EITHER_MARK.fullmatch(text):
        remedy = "Remove the thousands separators, or give one value another number of decimals."
        raise InputError(f"In '{typed}' the mark could be for decimals or for thousands.", remedy, place)

    value = _value(_ungrouped(text, mark), mark or ".")
    if not math.isfinite(value):
        remedy = "Use one decimal mark throughout, leave a missing value empty, and start a remark with #."
        raise InputError(f"'{typed}' is not a number.", remedy, place)
    return value


def _ungrouped(text: str, decimal_mark: str) -> str:
    for separator in _MARKS:
        if separator != decimal_mark and re.fullmatch(_thousands(separator) + r"([.,]\d+)?", text):
            text = text.replace(separator, "")
    return text


def _value(text: str, mark: str) -> float:
    """NaN unless `text` is a decimal number. Python's own reading would also take 'inf' and '1_0'."""
    if re.fullmatch(rf"[-+]?(\d+[{mark}]?\d*|[{mark}]\d+)([eE][-+]?\d+)?", text):
        return float(text.replace(",", "."))
    return math.nan
