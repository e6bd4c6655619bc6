"""Brightspace puts # before each id, so that its rows look like remarks to the reader of tables."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from report_builder.classroom.rosters.columns import Columns
from report_builder.core import limits
from report_builder.core.text import decode, plain_spaces
from report_builder.project.files import read_bytes
from report_builder.project.tables import Row, Table

# A space or a second # after the first still makes a remark.
_MARKED_ID = re.compile(r'\s*"?#[^\s#]')


def with_marked_rows(table: Table, path: Path, columns: Columns) -> Table:
    """In any other roster, a # before a row is how the instructor takes a student out."""
    if not (columns.is_brightspace and table.delimiter):
        return table
    lines = plain_spaces(decode(read_bytes(path, limits.DATA_BYTES), table.file)).split("\n")
    rows = {row.line: row for row in table.rows}
    for number, line in enumerate(lines, 1):
        if number > columns.header.line and _MARKED_ID.match(line):
            rows.setdefault(number, Row(number, _cells(line, table.delimiter)))
    return replace(table, rows=[rows[number] for number in sorted(rows)])


def _cells(line: str, delimiter: str) -> tuple[str, ...]:
    # No cell of a roster is as long as the csv module's limit, past which it would raise.
    reader = csv.reader([line.strip(" ")[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True)
    return tuple(" ".join(cell.split()) for cell in next(reader))
