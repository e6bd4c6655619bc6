"""The numbers of a data table, for fitting."""

import re
from dataclasses import dataclass
from pathlib import Path

from report_builder.core.errors import InputError, Place
from report_builder.project import table_numbers
from report_builder.project.dates import TimeFormat, read_moments
from report_builder.project.elapsed import Elapsed, converted, elapsed, time_unit, unit_in_heading
from report_builder.project.stamps import Cell, are_dates_in_digits, is_stamp
from report_builder.project.table_layout import Layout, find_layout
from report_builder.project.tables import Table, read_table

# How a heading or a row of units may say what the column holds.
_FORMAT_HINTS: dict[TimeFormat, str] = {
    "day_first": r"\b(dd?|tt|jj)[-./]mm?[-./](yy|jj|aa)",
    "month_first": r"\bmm?[-./]dd?[-./]yy",
    "year_first": r"\byy[-./]mm[-./]dd",
    "minutes_seconds": r"(?<!:)\b(mm?|min):(ss?|sec)\b",
}
# 3/28, 28.03. and 28 March, which are better refused as dates than as numbers.
_PART_OF_A_DATE = re.compile(r"\d[/:]\d|\d-\d|\d\.\d+\.$|^\d\d?[ .-]+[^\W\d]{3}")


@dataclass(frozen=True)
class Observations:
    """Rows in order of time. None marks an empty cell."""

    times: tuple[float, ...]
    columns: dict[str, tuple[float | None, ...]]
    # Of the time column, and then of each of `columns`. Either is empty where the table has none.
    headings: list[str]
    units: list[str]
    # How the times were counted, and the cells that they came from, unless they are the table's own numbers.
    counting: Elapsed | None
    stamps: tuple[str, ...]
    # A number whose comma was taken to group thousands, though nothing in its column proves it.
    doubtful: str


def read_observations(
    path: Path,
    time: str,
    columns: dict[str, str],
    positive: bool,
    *,
    unit: str = "",
    time_format: TimeFormat | None = None,
    decimal_mark: str = "",
) -> Observations:
    """`time` and the values of `columns` are headings or positions, and `unit` is the model's unit of time.

    With `positive`, data at or below zero is refused.
    """
    table = read_table(path, split_on_spaces=True)
    layout = find_layout(table, [time, *columns.values()])
    _require_computed(table, layout)
    texts = [[row.cell(index) for row in layout.rows] for index in layout.indices]
    when = [Cell(text, table.place(row)) for text, row in zip(texts[0], layout.rows, strict=True)]
    _require_times(when, layout.headings[0] or "time")
    is_dated = time_format != "number" and _are_moments(texts[0], layout)
    numeric = texts[1:] if is_dated else texts
    mark = decimal_mark or table_numbers.decimal_mark(table, numeric)

    if is_dated:
        moments = read_moments(when, time_format or _hinted_format(layout))
        counting: Elapsed | None = elapsed(moments, unit, when[0].place)
        given = []
    else:
        given = [_time(cell, mark) for cell in when]
        counting = _in_model_unit(given, layout, unit)
    times = counting.times if counting else given
    values = _values(table, layout, mark, positive)

    order = sorted(range(len(times)), key=times.__getitem__)
    return Observations(
        times=tuple(times[row] for row in order),
        columns={name: tuple(values[row][index] for row in order) for index, name in enumerate(columns)},
        headings=layout.headings,
        units=layout.units,
        counting=counting,
        stamps=tuple(texts[0][row] for row in order) if counting else (),
        doubtful=table_numbers.doubtful_commas(numeric) if mark == "." and not decimal_mark else "",
    )


def _require_computed(table: Table, layout: Layout) -> None:
    for formula in table.uncomputed:
        if formula.line > layout.header_line and formula.column in layout.indices:
            cause = f"Cell {formula.address} holds a formula, but the workbook was saved without its value."
            remedy = "Open the workbook in Excel or LibreOffice and save it again, or type the number into the cell."
            raise InputError(cause, remedy, Place(table.file, formula.line))


def _require_times(cells: list[Cell], heading: str) -> None:
    for text, place in cells:
        if table_numbers.is_missing(text):
            raise InputError(f"This row has no {heading}.", "Fill the cell in, or delete the row.", place)
        table_numbers.refuse_formula_error(text, place)


def _are_moments(texts: list[str], layout: Layout) -> bool:
    """Whether the time column holds dates or clock times. Most of it decides, so that a slip is blamed on its row."""
    if texts and are_dates_in_digits(texts, f"{layout.headings[0]} {layout.units[0]}"):
        return True
    return 2 * sum(map(_is_no_number_but_a_moment, texts)) > len(texts)


def _is_no_number_but_a_moment(text: str) -> bool:
    # 3.2021 is a number, and so is 1.120.000.
    if table_numbers.looks_numeric(text) and text.count(".") < 2:
        return False
    return is_stamp(text) or bool(_PART_OF_A_DATE.search(text))


def _hinted_format(layout: Layout) -> TimeFormat | None:
    words = f"{layout.headings[0]} {layout.units[0]}".lower()
    hinted = next((name for name, hint in _FORMAT_HINTS.items() if re.search(hint, words)), None)
    is_short = (time_unit(layout.units[0]) or unit_in_heading(layout.headings[0])) in ("minutes", "seconds")
    return hinted or ("minutes_seconds" if is_short else None)


def _time(cell: Cell, mark: str) -> float:
    value = table_numbers.number(cell.text, mark, cell.place)
    assert value is not None
    return value


def _in_model_unit(times: list[float], layout: Layout, model_unit: str) -> Elapsed | None:
    """None unless the table and the model name two different units of time. A row of units outranks the heading."""
    given = time_unit(layout.units[0]) if layout.units[0] else unit_in_heading(layout.headings[0])
    wanted = time_unit(model_unit)
    return converted(times, given, wanted) if given and wanted and given != wanted else None


def _values(table: Table, layout: Layout, mark: str, positive: bool) -> list[list[float | None]]:
    return [
        [_value(row.cell(index), mark, positive, table.place(row)) for index in layout.indices[1:]]
        for row in layout.rows
    ]


def _value(text: str, mark: str, positive: bool, place: Place) -> float | None:
    value = table_numbers.number(text, mark, place)
    if positive and value is not None and value <= 0:
        raise InputError("The log loss needs positive data.", "Use loss: raw, or empty this cell.", place)
    return value
