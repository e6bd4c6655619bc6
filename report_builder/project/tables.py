"""CSV, text and xlsx tables, as spreadsheets and people write them."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from report_builder.core import guards, limits
from report_builder.core.errors import InputError, Place
from report_builder.core.text import FORBIDDEN, decode, plain_spaces
from report_builder.project.files import read_bytes, shown


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows that are neither empty nor comments. The delimiter is empty for a workbook."""

    file: str
    rows: list[Row]
    delimiter: str

    def place(self, row: Row) -> Place:
        return Place(self.file, row.line, (self.delimiter or " | ").join(row.cells)[:200])


def heading(text: str) -> str:
    """A column heading without its case, spacing or quotes."""
    return re.sub(r"[\s_“”\"'‘’#-]+", " ", text).strip().casefold()


def read_table(path: Path, split_on_spaces: bool = False) -> Table:
    data, file = read_bytes(path, limits.DATA_BYTES), shown(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old .xls workbook, or one with a password.", "Save it as .xlsx or CSV.", Place(file)
        )
    if data.startswith(b"PK\x03\x04"):
        rows, delimiter = _workbook_rows(data, file), ""
    else:
        rows, delimiter = _text_rows(plain_spaces(decode(data, file)), file, split_on_spaces)
    return Table(file, [row for row in rows if any(row.cells)], delimiter)


def _too_large(file: str) -> InputError:
    cause = f"The table is past the limit of {limits.TABLE_ROWS:,} rows or {limits.TABLE_COLUMNS:,} columns."
    return InputError(cause, "Keep only the part that is needed.", Place(file))


def _text_rows(text: str, file: str, split_on_spaces: bool) -> tuple[list[Row], str]:
    lines = text.split("\n")
    if len(lines) > limits.TABLE_ROWS:
        raise _too_large(file)
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])
    lines = ["" if re.match(r'\s*"?(#(?![,;\t])|%|//|sep=)', line) else line for line in lines]
    delimiter = declared[1] if declared else _delimiter([line for line in lines if line.strip()][:200], split_on_spaces)
    reader = csv.reader((line.strip(" ") + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, first_line = [], 1
    try:
        for cells in reader:
            if len(cells) > limits.TABLE_COLUMNS:
                raise _too_large(file)
            if any(cell.count("\n") > 1 and delimiter in cell for cell in cells):
                raise csv.Error
            rows.append(Row(first_line, tuple(map(_clean, cells))))
            first_line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "A quotation mark opens here and is not closed.", "Close it.", Place(file, first_line)
        ) from None
    return rows, delimiter


def _clean(cell: str) -> str:
    cell = " ".join(cell.split())
    return re.sub(r'^(?:="(.*)"|“([^“”]*)”)$', lambda match: match[1] or match[2] or "", cell)


def _delimiter(lines: list[str], split_on_spaces: bool) -> str:
    """The first delimiter that most lines hold. The comma, which may be a decimal mark, is the last resort."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            return delimiter
    if split_on_spaces and 2 * sum(bool(re.search(r"^[^,]*\d +[-.\d]", line)) for line in lines) >= len(lines):
        return " "
    return max(",\t;|", key=lambda delimiter: sum(delimiter in line for line in lines))


def _workbook_rows(data: bytes, file: str) -> list[Row]:
    import openpyxl

    rows: list[Row] = []

    def read() -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
                raise _too_large(file)
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            if sheet.sheet_state != "visible" or any(any(row.cells) for row in rows):
                continue
            sheet.reset_dimensions()
            for line, cells in enumerate(sheet.iter_rows(), 1):
                if line > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
                    raise _too_large(file)
                rows.append(Row(line, tuple(map(_cell_text, cells))))

    try:
        with warnings.catch_warnings(action="ignore"):
            guards.within(limits.SYMBOLIC_SECONDS, read)
    except InputError:
        raise
    except TimeoutError:
        raise _too_large(file) from None
    except Exception as error:  # openpyxl raises a dozen kinds for a damaged file
        raise InputError("This is not a readable .xlsx workbook.", "Save it as .xlsx or CSV.", Place(file)) from error
    return rows


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool) and float(value).is_integer():
        # A format such as 000000 is how a workbook keeps the leading zeros of an id.
        return str(int(value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)
    return "" if value is None else _clean(FORBIDDEN.sub(" ", plain_spaces(str(value))))
