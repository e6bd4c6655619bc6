"""The files that cover the whole class: the table of answers, and the handouts merged for printing."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from report_builder.classroom.plan import Variant, value_of
from report_builder.classroom.roster import Student
from report_builder.classroom.student_set import Sheet


def _as_text(cell: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if cell.lstrip()[:1] in ("=", "+", "-", "@", "＝", "＋", "－", "＠") else cell


def answers_csv(entries: Iterable[tuple[Student, Variant, Sheet]]) -> bytes:
    rows = []
    for student, variant, sheet in entries:
        row: dict[str, str | float] = {"id": _as_text(student.id), "name": _as_text(student.name)}
        row |= {path: value_of(text) for path, text in sorted(variant.items())}
        for key, task in sheet.tasks.items():
            row |= {f"{key}: {answer.name}": answer.value for answer in task.answers}
            row |= {f"{key}: {name}": _as_text(verdict) for name, verdict in task.verdicts.items()}
        rows.append(row)
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(dict.fromkeys(["id", "name", *(column for row in rows for column in row)])))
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

    writer, stream = PdfWriter(), io.BytesIO()
    for page in PdfReader(path).pages:
        writer.add_page(page, excluded_keys=["/Annots", "/StructParents"])
    writer.write(stream)
    return stream
