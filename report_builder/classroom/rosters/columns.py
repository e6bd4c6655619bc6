"""A roster's header, and its rows as read by that header."""

from collections.abc import Sequence

from report_builder.classroom.rosters import vocabulary
from report_builder.classroom.rosters.vocabulary import plain
from report_builder.project.tables import Row, Table

# An export may put a title and some notes above its header.
HEADER_WITHIN_ROWS = 10


def find_header(table: Table) -> Row | None:
    likeliest = max(table.rows[:HEADER_WITHIN_ROWS], key=_count_headings, default=None)
    if likeliest and _count_headings(likeliest):
        return likeliest
    return None


def _count_headings(row: Row) -> int:
    """A lone doubtful heading beside other text counts as none."""
    cells = {plain(cell) for cell in row.cells if cell}
    found = cells & vocabulary.HEADINGS
    if len(found) == 1 and found <= vocabulary.DOUBTFUL_HEADINGS and len(cells) > 1:
        return 0
    return len(found)


class Columns:
    def __init__(self, header: Row) -> None:
        self.header = header
        self.headings = [plain(cell) for cell in header.cells]
        self.is_brightspace = bool(self.find(vocabulary.BRIGHTSPACE_HEADINGS))
        has_canvas_names = bool(self.find(("student", "lastname")))
        self.is_canvas = has_canvas_names and bool(self.find(("sis login id", "section")))
        self.ids = self.find(vocabulary.IDS)
        self._full_names, self._name_parts = self._name_columns()
        self.names = self._full_names or self._name_parts

    def find(self, candidates: Sequence[str]) -> list[int]:
        """The columns that have these headings, in the order of the candidates."""
        return [self.headings.index(candidate) for candidate in candidates if candidate in self.headings]

    def _name_columns(self) -> tuple[list[int], list[int]]:
        """Those that hold a whole name, and those that hold its parts."""
        first = self.find(vocabulary.FIRST_NAMES)[:1]
        last = self.find(vocabulary.LAST_NAMES)[:1]
        if first and not last:
            last = [column for column in self.find(vocabulary.NAMES_OR_LAST_NAMES) if column not in first][:1]
        whole = [column for column in self.find(vocabulary.FULL_NAMES) if column not in last]
        return whole, first + last

    def cell(self, row: Row, candidates: Sequence[str]) -> str:
        """The first cell under one of these headings that is not blank."""
        return next(filter(None, map(row.cell, self.find(candidates))), "")

    def name(self, row: Row) -> str:
        whole = next(filter(None, map(row.cell, self._full_names)), "")
        return whole or " ".join(filter(None, map(row.cell, self._name_parts)))

    def id_in(self, row: Row, column: int) -> str:
        """Without the apostrophe of a spreadsheet, or the # of Brightspace, that marks digits as text."""
        cell = row.cell(column).removeprefix("'")
        return cell.removeprefix("#") if self.is_brightspace else cell

    def title(self, column: int) -> str:
        """How a message names a column."""
        heading = self.header.cell(column)
        return f"the column '{heading}'" if heading else f"column {column + 1}"
