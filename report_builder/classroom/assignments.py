"""The record of who got which variant. Entries outlive the roster, so nobody's variant ever moves."""

import json
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from report_builder.core import limits
from report_builder.core.errors import InputError, Place
from report_builder.core.records import Record
from report_builder.core.text import decode
from report_builder.pipeline.folder import locked, replace_files
from report_builder.project.fields import ExactNumber
from report_builder.project.files import read_bytes, shown

FILE = "assignments.json"


class Assignment(Record):
    """It is `provisional` until its key has been built, and only until then can a failed check replace it."""

    parameters: dict[str, ExactNumber]
    attempt: int = 0
    provisional: bool = False


class Assignments(Record):
    format: Literal[1] = 1
    seed: int
    students: dict[str, Assignment] = {}

    def confirm(self, student_id: str) -> None:
        self.students[student_id] = self.students[student_id].model_copy(update={"provisional": False})


def read_assignments(out: Path, seed: int | None, default_seed: int) -> Assignments:
    path = out / FILE
    if not path.exists():
        return Assignments(seed=default_seed if seed is None else seed)
    place = Place(shown(path))
    text = decode(read_bytes(path, limits.DATA_BYTES), shown(path))
    try:
        recorded = Assignments.model_validate_json(text)
    except ValidationError:
        remedy = "Restore it from a backup. Deleting it draws again, and may change variants that are handed out."
        raise InputError("The record of assignments is damaged, or from a newer release.", remedy, place) from None
    if seed is not None and seed != recorded.seed:
        remedy = f"Leave --seed out to keep them, or choose another --out for a new draw with seed {seed}."
        raise InputError(f"This folder's variants were drawn with seed {recorded.seed}.", remedy, place)
    return recorded


def save_assignments(out: Path, assignments: Assignments) -> None:
    text = json.dumps(assignments.model_dump(), indent=1, sort_keys=True, ensure_ascii=False)
    with locked(out):
        replace_files(out, {FILE: (text + "\n").encode()})
