"""What a generated section must say about its models, and what tells its heading from the others."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

from report_builder.document.templating.model_view import ModelView
from report_builder.document.templating.sandbox import Exposed
from report_builder.document.templating.views import TaskView

# More starts or parameters than this would turn a heading into a sentence.
_MOST_IN_A_HEADING = 2

_DERIVATIVE = re.compile(
    r"\\[dt]?frac\s*\{\s*(?:\\mathrm\s*\{?)?d|\\d?dot|\\dv\b|[\w}]['′’]+(?:\(\w\))?\s*&?[-+=]|\bd\w+/d\w|\{#eq:"
)


@dataclass
class Mention(Exposed):
    """How a section brings in a model. `changed` names the parameters whose values the reader would get wrong."""

    model: ModelView
    is_new: bool
    has_equation_number: bool
    continues: bool
    changed: list[str]


@dataclass
class Distinction(Exposed):
    """What a heading adds to be unlike the rest. `part` counts, from 1, those that nothing else tells apart."""

    model: bool = False
    parameters: list[str] = field(default_factory=list)
    starts: bool = False
    span: bool = False
    part: int = 0


def _values(model: ModelView) -> dict[str, str]:
    return {quantity.name: model.given(quantity.name) for quantity in model.parameters}


class Reader:
    """What someone who has read this far knows of the models."""

    def __init__(self, models: Sequence[ModelView], is_asked: bool) -> None:
        self._models = models
        self._is_asked = is_asked
        self._numbered_equations: set[str] = set()
        # For each model, its values where it was stated and where it was last used.
        self._stated: dict[str, dict[str, str]] = {}
        self._latest: dict[str, dict[str, str]] = {}
        self._previous: list[str] = []

    def reads(self, text: str) -> None:
        for model in self._models:
            is_stated = f"{{#eq:model-{model.slug}}}" in text
            if is_stated:
                self._numbered_equations.add(model.name)
            if is_stated or (len(self._models) == 1 and self._may_state_a_model(text)):
                self._stated.setdefault(model.name, _values(model))

    def _may_state_a_model(self, text: str) -> bool:
        """A report may do that in whatever words. A reader who is asked questions needs an equation."""
        return bool(_DERIVATIVE.search(text) if self._is_asked else text.strip())

    def meets(self, task: TaskView) -> list[Mention]:
        mentions = [self._mention(model, task.free_parameters) for model in task.models]
        self._previous = [model.name for model in task.models]
        return mentions

    def _mention(self, model: ModelView, free: list[str]) -> Mention:
        is_new = model.name not in self._stated
        values = _values(model)
        stated = self._stated.setdefault(model.name, values)
        latest = self._latest.get(model.name, stated)
        # The task varies its free parameters itself, so their values go unsaid.
        fixed = {name: value for name, value in values.items() if name not in free}
        self._latest[model.name] = latest | fixed
        # Two results may go by the same words, so each use of one is said.
        changed = [
            name for name, value in fixed.items() if {stated[name], latest[name]} != {value} or name in model.borrowed
        ]
        return Mention(
            model=model,
            is_new=is_new,
            has_equation_number=model.name in self._numbered_equations,
            continues=self._previous == [model.name],
            changed=changed,
        )


def model_numbers(tasks: Sequence[TaskView]) -> dict[str, int]:
    """For the models that have no title, and that no comparison calls by name: 1, 2, 3 in order of appearance."""
    if not _use_several_models(tasks):
        return {}
    compared = {model.name for task in tasks if len(task.models) > 1 for model in task.models}
    nameless = dict.fromkeys(task.model.name for task in tasks if not task.model.titled)
    return {name: number for number, name in enumerate((name for name in nameless if name not in compared), 1)}


def distinctions(tasks: Sequence[TaskView], heading: Callable[[TaskView], str]) -> dict[str, Distinction]:
    """By task. A title that the author gave is left as it is."""
    found = {task.id: Distinction() for task in tasks}
    untitled = [task for task in tasks if not task.title]
    for task in untitled:
        found[task.id].model = _use_several_models(tasks) and len(task.models) == 1
    for alike in _groups(untitled, lambda task: (heading(task), _only_model(task))):
        _tell_apart(alike, found)
    return found


def _tell_apart(tasks: list[TaskView], found: dict[str, Distinction]) -> None:
    """Takes the first setting that is short and differs in every one of the tasks."""
    if len(tasks) == 1:
        return
    varied = _varied_parameters(tasks)
    starts = [getattr(task.settings, "starts", []) for task in tasks]
    # A span that was left to its default is no part of the question.
    spans = [task.span_tex if "span" in task.settings.model_fields_set else None for task in tasks]
    values = [[task.model.given(name) for name in varied] for task in tasks]
    is_borrowed = any(name in task.model.borrowed for task in tasks for name in varied)
    for part, task in enumerate(tasks, 1):
        distinction = found[task.id]
        if _are_short_and_unlike(values) and not is_borrowed:
            distinction.parameters = varied
        elif _are_short_and_unlike(starts):
            distinction.starts = True
        elif _are_short_and_unlike(spans):
            distinction.span = True
        else:
            distinction.part = part


def _varied_parameters(tasks: list[TaskView]) -> list[str]:
    if any(len(task.models) > 1 for task in tasks):
        return []
    first, *others = (_values(task.model) for task in tasks)
    unfixed = {name for task in tasks for name in task.unfixed_parameters}
    return [name for name in first if name not in unfixed and any(other[name] != first[name] for other in others)]


def _are_short_and_unlike(settings: Sequence[Sequence[object] | None]) -> bool:
    are_short = all(setting and len(setting) <= _MOST_IN_A_HEADING for setting in settings)
    return are_short and max(Counter(map(repr, settings)).values()) == 1


def _use_several_models(tasks: Sequence[TaskView]) -> bool:
    return len({model.name for task in tasks for model in task.models}) > 1


def _only_model(task: TaskView) -> str:
    return task.model.name if len(task.models) == 1 else ""


def _groups(tasks: Sequence[TaskView], key: Callable[[TaskView], Hashable]) -> list[list[TaskView]]:
    groups: dict[Hashable, list[TaskView]] = {}
    for task in tasks:
        groups.setdefault(key(task), []).append(task)
    return list(groups.values())
