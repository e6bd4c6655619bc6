"""A folder, a YAML file or a bundled name to a validated project."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from report_builder.core.errors import InputError, Place, located, suggest
from report_builder.model.expressions.names import is_name
from report_builder.project.borrowing import Found, Source, sources_by_task
from report_builder.project.extends import read_sources
from report_builder.project.fields import Invalid
from report_builder.project.files import CONTENT, MAIN_FILES, Files, bundled_projects, inside, read_text, shown
from report_builder.project.front_matter import with_front_matter
from report_builder.project.layers import mapping, resolve_likes, split_assignment, with_value
from report_builder.project.model_reader import read_model
from report_builder.project.models import DescribedModel
from report_builder.project.schema import ID, ID_RULE, Settings
from report_builder.project.strict_yaml import Document
from report_builder.project.task_likes import resolve_task_likes, sparing_orphans
from report_builder.project.task_reader import TaskReader
from report_builder.project.tasks import AnyTask, Kinds
from report_builder.project.validation import explained, validated

_TASK_MENTION = re.compile(r"""\btasks(?:\.(\w+)|\[['"]([^'"]+)['"]\])""")


@dataclass(frozen=True)
class Project:
    """`document` and `found_prose` are as they were read, so that a changed copy can be validated afresh."""

    name: str
    document: Document
    files: Files
    prose: tuple[str, ...]
    settings: Settings
    models: dict[str, DescribedModel]
    tasks: dict[str, AnyTask]
    found_prose: tuple[str, ...]
    kinds: Kinds
    # The results that tasks take as parameters. Until one is known, a stand-in holds its place.
    borrowed: dict[Source, Found | None] = field(default_factory=dict)

    @property
    def awaited(self) -> Source | None:
        return next((source for source, found in self.borrowed.items() if found is None), None)

    def apart(self) -> "Project":
        """A copy that keeps its own record of the files that it consults."""
        return replace(self, files=Files(self.files.folders))

    def given(self, source: Source, found: Found) -> "Project":
        known = self.borrowed | {source: found}
        return _validate(self.name, self.document, self.files, self.found_prose, self.kinds, known)

    @property
    def date(self) -> str:
        """The clock is read only for `date: today`."""
        if self.settings.date.lower() != "today":
            return self.settings.date
        day = _today()
        return f"{day.day} {day:%B %Y}"

    def changed(self, changes: Iterable[tuple[str, object]]) -> "Project":
        """A copy with values replaced, each given by a path as for `--set`."""
        document = self.document
        for dotted, value in changes:
            place = Place(f"setting {dotted}")
            with located(place):
                document = sparing_orphans(document, with_value(document, dotted, value, place), self.kinds)
        return _validate(self.name, document, Files(self.files.folders), self.found_prose, self.kinds)


def _today() -> datetime:
    """SOURCE_DATE_EPOCH stands in for the clock, as in any reproducible build."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.now()
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(f"SOURCE_DATE_EPOCH is '{epoch}'.", "Set it to a whole number of seconds.") from None


def find_project(project: str | Path) -> Path:
    """The YAML file that PROJECT stands for."""
    path = Path(project)
    if path.is_file():
        return path.resolve()
    for name in MAIN_FILES:
        if (path / name).is_file():
            with located(Place(shown(path / name))):
                return inside(path.resolve(), name)
    if str(project) in bundled_projects():
        return CONTENT / project / "report.yaml"
    if path.is_dir():
        raise InputError("This folder has no report.yaml.", "Start one with: report-builder init DIR", Place(str(path)))
    remedy = suggest(str(project), bundled_projects(), "bundled projects")
    raise InputError(f"'{project}' is not a folder, a YAML file or a bundled project.", remedy)


def project_name(path: Path) -> str:
    return path.parent.name if path.name in MAIN_FILES else path.stem


def load_project(project: str | Path, kinds: Kinds, assignments: Iterable[str] = ()) -> Project:
    """`assignments` are the PATH=VALUE of each `--set`."""
    path = find_project(project)
    sources = read_sources(path, kinds)
    document = sources.document
    for assignment in assignments:
        place = Place(f"--set {assignment}")
        with located(place):
            dotted, value = split_assignment(assignment)
            document = sparing_orphans(document, with_value(document, dotted, value, place), kinds)
    return _validate(project_name(path), document, Files(sources.folders), sources.prose, kinds)


def _validate(
    name: str,
    typed: Document,
    files: Files,
    found_prose: tuple[str, ...],
    kinds: Kinds,
    known: dict[Source, Found | None] | None = None,
) -> Project:
    document = resolve_task_likes(resolve_likes(typed), kinds)
    settings = validated(Settings, document.data, document)
    if not is_name(settings.time.symbol):
        raise InputError(f"'{settings.time.symbol}' is not a name.", "Use a letter such as t.", document.place("time"))
    _check_ids(settings.models, "models", document)
    _check_ids(settings.tasks, "tasks", document)

    if not settings.models and not settings.tasks:
        remedy = "Add models, or tasks that have their own equations."
        raise InputError("The project has no equations.", remedy, document.place("models"))

    parents = {key: mapping(task).get("like") for key, task in mapping(typed.data.get("tasks")).items()}
    reader = TaskReader(document, _read_models(settings, document), files, kinds, settings.time, parents)
    sources = sources_by_task(document)
    borrowed = known or {source: None for own in sources.values() for source in own.values()}
    for key, data in settings.tasks.items():
        reader.read(key, data, sources.get(key, {}), borrowed)

    prose = found_prose if settings.prose is None else tuple(settings.prose)
    with located(document.place("prose")):
        for file in prose:
            files.path(file)
    settings = with_front_matter(settings, (read_text(files.path(file)) for file in prose))
    return Project(name, typed, files, prose, settings, reader.models, reader.tasks, found_prose, kinds, borrowed)


def _check_ids(ids: Iterable[str], group: str, document: Document) -> None:
    # Case alone cannot tell two ids apart, because it cannot tell two files apart on Windows or macOS.
    seen = set()
    for key in ids:
        if not ID.fullmatch(key) or key.lower() in seen:
            remedy = f"{ID_RULE}, and differ from the others by more than case."
            raise InputError(f"'{key}' cannot name one of the {group}.", remedy, document.place(group, key))
        seen.add(key.lower())


def _read_models(settings: Settings, document: Document) -> dict[str, DescribedModel]:
    models = {}
    for name, section in settings.models.items():
        try:
            models[name] = read_model(name, section, settings.time)
        except Invalid as fault:
            raise explained(fault, document, ("models", name)) from None
    return models


def mentioned_tasks(template: str) -> list[str]:
    """The names written as `tasks.NAME` or `tasks["NAME"]`, in order."""
    return [dotted or quoted for dotted, quoted in _TASK_MENTION.findall(template)]
