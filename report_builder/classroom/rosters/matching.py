"""Which recorded student each row is, even if the record took its ids from elsewhere in the row."""

from collections import defaultdict
from collections.abc import Collection

from report_builder.classroom.rosters.first_rule import SEPARATOR, whole_row
from report_builder.classroom.rosters.listing import Entry

# An id for each line of the roster.
Ids = dict[int, str]
# An id with fewer cells than this is a name, as in "Family, Given".
_CELLS_OF_A_WHOLE_ROW = 3


def recorded_ids(entries: list[Entry], first_rule: Ids, recorded: Collection[str]) -> Ids:
    """The recorded id of each entry that has one."""
    columns = sorted({column for entry in entries for column in entry.known_ids})
    readings = [
        {entry.row.line: entry.id for entry in entries},
        {entry.row.line: first_rule.get(entry.row.line, "") for entry in entries},
        *({entry.row.line: entry.known_ids.get(column, "") for entry in entries} for column in columns),
        _by_earlier_rows(entries, recorded),
    ]
    matches = [_in_record(reading, recorded) for reading in readings]
    kept: Ids = {}
    taken = set()
    # The reading that fits most rows goes first, so that a number shared by two columns swaps nobody.
    for match in sorted(matches, key=len, reverse=True):
        for line, student_id in match.items():
            if line not in kept and student_id not in taken:
                kept[line] = student_id
                taken.add(student_id)
    return kept


def _in_record(reading: Ids, recorded: Collection[str]) -> Ids:
    """As the record spells them, since ids that differ only in case would share a folder."""
    spellings = {student_id.casefold(): student_id for student_id in recorded}
    return {
        line: student_id if student_id in recorded else spellings[student_id.casefold()]
        for line, student_id in reading.items()
        if student_id.casefold() in spellings
    }


def _by_earlier_rows(entries: list[Entry], recorded: Collection[str]) -> Ids:
    """An id that is a whole row no longer equals that row once a grade, or the time of the export, has changed."""
    rows_holding = defaultdict(list)
    for student_id in recorded:
        cells = student_id.split(SEPARATOR)
        if len(cells) >= _CELLS_OF_A_WHOLE_ROW:
            for cell in set(cells):
                rows_holding[cell].append(student_id)

    found = {}
    for entry in entries:
        ids = filter(None, (entry.id, *entry.known_ids.values()))
        earlier = {row for cell in ids for row in rows_holding[cell] if _is_same_person(entry, cell, row)}
        # Each export added a row to the record. Those whose files are in the folder are listed first.
        if earlier:
            found[entry.row.line] = next(student_id for student_id in recorded if student_id in earlier)
    return found


def _is_same_person(entry: Entry, shared: str, earlier_row: str) -> bool:
    """A short id could equal somebody else's grade, so its place in the row or the name must agree too."""
    if "@" in shared:
        return True
    now = whole_row(entry.row).split(SEPARATOR)
    then = earlier_row.split(SEPARATOR)
    if shared in now and now.index(shared) == then.index(shared):
        return True
    return bool(entry.name) and _words(entry.name) <= _words(earlier_row)


def _words(text: str) -> set[str]:
    return set(text.replace(",", " ").split())
