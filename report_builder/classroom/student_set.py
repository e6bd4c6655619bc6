"""One student's handout and key, built or found already built."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from report_builder.classroom.plan import Plan, Variant
from report_builder.classroom.quiz import MOST_DATA_ROWS, stem
from report_builder.classroom.screening import broken_requirement, with_variant
from report_builder.classroom.student import Student
from report_builder.core.digest import digest
from report_builder.core.errors import InputError
from report_builder.core.records import Record
from report_builder.kinds.shared.findings import Answer, QuizData, TaskFindings
from report_builder.pipeline.artifacts import produce
from report_builder.pipeline.borrowing import settle
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.folder import (
    Manifest,
    is_current,
    locked,
    publish,
    read_manifest,
    replace_files,
    unedited,
)
from report_builder.pipeline.identity import inputs_digest
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project

RECORDS = ".records"


class TaskSheet(Record):
    title: str
    stem: str
    answers: list[Answer]
    verdicts: dict[str, str]
    data: QuizData | None = None
    # Such data are not kept, and the task's answers are left out of a quiz.
    has_too_much_data: bool = False


class Sheet(Record):
    """What the class-wide files need to know of one student."""

    tasks: dict[str, TaskSheet]


def _manifest_name(folder: str) -> str:
    return f"{RECORDS}/{folder}.files.json"


def _sheet_name(student: Student) -> str:
    return f"{RECORDS}/{student.folder}.answers.json"


def has_files(out: Path, student: Student) -> bool:
    return (out / _manifest_name(student.folder)).exists()


def read_sheet(out: Path, student: Student) -> Sheet:
    return Sheet.model_validate_json((out / _sheet_name(student)).read_bytes())


def _inputs(varied: Project, student: Student) -> str:
    return digest((inputs_digest(varied), student))


def is_built(project: Project, student: Student, variant: Variant, out: Path, formats: Sequence[str]) -> bool:
    manifest = read_manifest(out, _manifest_name(student.folder))
    if not manifest.inputs:
        return False
    varied = with_variant(project, variant)
    return is_current(out, manifest, _inputs(varied, student), formats, varied.files)


def build_student(
    project: Project,
    plan: Plan,
    student: Student,
    variant: Variant,
    out: Path,
    formats: Sequence[str],
    cache: Cache,
    again: bool,
) -> list[str]:
    """Returns the warnings. With `again`, files that are current are built all the same."""
    if not again and is_built(project, student, variant, out, formats):
        return read_manifest(out, _manifest_name(student.folder)).warnings
    varied = settle(with_variant(project, variant), cache).project
    if broken := broken_requirement(varied, plan, cache):
        remedy = "Undo the edit, or delete this student's entry from assignments.json to draw again."
        raise InputError(f"With the recorded values, {broken}.", remedy)
    product = produce(varied, ("handout", "key"), formats, cache, InProcess(), student=student.label)
    if product.failure:
        raise product.failure

    files = _filed(product.files, student)
    files[_sheet_name(student)] = _sheet(varied, product.results).model_dump_json().encode()
    manifest = Manifest(
        inputs=_inputs(varied, student),
        consulted=varied.files.consulted,
        requests=[*formats, "json"],
        warnings=product.warnings,
    )
    publish(out, files, manifest, varied.files, _manifest_name(student.folder))
    return product.warnings


def _filed(built: Mapping[str, bytes], student: Student) -> dict[str, bytes]:
    """A build's files by their places in the class's folder. Only the handout goes where students may look."""
    files = {}
    for name, data in built.items():
        if name.startswith(("handout.", "handout-figures/")):
            files[f"students/{student.folder}/{name}"] = data
        elif not name.startswith("figures/"):
            files[f"keys/{student.folder}/{name}"] = data
    return files


def _sheet(varied: Project, results: Mapping[str, TaskFindings]) -> Sheet:
    tasks = {}
    for key, task in varied.tasks.items():
        data = results[key].quiz_data(task)
        is_too_long = data is not None and len(data.rows) > MOST_DATA_ROWS
        tasks[key] = TaskSheet(
            title=task.settings.title or key,
            stem=stem(task),
            answers=results[key].answers(task),
            verdicts=results[key].verdicts(),
            data=None if is_too_long else data,
            has_too_much_data=is_too_long,
        )
    return Sheet(tasks=tasks)


def remove_dropped(out: Path, students: list[Student]) -> None:
    """Remove the files that we wrote for students who have left the roster."""
    present = {_manifest_name(student.folder) for student in students}
    for path in sorted((out / RECORDS).glob("*.files.json")):
        manifest_name = f"{RECORDS}/{path.name}"
        if manifest_name not in present:
            _remove_listed(out, manifest_name)


def _remove_listed(out: Path, manifest_name: str) -> None:
    listed = read_manifest(out, manifest_name).files
    with locked(out):
        replace_files(out, {}, [*unedited(out, listed), manifest_name])
