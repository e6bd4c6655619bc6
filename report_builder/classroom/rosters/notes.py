"""What the user is told of how a roster was read."""

from collections import Counter

from report_builder.classroom.rosters.listing import Entry, Listing
from report_builder.classroom.rosters.respelling import is_same_id
from report_builder.classroom.rosters.skipping import Reason
from report_builder.classroom.student import Student

PRINTED_AS_CODES = (
    "The roster's columns are unknown, so the recorded students' handouts show a code, which answers.csv lists "
    "as the name. To print ids instead, name their column with --id-column; everyone keeps their variant."
)


def reading_notes(listing: Listing) -> list[str]:
    notes = [_id_sources(listing.entries)] if listing.entries else []
    for reason in Reason:
        people = [_person(entry) for entry, why in listing.skipped if why is reason]
        if people:
            notes.append(f"Skipped {reason.value}: {'; '.join(people)}.")
    return notes


def _id_sources(entries: list[Entry]) -> str:
    (usual, _), *others = Counter(entry.source for entry in entries).most_common()
    exceptions = [f", and for {count} of {len(entries)} from {source}" for source, count in others]
    return f"Ids come from {usual}{''.join(exceptions)}."


def _person(entry: Entry) -> str:
    return f"{entry.name or entry.id} (line {entry.row.line})".strip()


def kept_notes(listed: list[tuple[str, Student]]) -> list[str]:
    """`listed` pairs the id in the roster with the student whom it was taken for."""
    changed = [(typed, student) for typed, student in listed if typed != student.id]
    alike = {typed: student.id for typed, student in changed if is_same_id(typed, student.id)}
    notes = [respelt_note(alike)] if alike else []
    if others := [student for typed, student in changed if typed not in alike]:
        notes.append(_kept_note(others))
    return notes


def respelt_note(recorded: dict[str, str]) -> str:
    pairs = "; ".join(f"'{typed}' is taken for '{student_id}'" for typed, student_id in recorded.items())
    return f"An id that is only written differently keeps its recorded form and variant: {pairs}."


def _kept_note(kept: list[Student]) -> str:
    example = kept[0]
    if len(kept) == 1:
        return f"{example.label} keeps the recorded id '{example.id}', and its variant."
    return f"{len(kept)} students keep their recorded ids and variants, such as '{example.id}' for {example.label}."
