"""One entry under `tasks` to a task, by the rules of its kind."""

from dataclasses import replace
from typing import Any

from report_builder.core import numbers
from report_builder.core.errors import InputError, located, suggest
from report_builder.project.advice import Suits, Unsuited
from report_builder.project.borrowing import Found, Source, with_numbers
from report_builder.project.compared_models import EXAMPLE, compared_sections
from report_builder.project.condition_reader import with_conditions_as_start
from report_builder.project.conditions import read_exact_conditions
from report_builder.project.fields import ExactNumber, Invalid, Section, about
from report_builder.project.files import Files
from report_builder.project.layers import mapping
from report_builder.project.model_reader import read_model
from report_builder.project.models import DescribedModel
from report_builder.project.own_models import differ_only_in_values, model_keys, own_section, takes_several
from report_builder.project.schema import ID, ID_RULE, ModelSection, Time
from report_builder.project.strict_yaml import Document
from report_builder.project.tasks import CARRIED_DIGITS, AnyTask, Kinds, Task, TaskSettings
from report_builder.project.validation import explained, validated


class _Values(Section):
    parameters: dict[str, ExactNumber] = about("The values that the task gives.", {})


class TaskReader:
    """Reads the tasks of one project, in order. `models` gains those that tasks carry."""

    def __init__(
        self,
        document: Document,
        models: dict[str, DescribedModel],
        files: Files,
        kinds: Kinds,
        time: Time,
        parents: dict[str, object],
    ) -> None:
        """`parents` holds the task that each task is `like`."""
        self._document = document
        self._listed_models = models
        self.models = dict(models)
        self.tasks: dict[str, AnyTask] = {}
        self._files = files
        self._kinds = kinds
        self._time = time
        self._parents = parents
        self._carried: dict[object, tuple[dict[str, Any], DescribedModel]] = {}

    def read(self, key: str, data: Any, sources: dict[str, Source], known: dict[Source, Found | None]) -> None:
        """`sources` are the results that the task takes as parameters."""
        path = ("tasks", key)
        settings_type = self._settings_type(key, data)
        found = {name: known[source] or self._stand_in(name, source) for name, source in sources.items()}
        texts = {name: result.text(settings_type.borrowed_digits()) for name, result in found.items()}
        try:
            task = self._task(key, with_numbers(data, texts), settings_type)
        except Unsuited as fault:
            raise explained(fault.advised(self._offers()), self._document, path) from None
        except Invalid as fault:
            raise explained(fault, self._document, path) from None
        words = {name: self._words(source, found[name], settings_type) for name, source in sources.items()}
        self.tasks[key] = replace(task, described_models=tuple(each.borrowing(words) for each in task.described_models))
        if words and key in self.models and key not in self._listed_models:
            self.models[key] = self.models[key].borrowing(words)

    def _words(self, source: Source, found: Found, borrower: type[TaskSettings]) -> str:
        """Exact answers that follow from a rounded value are right only if the question rounds it too."""
        called = f"{self.tasks[source.task].settings.words_for(source.path)} found {self._where(source)}"
        is_rounded = found.formula is None and borrower.borrowed_digits() == CARRIED_DIGITS
        return f"{called}, rounded to {CARRIED_DIGITS} digits" if is_rounded else called

    def _where(self, source: Source) -> str:
        """A reader takes "above" for the nearest question that finds such a value."""

        def subject(task: AnyTask) -> object:
            return task.settings.kind, task.described.name, task.settings.free_parameters(task.model)

        alike = [key for key, task in self.tasks.items() if subject(task) == subject(self.tasks[source.task])]
        later = len(alike) - 1 - alike.index(source.task)
        return f"above, in the last such question but {numbers.word(later)}" if later else "above"

    def _stand_in(self, name: str, source: Source) -> Found:
        """A value with which the task can be validated before its source is solved. It is never solved or printed."""
        return Found(self.tasks[source.task].model.values.get(name, 1.0), None)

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
        if takes_several(settings_type) and data.keys() & {"equations", "equation"}:
            cause = "This kind takes several models, and equations give only one: a list of them is a system."
            raise Invalid(cause, f"Name each model with its equations: {EXAMPLE}.", "equations")
        # Starts and conditions may use the parameters, so those come first.
        if takes_several(settings_type) and isinstance(data.get("models"), dict):
            models = self._written_out(key, data, settings_type)
        else:
            models = self._models_of(key, data, settings_type)
            values = validated(_Values, {"parameters": data.get("parameters")}, self._document, path).parameters
            if values:
                models = tuple(described.with_parameters(values) for described in models)
        data = {name: value for name, value in data.items() if name not in model_keys(settings_type)}
        data = with_conditions_as_start(data, settings_type, models[0])
        settings = validated(settings_type, data, self._document, path, context=models)
        with located(place):
            prepared = settings.prepare(models, self._files)
        exact = read_exact_conditions(data, settings, models[0])
        return Task(key, settings, models, prepared, place, exact)

    def _models_of(self, key: str, data: dict[str, Any], kind: type[TaskSettings]) -> tuple[DescribedModel, ...]:
        section = own_section(data, kind)
        if "equations" in section:
            if data.get("model") is not None:
                raise Invalid("The task has both a model and equations.", "Keep one of the two.", "model")
            return (self._own_model(key, section),)
        if "equation" in data:
            raise Invalid("Unknown key 'equation'.", "Did you mean 'equations'?", "equation")
        for stray in model_keys(kind):
            if stray in section:
                remedy = "Move it to the model, or give the task its own equations."
                raise Invalid(f"The key '{stray}' belongs beside equations.", remedy, stray)
        names_its_model = data.get("model") is not None or "models" in data
        return kind.choose_models(data, self.models if names_its_model else self._listed_models)

    def _own_model(self, key: str, section: dict[str, Any]) -> DescribedModel:
        """A task that takes its equations from the one that it is like continues with the same model."""
        typed = validated(ModelSection, section, self._document, ("tasks", key))
        parent = self._carried.get(self._parents.get(key))
        if parent and differ_only_in_values(parent[0], section):
            self._carried[key] = parent
            return parent[1]
        if key.lower() in map(str.lower, self._listed_models):
            raise Invalid("A task with its own equations cannot share the name of a model.", "Rename one of the two.")
        self.models[key] = read_model(key, typed, self._time)
        self._carried[key] = (section, self.models[key])
        return self.models[key]

    def _written_out(self, key: str, data: dict[str, Any], kind: type[TaskSettings]) -> tuple[DescribedModel, ...]:
        shared = own_section(data, kind)
        validated(ModelSection, shared, self._document, ("tasks", key))
        sections = compared_sections(data["models"], shared, mapping(self._document.data.get("models")))
        models = {}
        for name, section in sections.items():
            try:
                models[name] = self._compared_model(key, name, section)
            except Invalid as fault:
                raise explained(fault, self._document, ("tasks", key, "models", name)) from None
        return kind.choose_models({"models": list(models)}, models)

    def _compared_model(self, key: str, name: str, section: dict[str, Any]) -> DescribedModel:
        if not ID.fullmatch(name):
            raise Invalid(f"'{name}' cannot name a model.", f"{ID_RULE}, and put other words in its title.")
        typed = validated(ModelSection, section, self._document, ("tasks", key, "models", name))
        parent = self._carried.get((self._parents.get(key), name))
        if parent and differ_only_in_values(parent[0], section):
            self._carried[key, name] = parent
            return parent[1].with_parameters(typed.parameters)
        described = read_model(name, typed, self._time)
        free_name = self._free_name(key, name)
        if free_name != name:
            described = replace(described, name=free_name, title=described.title or name.replace("_", " "))
        self.models[free_name] = described
        self._carried[key, name] = (section, described)
        return described

    def _free_name(self, key: str, name: str) -> str:
        """Two comparisons may both have a model called linear. The later is then TASK-linear."""
        taken = {other.lower() for other in (*self.models, *self._parents)}
        while name.lower() in taken:
            name = f"{key}-{name}"
        return name

    def _offers(self) -> dict[str, Suits]:
        return {name: kind.settings.suits for name, kind in self._kinds.items() if kind.settings.suits}
