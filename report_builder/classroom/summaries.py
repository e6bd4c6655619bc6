"""The files that cover the whole class: the table of answers, and the handouts merged for printing."""

import csv
import io
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from report_builder.classroom.names import by_name, contested
from report_builder.classroom.plan import Variant, value_of
from report_builder.classroom.student import Student
from report_builder.classroom.student_set import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def _as_text(cell: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    if cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell


def _row(student: Student, variant: Variant, sheet: Sheet, shared: set[tuple[str, str]]) -> dict[str, str | float]:
    row: dict[str, str | float] = {"id": _as_text(student.id), "name": _as_text(student.name)}
    for path, text in sorted(variant.items()):
        row[path] = value_of(text)
    for key, task in sheet.tasks.items():
        for name, answer in by_name(task.answers).items():
            for letter, value in answer.place.items():
                row[f"{key}: {letter} for {name}"] = value
            row[f"{key}: {name}"] = answer.value
        for name, verdict in task.verdicts.items():
            suffix = " (verdict)" if (key, name) in shared else ""
            row[f"{key}: {name}{suffix}"] = _as_text(verdict)
    return row


def answers_csv(entries: Iterable[tuple[Student, Variant, Sheet]]) -> bytes:
    entries = list(entries)
    shared = contested(sheet for _, _, sheet in entries)
    rows = [_row(student, variant, sheet, shared) for student, variant, sheet in entries]
    # Variants may differ in their answers, as when one has more equilibria.
    columns = dict.fromkeys(chain(["id", "name"], *rows))
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(columns))
    writer.writeheader()
    writer.writerows(rows)
    # The byte-order mark is what makes Excel read accents correctly.
    return stream.getvalue().encode("utf-8-sig")


def merged_handouts(out: Path, students: list[Student], title: str, duplex: bool) -> bytes:
    from pypdf import PdfWriter

    writer = PdfWriter()
    for student in students:
        writer.append(_pages_only(out / "students" / student.folder / "handout.pdf"), student.label)
        if duplex and len(writer.pages) % 2:
            writer.add_blank_page()
    writer.add_metadata({"/Title": f"{title}: handouts"})
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def _pages_only(path: Path) -> io.BytesIO:
    """Without tags and links. A writer keeps every source in memory, and those would be most of it."""
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter()
    for page in PdfReader(path).pages:
        writer.add_page(page, excluded_keys=["/Annots", "/StructParents"])
    stream = io.BytesIO()
    writer.write(stream)
    return stream
