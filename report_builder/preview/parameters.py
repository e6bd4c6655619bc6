"""Every parameter of a project: what the panel calls it, and where the YAML gives it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from report_builder.core.errors import InputError
from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.fields import Invalid, constant
from report_builder.project.layers import full_path, mapping, resolve_likes
from report_builder.project.loader import Project
from report_builder.project.models import DescribedModel
from report_builder.project.strict_yaml import Document
from report_builder.project.task_likes import resolve_task_likes

Keys = tuple[str, ...]


@dataclass(frozen=True)
class Parameter:
    """`name` is MODEL.NAME, or TASK.NAME for a value that a task gives. `owner` is its first part."""

    name: str
    owner: str
    path: Keys
    text: str

    @property
    def symbol(self) -> str:
        return self.path[-1]

    @property
    def is_borrowed(self) -> bool:
        return self.text.startswith("tasks.")

    def described(self, project: Project) -> DescribedModel:
        """The model that has this value."""
        group, key, *inner = self.path[:-2]
        if group == "models":
            return project.models[key]
        task = project.tasks[key]
        if not inner:
            return task.described
        return task.described_models[list(_resolved(project.document, project)["tasks"][key]["models"]).index(inner[1])]

    def dotted(self, document: Document) -> str:
        """Its path for --set: the short one if that leads here."""
        try:
            return self.name if full_path(document, self.name) == self.path else ".".join(self.path)
        except InputError:
            return ".".join(self.path)


def number(text: str) -> float:
    """The value of anything that a parameter may be in the file: 1.6, 1/3, 2*pi."""
    try:
        return evaluate(constant(text or None))
    except Invalid as fault:
        raise InputError(fault.cause, fault.remedy) from None


def parameters_of(project: Project) -> dict[str, Parameter]:
    found: dict[str, Parameter] = {}
    for owner, path, text in _given(project):
        name = f"{owner}.{path[-1]}"
        if name in found:
            # A task may share the name of a model, and two comparisons that of a model which they write out.
            owner = ".".join(path[:-2])
            name = ".".join(path)
        found[name] = Parameter(name, owner, path, text.strip())
    return found


def texts_in(document: Document, project: Project, parameters: dict[str, Parameter]) -> dict[str, str]:
    """What a changed copy of the project's document gives each parameter, once values have been handed down."""
    data = _resolved(document, project)
    return {name: str(value_at(data, parameter.path)).strip() for name, parameter in parameters.items()}


def value_at(data: object, path: Keys) -> object:
    for key in path:
        data = mapping(data).get(key)
    return data


def _resolved(document: Document, project: Project) -> dict[str, Any]:
    return resolve_task_likes(resolve_likes(document), project.kinds).data


def _given(project: Project) -> Iterator[tuple[str, Keys, str]]:
    resolved = _resolved(project.document, project)
    for model in mapping(resolved.get("models")):
        yield from _entries(resolved, "models", model)
    for key, task in project.tasks.items():
        # A task that continues with another's model follows that one's sliders, except where it has its own value.
        begins_a_model = key == task.described.name and key not in project.settings.models
        data = resolved if begins_a_model else project.document.data
        yield from _entries(data, "tasks", key)
        for model in mapping(value_at(data, ("tasks", key, "models"))):
            yield from _entries(data, "tasks", key, "models", model)


def _entries(data: object, *holder: str) -> Iterator[tuple[str, Keys, str]]:
    path = (*holder, "parameters")
    for symbol, text in mapping(value_at(data, path)).items():
        if isinstance(text, str):
            yield holder[-1], (*path, symbol), text
