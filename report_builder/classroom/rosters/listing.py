"""What a roster says by itself, before it is compared with the record."""

from dataclasses import dataclass, field

from report_builder.classroom.rosters.skipping import Reason
from report_builder.core.errors import InputError
from report_builder.project.tables import Row


class UnknownColumns(InputError):
    """Reading the table would take a guess at which of its cells may be printed."""


@dataclass(frozen=True)
class Entry:
    row: Row
    id: str
    name: str
    # Where the id came from, as a message puts it.
    source: str
    # The row's cell in each column that is known to hold ids.
    known_ids: dict[int, str] = field(default_factory=dict)


@dataclass
class Listing:
    entries: list[Entry] = field(default_factory=list)
    skipped: list[tuple[Entry, Reason]] = field(default_factory=list)
