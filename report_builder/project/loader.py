"""A folder, a YAML file or a bundled name to a validated project."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from report_builder.core import limits
from report_builder.core.errors import InputError, Place, located, suggest
from report_builder.model.expressions.names import is_name
from report_builder.project.conditions import read_exact_conditions
from report_builder.project.fields import Invalid
from report_builder.project.files import CONTENT, Files, bundled_projects, inside, read_text, shown
from report_builder.project.layers import overlay, resolve_likes, split_assignment, with_value
from report_builder.project.model_reader import read_model
from report_builder.project.models import DescribedModel
from report_builder.project.schema import Settings
from report_builder.project.strict_yaml import Document, read_yaml
from report_builder.project.tasks import AnyTask, Kinds, Task
from report_builder.project.validation import explained, validated

_MAIN_FILES = ("report.yaml", "report.yml")
_NOT_PROSE = re.compile(r"(readme|license|licence|changelog|notes?|todo)\b|[._~#]", re.IGNORECASE)
_TASK_MENTION = re.compile(r"""\btasks(?:\.(\w+)|\[['"]([^'"]+)['"]\])""")


@dataclass(frozen=True)
class Project:
    name: str
    document: Document
    files: Files
    prose: tuple[str, ...]
    settings: Settings
    models: dict[str, DescribedModel]
    tasks: dict[str, AnyTask]
    found_prose: tuple[str, ...]
    kinds: Kinds

    @property
    def date(self) -> str:
        """The clock is read only for `date: today`, and SOURCE_DATE_EPOCH then stands in for it."""
        if self.settings.date.lower() != "today":
            return self.settings.date
        epoch = os.environ.get("SOURCE_DATE_EPOCH")
        try:
            day = datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now()
        except (ValueError, OverflowError, OSError):
            raise InputError(f"SOURCE_DATE_EPOCH is '{epoch}'.", "Set it to a whole number of seconds.") from None
        return f"{day.day} {day:%B %Y}"

    def changed(self, changes: Iterable[tuple[str, Any]]) -> "Project":
        """A copy with values replaced, each given by a path as for `--set`."""
        document = self.document
        for dotted, value in changes:
            place = Place(f"setting {dotted}")
            with located(place):
                document = with_value(document, dotted, value, place)
        return _validate(self.name, document, Files(self.files.folders), self.found_prose, self.kinds)


def find_project(project: str | Path) -> Path:
    """The YAML file that PROJECT stands for."""
    path = Path(project)
    if path.is_file():
        return path.resolve()
    for name in _MAIN_FILES:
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
    return path.parent.name if path.name in _MAIN_FILES else path.stem


def load_project(project: str | Path, kinds: Kinds, assignments: Iterable[str] = ()) -> Project:
    path = find_project(project)
    document, folders, prose = _read_layers(path, path.parent, ())
    for assignment in assignments:
        place = Place(f"--set {assignment}")
        with located(place):
            document = with_value(document, *split_assignment(assignment), place)
    return _validate(project_name(path), document, Files(list(dict.fromkeys(folders))), prose, kinds)


def _read_layers(path: Path, root: Path, chain: tuple[Path, ...]) -> tuple[Document, list[Path], tuple[str, ...]]:
    """The document of `path` over those it extends, their folders, and the nearest prose."""
    document = read_yaml(read_text(path), shown(path))
    if not isinstance(document.data, dict):
        raise InputError("The file holds no settings.", "It needs the keys models and tasks.", document.place())
    beside = path.parent.glob("*.md") if path.name in _MAIN_FILES else path.parent.glob(f"{path.stem}.md")
    prose = tuple(sorted(file.name for file in beside if not _NOT_PROSE.match(file.name)))
    parent = document.data.get("extends")
    if not isinstance(parent, str):
        return document, [path.parent], prose
    with located(document.place("extends")):
        if parent in bundled_projects():
            root = CONTENT / parent
            parent_path = root / "report.yaml"
        else:
            parent_path = inside(root, str(path.parent.relative_to(root) / parent))
            if not parent_path.is_file():
                raise InputError(
                    f"There is no '{parent}' to extend.", suggest(parent, bundled_projects(), "bundled projects")
                )
        if parent_path in (*chain, path) or len(chain) >= limits.EXTENDS_DEPTH:
            raise InputError("These files extend each other in a circle, or too deeply.", "Remove one 'extends'.")
    base, folders, inherited = _read_layers(parent_path, root, (*chain, path))
    merged = Document(overlay(base.data, document.data), base.places | document.places)
    return merged, [path.parent, *folders], prose or inherited


def _validate(name: str, typed: Document, files: Files, found_prose: tuple[str, ...], kinds: Kinds) -> Project:
    document = resolve_likes(typed)
    settings = validated(Settings, document.data, document)
    if not is_name(settings.time.symbol):
        raise InputError(f"'{settings.time.symbol}' is not a name.", "Use a letter such as t.", document.place("time"))
    for group in ("models", "tasks"):
        _check_ids(getattr(settings, group), group, document)
    models = {}
    for model_name, section in settings.models.items():
        try:
            models[model_name] = read_model(model_name, section, settings.time)
        except Invalid as fault:
            raise explained(fault, document, ("models", model_name)) from None
    tasks = {key: _read_task(key, data, models, document, files, kinds) for key, data in settings.tasks.items()}
    prose = found_prose if settings.prose is None else tuple(settings.prose)
    with located(document.place("prose")):
        for file in prose:
            files.path(file)
    return Project(name, typed, files, prose, settings, models, tasks, found_prose, kinds)


def _check_ids(ids: Iterable[str], group: str, document: Document) -> None:
    seen = set()
    for key in ids:
        if not re.fullmatch(r"[^\W_][\w .-]{0,59}", key) or key.lower() in seen:
            remedy = "Use up to 60 letters, digits, - and _, and differ from the others by more than case."
            raise InputError(f"'{key}' cannot name one of the {group}.", remedy, document.place(group, key))
        seen.add(key.lower())


def _read_task(
    key: str, data: Any, models: dict[str, DescribedModel], document: Document, files: Files, kinds: Kinds
) -> AnyTask:
    at = ("tasks", key)
    kind = data.get("kind") if isinstance(data, dict) else None
    if not isinstance(kind, str) or kind not in kinds:
        cause = f"Unknown task kind '{kind}'." if kind else f"The task '{key}' has no kind."
        raise InputError(cause, suggest(str(kind), kinds, "kinds"), document.place(*at, "kind"))
    settings_type = kinds[kind].settings
    try:
        chosen = settings_type.choose_models(data, models)
        settings = validated(settings_type, data, document, at, context=chosen)
        chosen = tuple(
            described.with_parameters(settings.parameters) if settings.parameters else described for described in chosen
        )
        with located(document.place(*at)):
            prepared = settings.prepare(chosen, files)
    except Invalid as fault:
        raise explained(fault, document, at) from None
    exact = read_exact_conditions(data, settings, chosen[0])
    return Task(key, settings, chosen, prepared, document.place(*at), exact)


def mentioned_tasks(template: str) -> list[str]:
    """The names written as `tasks.NAME` or `tasks["NAME"]`, in order."""
    return [dotted or quoted for dotted, quoted in _TASK_MENTION.findall(template)]
