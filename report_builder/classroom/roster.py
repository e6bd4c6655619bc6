"""The students of a plain list, a CSV or xlsx table, or a learning system's export."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from report_builder.classroom.rosters import notes
from report_builder.classroom.rosters.brightspace import with_marked_rows
from report_builder.classroom.rosters.columns import Columns, find_header
from report_builder.classroom.rosters.first_rule import first_rule_ids
from report_builder.classroom.rosters.headed import column_named, header_for, read_headed
from report_builder.classroom.rosters.listing import Entry, Listing, UnknownColumns
from report_builder.classroom.rosters.matching import Ids, recorded_ids
from report_builder.classroom.rosters.plain_list import read_list, starts_with_header
from report_builder.classroom.rosters.respelling import is_same_id, respelt
from report_builder.classroom.rosters.skipping import Reason
from report_builder.classroom.student import Student, short_code
from report_builder.core.errors import InputError, Place
from report_builder.project.tables import Row, Table, read_table

_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+")
_NO_HEADER = Row(0, ())


@dataclass(frozen=True)
class Roster:
    # By the line that lists them; a group by its first line.
    lines: dict[int, Student]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Ids that a record may hold although they are nobody's in the class: staff, demo accounts, a header.
    outsiders: frozenset[str] = frozenset()

    def __iter__(self) -> Iterator[Student]:
        return iter(self.lines.values())


def read_roster(
    path: Path, group_column: str | None = None, id_column: str | None = None, recorded: Collection[str] = ()
) -> Roster:
    """With `group_column`, each group stands for one student. Whoever is among the `recorded` ids keeps that id."""
    table = read_table(path)
    first_rule = first_rule_ids(table)
    header = find_header(table)
    if id_column and not header:
        header = header_for(id_column, table)
    columns = Columns(header or _NO_HEADER)
    table = with_marked_rows(table, path, columns)
    try:
        listing = read_headed(table, columns, id_column) if header else read_list(table)
    except UnknownColumns:
        roster = _by_record_alone(table, first_rule, is_headed=bool(header))
        if group_column and header:
            roster = _grouped(roster, table, column_named(group_column, table, columns), recorded)
        if not roster.lines or any(student.id not in recorded for student in roster):
            raise
        return roster

    _require_somebody(table, listing)
    roster = _enrolled(table, listing, first_rule, () if group_column else recorded, print_addresses=bool(id_column))
    if group_column:
        return _grouped(roster, table, column_named(group_column, table, columns), recorded)
    return roster


def _by_record_alone(table: Table, first_rule: Ids, is_headed: bool) -> Roster:
    """A table that we cannot read, as the first release read it. None of its cells is printed."""
    ids = dict(first_rule)
    outsiders = set()
    if not is_headed and starts_with_header(table.rows):
        outsiders.add(ids.pop(table.rows[0].line))
    lines = {line: Student(student_id, f"Variant {short_code(student_id)}", "") for line, student_id in ids.items()}
    _require_distinct(table, ids)
    return Roster(lines, warnings=[notes.PRINTED_AS_CODES], outsiders=frozenset(outsiders))


def _require_somebody(table: Table, listing: Listing) -> None:
    if not listing.entries:
        remedy = " ".join(notes.reading_notes(listing)) or "Give one student on each line."
        raise InputError("The roster lists nobody who is a student.", remedy, Place(table.file))


def _check_new_ids(table: Table, entries: list[Entry], kept: Ids) -> None:
    """A fault in the id column is none for students whom the record knows by another."""
    new_ids = {entry.id.casefold() for entry in entries if entry.row.line not in kept}
    affected = [entry for entry in entries if entry.id.casefold() in new_ids]
    for entry in affected:
        if _ROUNDED_ID.fullmatch(entry.id):
            cause = f"A spreadsheet has rounded the id to {entry.id}."
            raise InputError(cause, "Export the ids as text.", table.place(entry.row))
    _require_distinct(table, {entry.row.line: entry.id for entry in affected})


def _require_distinct(table: Table, ids: Ids) -> None:
    seen: dict[str, int] = {}
    for row in table.rows:
        if row.line not in ids:
            continue
        # Ids name folders, and most disks ignore case.
        first_line = seen.setdefault(ids[row.line].casefold(), row.line)
        if first_line != row.line:
            cause = f"The id '{ids[row.line]}' is in two rows, on lines {first_line} and {row.line}."
            raise InputError(cause, "Delete one, or give each student an id of their own.", table.place(row))


def _enrolled(
    table: Table, listing: Listing, first_rule: Ids, recorded: Collection[str], print_addresses: bool
) -> Roster:
    entries = listing.entries
    kept = recorded_ids(entries, first_rule, recorded)
    kept |= _respelt_ids(listing, kept, recorded)
    _check_new_ids(table, entries, kept)
    namesakes = Counter(entry.name for entry in entries)
    lines = {}
    for entry in entries:
        student_id = kept.get(entry.row.line, entry.id)
        printed = entry.id if print_addresses else _printed_id(entry, student_id, namesakes[entry.name] > 1)
        lines[entry.row.line] = Student(student_id, entry.name, None if printed == student_id else printed)
    _require_distinct(table, {line: student.id for line, student in lines.items()})

    said = notes.reading_notes(listing)
    said += notes.kept_notes([(entry.id, lines[entry.row.line]) for entry in entries])
    return Roster(lines, said, outsiders=_outsiders(listing, first_rule))


def _respelt_ids(listing: Listing, kept: Ids, recorded: Collection[str]) -> Ids:
    """An id that a skipped row still holds is that person's, and no newcomer's."""
    taken = {*kept.values(), *(entry.id for entry, _ in listing.skipped)}
    arriving = {entry.id: entry.row.line for entry in listing.entries if entry.row.line not in kept}
    leaving = [student_id for student_id in recorded if student_id not in taken]
    return {arriving[new]: old for new, old in respelt(arriving, leaving).items()}


def _printed_id(entry: Entry, student_id: str, has_namesake: bool) -> str:
    """A recorded id is printed only if a column of ids holds it, and an address only for want of a name."""
    is_held = student_id.removeprefix("#") in entry.known_ids.values() or is_same_id(student_id, entry.id)
    is_plain_id = is_held and "@" not in student_id
    printed = student_id if is_plain_id else entry.id
    if _ROUNDED_ID.fullmatch(printed) and entry.name:
        return ""
    if "@" not in printed or not entry.name or printed == entry.name:
        return printed
    return printed.partition("@")[0] if has_namesake else ""


def _outsiders(listing: Listing, first_rule: Ids) -> frozenset[str]:
    withdrawn = [entry for entry, reason in listing.skipped if reason is Reason.WITHDRAWN]
    students = {entry.row.line for entry in (*listing.entries, *withdrawn)}
    return frozenset(student_id for line, student_id in first_rule.items() if line not in students)


def _grouped(roster: Roster, table: Table, column: int, recorded: Collection[str]) -> Roster:
    rows = {row.line: row for row in table.rows}
    members: dict[str, dict[int, str]] = {}
    spellings = {group.casefold(): group for group in recorded}
    listed = {rows[line].cell(column).casefold() for line in roster.lines}
    leaving = [group for group in recorded if group.casefold() not in listed]
    renamed = respelt(sorted(listed - set(spellings)), leaving)
    spellings |= renamed
    for line, student in sorted(roster.lines.items(), key=lambda item: item[1].id):
        typed = rows[line].cell(column)
        if not typed:
            raise InputError(f"{student.label} is in no group.", "Fill the cell in.", table.place(rows[line]))
        group = spellings.setdefault(typed.casefold(), typed)
        members.setdefault(group, {})[line] = student.name or student.id
    groups = {min(names): Student(group, "; ".join(names.values())) for group, names in sorted(members.items())}
    said = [notes.respelt_note(renamed)] if renamed else []
    return replace(roster, lines=groups, notes=[*roster.notes, *said])
