"""The people of a table whose header we know, or whose id column the user has named."""

from report_builder.classroom.rosters import vocabulary
from report_builder.classroom.rosters.columns import HEADER_WITHIN_ROWS, Columns
from report_builder.classroom.rosters.listing import Entry, Listing, UnknownColumns
from report_builder.classroom.rosters.plain_list import NAME_THE_COLUMN, starts_with_header
from report_builder.classroom.rosters.skipping import is_filler, reason_to_skip
from report_builder.classroom.rosters.vocabulary import plain
from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.tables import Row, Table

# An address and one more column, such as a group's name, leave nothing to mistake.
_NARROW = 2


def header_for(id_column: str, table: Table) -> Row:
    """The header of a table in which we know no heading. It is blank if the table has none."""
    for row in table.rows[:HEADER_WITHIN_ROWS]:
        if not id_column.isdecimal() and plain(id_column) in map(plain, filter(None, row.cells)):
            return row
    if table.rows and (starts_with_header(table.rows) or not id_column.isdecimal()):
        return table.rows[0]
    width = max((len(row.cells) for row in table.rows), default=0)
    return Row(0, ("",) * width)


def column_named(name: str, table: Table, columns: Columns) -> int:
    """By its heading, or else by its number from 1."""
    if name in columns.header.cells:
        return columns.header.cells.index(name)
    if plain(name) and plain(name) in columns.headings:
        return columns.headings.index(plain(name))
    if name in [str(number) for number in range(1, len(columns.headings) + 1)]:
        return int(name) - 1
    remedy = suggest(name, filter(None, columns.header.cells), "headings")
    if name.isdecimal():
        remedy = f"Its columns are numbered from 1 to {len(columns.headings)}."
    raise InputError(f"The roster has no column '{name}'.", remedy, Place(table.file, columns.header.line or None))


def read_headed(table: Table, columns: Columns, id_column: str | None) -> Listing:
    if id_column:
        id_columns = [column_named(id_column, table, columns)]
    else:
        _require_more_than_addresses(table, columns)
        id_columns = columns.ids

    listing = Listing()
    for row in _rows_below(table, columns.header):
        if is_filler(row, columns):
            continue
        entry = _entry(row, columns, id_columns)
        if reason := reason_to_skip(row, columns):
            listing.skipped.append((entry, reason))
        elif entry.id:
            listing.entries.append(entry)
        else:
            raise InputError("This row has no id.", "Fill one in, or delete the row.", table.place(row))
    return listing


def _require_more_than_addresses(table: Table, columns: Columns) -> None:
    """'Email' is the same word in many languages, and says nothing of the other columns."""
    only_addresses = bool(columns.ids) and columns.ids == columns.find(vocabulary.ADDRESSES)
    if only_addresses and not columns.names and len(list(filter(None, columns.headings))) > _NARROW:
        cause = "No heading here is known to hold a name or an id, apart from the e-mail address."
        raise UnknownColumns(cause, NAME_THE_COLUMN, table.place(columns.header))


def _rows_below(table: Table, header: Row) -> list[Row]:
    width = len(header.cells)
    rows = []
    for row in table.rows:
        if row.line <= header.line or row.cells == header.cells:
            continue
        if width == 1:
            # Under a single heading, a comma can only be part of the name.
            row = Row(row.line, (", ".join(filter(None, row.cells)),))
        elif any(row.cells[width:]):
            remedy = "Put quotes around a name that holds a comma."
            raise InputError("This row has more cells than the header.", remedy, table.place(row))
        rows.append(row)
    return rows


def _entry(row: Row, columns: Columns, id_columns: list[int]) -> Entry:
    name = columns.name(row)
    known_ids = {column: columns.id_in(row, column) for column in columns.ids}
    if id_columns:
        column = next((column for column in id_columns if columns.id_in(row, column)), id_columns[0])
        return Entry(row, columns.id_in(row, column), name, columns.title(column), known_ids)
    if "members" in columns.headings or not name:
        return Entry(row, columns.cell(row, vocabulary.GROUPS), name, "the names of the groups")
    return Entry(row, name, name, " and ".join(map(columns.title, columns.names)))
