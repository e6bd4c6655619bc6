"""CSV, text and xlsx tables, as spreadsheets and people write them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from report_builder.core import guards, limits
from report_builder.core.errors import QUOTED_CHARACTERS, InputError, Place
from report_builder.core.text import FORBIDDEN, decode, plain_spaces
from report_builder.project.files import read_bytes, shown

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

# The first bytes of the two formats of a workbook. An encrypted .xlsx is wrapped in the older one.
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ZIP_SIGNATURE = b"PK\x03\x04"
_SAVE_AGAIN = "Save it as .xlsx or CSV."
# By its first year, each of the two calendars of workbooks.
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}

# How many lines are examined to choose the delimiter.
_SAMPLE_LINES = 200
# Excel's own way to name the delimiter, in the first line.
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\s*')
# A # just before a delimiter heads a column of numbers, and is no remark.
_REMARK = re.compile(r'\s*"?(#(?![,;\t])|%|//|```|sep=)')
# What Excel, in its commoner languages, and Google Sheets put in a cell whose formula has failed.
FORMULA_ERROR = re.compile(
    r"#(DIV/0!|¡DIV/0!|VALUE!|WERT!|VALEUR!|¡VALOR!|REF!|BEZUG!|NAME\?|NUM!|ZAHL!|NULL!|SPILL!|CALC!|ERROR!)"
)
# The spaces in 2021-03-28 14:30 +0100 and in Mar 28 2021 separate no columns.
_BEFORE_A_CLOCK = r" \d{1,2}(:\d\d[:.\d]*( [-+]\d\d:?\d\d\b)?| ?[AaPp][Mm])"
_AFTER_A_MONTH = r"(?<=[^\W\d]{3}) \d{1,2} \d{4}(?=,| \d+:)"
_WITHIN_A_DATE = re.compile(f"{_BEFORE_A_CLOCK}|{_AFTER_A_MONTH}")
_SPACED_NUMBERS = re.compile(r"[^,]*\d +[-.\d]")
# ="007" is how a CSV file makes Excel keep leading zeros.
_WRAPPED_CELL = re.compile(r'="(.*)"|“([^“”]*)”')


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """Empty where the row has no such column."""
        if column is None or column >= len(self.cells):
            return ""
        return self.cells[column]


@dataclass(frozen=True)
class Uncomputed:
    """A formula that a program wrote into a workbook, and no spreadsheet has worked out. Its cell reads as empty."""

    line: int
    column: int
    address: str


@dataclass(frozen=True)
class Table:
    """The rows that are neither empty nor comments. The delimiter is empty for a workbook."""

    file: str
    rows: list[Row]
    delimiter: str
    uncomputed: tuple[Uncomputed, ...] = ()

    def place(self, row: Row) -> Place:
        source = (self.delimiter or " | ").join(row.cells)
        return Place(self.file, row.line, source[:QUOTED_CHARACTERS])


def heading(text: str) -> str:
    """A column heading without its case, spacing or quotes."""
    return re.sub(r"[\s_“”\"'‘’#-]+", " ", text).strip().casefold()


def read_table(path: Path, split_on_spaces: bool = False) -> Table:
    """The format is known from the content, whatever the file is called."""
    data = read_bytes(path, limits.DATA_BYTES)
    file = shown(path)
    if data.startswith(_XLS_SIGNATURE):
        raise InputError("This is an old .xls workbook, or one with a password.", _SAVE_AGAIN, Place(file))
    if data.startswith(_ZIP_SIGNATURE):
        return _workbook_table(data, file)
    return _text_table(plain_spaces(decode(data, file)), file, split_on_spaces)


def _too_large(file: str) -> InputError:
    cause = f"The table is past the limit of {limits.TABLE_ROWS:,} rows or {limits.TABLE_COLUMNS:,} columns."
    return InputError(cause, "Keep only the part that is needed.", Place(file))


def _text_table(text: str, file: str, split_on_spaces: bool) -> Table:
    lines = text.split("\n")
    if len(lines) > limits.TABLE_ROWS:
        raise _too_large(file)
    declared = _DECLARED_DELIMITER.fullmatch(lines[0])
    # Remarks are blanked, not dropped, so that the other lines keep their numbers.
    lines = ["" if _is_remark(line) else line for line in lines]
    delimiter = declared[1] if declared else _guess_delimiter(lines, split_on_spaces)
    return Table(file, _text_rows(lines, delimiter, file), delimiter)


def _is_remark(line: str) -> bool:
    return bool(_REMARK.match(line)) and not FORMULA_ERROR.match(line.lstrip(' "'))


def _text_rows(lines: list[str], delimiter: str, file: str) -> list[Row]:
    stripped = (line.strip(" ") + "\n" for line in lines)
    reader = csv.reader(stripped, delimiter=delimiter, skipinitialspace=True)
    rows = []
    first_line = 1
    try:
        for cells in reader:
            if len(cells) > limits.TABLE_COLUMNS:
                raise _too_large(file)
            if any(_swallowed_rows(cell, delimiter) for cell in cells):
                raise _unclosed_quote(file, first_line)
            rows.append(Row(first_line, tuple(map(_clean, cells))))
            first_line = reader.line_num + 1
    except csv.Error:
        raise _unclosed_quote(file, first_line) from None
    return _filled(rows)


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    return cell.count("\n") > 1 and delimiter in cell


def _unclosed_quote(file: str, line: int) -> InputError:
    return InputError("A quotation mark opens here and is not closed.", "Close it.", Place(file, line))


def _filled(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(row.cells)]


def _clean(cell: str) -> str:
    cell = " ".join(cell.split())
    if wrapped := _WRAPPED_CELL.fullmatch(cell):
        return wrapped[1] or wrapped[2] or ""
    return cell


def _guess_delimiter(lines: list[str], split_on_spaces: bool) -> str:
    """The first delimiter that most lines hold. The comma, which may be a decimal mark, is the last resort."""
    written = [line for line in lines if line.strip()]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in written[:_SAMPLE_LINES]]
    half = len(unquoted) / 2

    def lines_with(delimiter: str) -> int:
        return sum(delimiter in line for line in unquoted)

    for delimiter in "\t;|":
        if lines_with(delimiter) > half:
            return delimiter
    undated = [_WITHIN_A_DATE.sub("", line) if "," in line else line for line in unquoted]
    spaced = [line for line in undated if _SPACED_NUMBERS.match(line)]
    if split_on_spaces and len(spaced) >= half:
        return " "
    return max(",\t;|", key=lines_with)


def _workbook_table(data: bytes, file: str) -> Table:
    """The first visible sheet that has any rows."""
    # Imported before the clock starts, and only for a project that has a workbook.
    import openpyxl

    def read() -> Table:
        if _unpacked_size(data) > limits.UNPACKED_BYTES:
            raise _too_large(file)
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            rows = _sheet_rows(sheet, file) if sheet.sheet_state == "visible" else []
            if rows:
                # openpyxl gives either the values or the formulas.
                formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
                return Table(file, rows, delimiter="", uncomputed=tuple(_uncomputed(sheet, formulas)))
        return Table(file, [], delimiter="")

    try:
        with warnings.catch_warnings(action="ignore"):
            return guards.within(limits.WORKBOOK_SECONDS, read)
    except InputError:
        raise
    except TimeoutError:
        cause = f"Reading the workbook took more than {limits.WORKBOOK_SECONDS:g} seconds."
        raise InputError(cause, "Keep only the part that is needed, or save it as CSV.", Place(file)) from None
    except Exception as error:  # openpyxl raises a dozen kinds for a damaged file
        raise InputError("This is not a readable .xlsx workbook.", _SAVE_AGAIN, Place(file)) from error


def _unpacked_size(data: bytes) -> int:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(entry.file_size for entry in archive.infolist())


def _sheet_rows(sheet: "ReadOnlyWorksheet", file: str) -> list[Row]:
    # Some programs write a wrong size into the sheet, which openpyxl would trust.
    sheet.reset_dimensions()
    rows = []
    for line, cells in enumerate(sheet.iter_rows(), 1):
        if line > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
            raise _too_large(file)
        rows.append(Row(line, tuple(map(_cell_text, cells))))
    return _filled(rows)


def _uncomputed(values: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet") -> Iterator[Uncomputed]:
    formulas.reset_dimensions()
    for saved_row, typed_row in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for saved, typed in zip(saved_row, typed_row, strict=True):
            # A formula that came out as empty text has no value either, but has the type of text.
            if typed.data_type == "f" and saved.value is None and saved.data_type == "n":
                yield Uncomputed(typed.row, typed.column - 1, typed.coordinate)


def _cell_text(cell: "ReadOnlyCell") -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime | time | timedelta):
        return _moment_text(value, cell.number_format.lower())
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if is_number and float(value).is_integer():
        digits = str(int(value))
        # A format such as 000000 is how a workbook keeps the leading zeros of an id.
        is_padded = set(cell.number_format) == {"0"}
        return digits.zfill(len(cell.number_format)) if is_padded else digits
    return _clean(FORBIDDEN.sub(" ", plain_spaces(str(value))))


def _moment_text(value: datetime | time | timedelta, number_format: str) -> str:
    """A date in ISO form, or hours, minutes and seconds. Seconds are always given, so that 01:30 has one meaning."""
    if isinstance(value, time):
        return _duration_text(datetime.combine(datetime.min, value) - datetime.min)
    if isinstance(value, timedelta):
        return _duration_text(value)
    # A column of times that was filled down past midnight holds the first days of the workbook's calendar.
    if value.year in _DAY_ZERO and not {"y", "d"} & set(number_format):
        return _duration_text(value - _DAY_ZERO[value.year])
    if value.time() == time() and "h" not in number_format:
        return value.date().isoformat()
    return f"{value.date()} {_moment_text(value.time(), number_format)}"


def _duration_text(duration: timedelta) -> str:
    minutes, seconds = divmod(duration.total_seconds(), 60)
    hours, minutes = divmod(int(minutes), 60)
    return f"{hours:02}:{minutes:02}:{seconds:06.3f}".removesuffix(".000")
