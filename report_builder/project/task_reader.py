"""One entry under `tasks` to a task, by the rules of its kind."""

from typing import Any

from report_builder.core.errors import InputError, located, suggest
from report_builder.project.advice import Suits, Unsuited
from report_builder.project.conditions import read_exact_conditions
from report_builder.project.fields import Invalid
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.strict_yaml import Document
from report_builder.project.tasks import AnyTask, Kinds, Task, TaskSettings
from report_builder.project.validation import explained, validated


class TaskReader:
    """Reads the tasks of one project."""

    def __init__(self, document: Document, models: dict[str, DescribedModel], files: Files, kinds: Kinds) -> None:
        self._document = document
        self._models = models
        self._files = files
        self._kinds = kinds

    def read(self, key: str, data: Any) -> AnyTask:
        path = ("tasks", key)
        settings_type = self._settings_type(key, data)
        try:
            return self._task(key, data, settings_type)
        except Unsuited as fault:
            raise explained(fault.advised(self._offers()), self._document, path) from None
        except Invalid as fault:
            raise explained(fault, self._document, path) from None

    def _settings_type(self, key: str, data: object) -> type[TaskSettings]:
        kind = data.get("kind") if isinstance(data, dict) else None
        if isinstance(kind, str) and kind in self._kinds:
            return self._kinds[kind].settings
        cause = f"Unknown task kind '{kind}'." if kind else f"The task '{key}' has no kind."
        remedy = suggest(str(kind), self._kinds, "kinds")
        raise InputError(cause, remedy, self._document.place("tasks", key, "kind"))

    def _task(self, key: str, data: dict[str, Any], settings_type: type[TaskSettings]) -> AnyTask:
        path = ("tasks", key)
        place = self._document.place(*path)
        models = settings_type.choose_models(data, self._models)
        settings = validated(settings_type, data, self._document, path, context=models)
        if settings.parameters:
            models = tuple(described.with_parameters(settings.parameters) for described in models)
        with located(place):
            prepared = settings.prepare(models, self._files)
        exact = read_exact_conditions(data, settings, models[0])
        return Task(key, settings, models, prepared, place, exact)

    def _offers(self) -> dict[str, Suits]:
        return {name: kind.settings.suits for name, kind in self._kinds.items() if kind.settings.suits}
