"""The numbers in the cells of a table, whichever marks they use for decimals and thousands."""

import math
import re
from itertools import pairwise

from report_builder.core.errors import InputError, Place
from report_builder.project.tables import FORMULA_ERROR, Table

_MISSING = {"", "na", "n/a", "nan", "#n/a", "-", "–", "—", "null", "none"}
_MARKS = ".,"
# The space of 12 345, or the apostrophe of the Swiss 12'345.
_THOUSANDS_GAP = re.compile(r"(?<=\d)[ '’](?=\d{3}\b)")
_EITHER_MARK = re.compile(r"[-+]?\d+[.,]\d{3}")
_PLAIN_DECIMAL_COMMA = re.compile(r"[-+]?(\d+,(\d\d?|\d{4,})|0,\d+)")
_UNGROUPED = re.compile(r"[-+]?\d{4,}")
_NUMERIC = re.compile(r"'?[-−+]?[.,]?\d[\d.,'’ ]*([eE][-−+]?\d+)?")


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def looks_numeric(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell))


def decimal_mark(table: Table, columns: list[list[str]]) -> str:
    """The mark that the cells show to be the decimal one, or '' if it stays in doubt."""
    cells = [cell for column in columns for cell in column]
    for mark in _MARKS:
        ends_in_fraction = re.compile(rf"[{mark}]\d+([eE].*)?$")
        grouped = re.compile(_thousands(mark))
        if any(ends_in_fraction.search(cell) and not grouped.fullmatch(cell) for cell in cells):
            return mark
    # Spreadsheets separate columns with semicolons where the comma marks decimals.
    if table.delimiter == ";":
        return ""
    with_commas = [column for column in columns if any("," in cell for cell in column)]
    return "." if all(_commas_group(table, column) for column in with_commas) else ""


def doubtful_commas(columns: list[list[str]]) -> str:
    """A cell such as 1,120, from a column in which every number could as well have a decimal comma."""
    for column in columns:
        filled = [cell for cell in column if not is_missing(cell)]
        if filled and all("," in cell and _EITHER_MARK.fullmatch(cell) for cell in filled):
            return filled[0]
    return ""


def _commas_group(table: Table, column: list[str]) -> bool:
    """Whether 1,120 is 1120, as it is after 900 but not after 1."""
    if any(_PLAIN_DECIMAL_COMMA.fullmatch(cell) for row in table.rows for cell in row.cells):
        return False
    if any(cell.count(",") > 1 for cell in column):
        return True
    if any(map(_UNGROUPED.fullmatch, column)):
        return False
    as_thousands = _roughness([_value(cell.replace(",", ""), ".") for cell in column])
    as_decimals = _roughness([_value(cell, ",") for cell in column])
    if math.isclose(as_thousands, as_decimals):
        return table.delimiter == ","
    return as_thousands < as_decimals


def _roughness(values: list[float]) -> float:
    """The sum of the leaps from row to row, in orders of magnitude."""
    sizes = [math.log10(abs(value)) for value in values if value and math.isfinite(value)]
    return math.fsum(abs(second - first) for first, second in pairwise(sizes))


def _thousands(mark: str) -> str:
    """The pattern of a whole number whose digits `mark` groups in threes."""
    return rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+"


def number(typed: str, mark: str, place: Place) -> float | None:
    """None for a missing value."""
    if is_missing(typed):
        return None
    refuse_formula_error(typed, place)
    # A leading apostrophe is how a spreadsheet keeps a number as text.
    text = typed.replace("−", "-").removeprefix("'")
    text = _THOUSANDS_GAP.sub("", text)
    if not mark and _EITHER_MARK.fullmatch(text):
        remedy = "Add decimal_mark: point or decimal_mark: comma to the task, or remove the thousands separators."
        raise InputError(f"In '{typed}' the mark could be for decimals or for thousands.", remedy, place)

    value = _value(_ungrouped(text, mark), mark or ".")
    if not math.isfinite(value):
        raise InputError(f"'{typed}' is not a number.", _remedy(typed), place)
    return value


def refuse_formula_error(typed: str, place: Place) -> None:
    if FORMULA_ERROR.fullmatch(typed):
        remedy = "Mend the formula in the spreadsheet and save again, or empty the cell if there is no value."
        raise InputError(f"'{typed}' is a spreadsheet's mark for a formula that failed.", remedy, place)
    if set(typed) == {"#"}:
        remedy = "Widen the column in the spreadsheet, and copy or save it again."
        raise InputError(f"'{typed}' is how a spreadsheet shows a value that does not fit.", remedy, place)


def _remedy(typed: str) -> str:
    if looks_numeric(typed):
        return "Use one decimal mark throughout."
    if re.search(r"\d", typed):
        return "Keep only the number in the cell. A unit can go in the heading, or in a row just below it."
    return "Leave a missing value empty, and start a remark with #."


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
