"""A task's parameter that an earlier task finds: `parameters: {k: tasks.tuned.value}`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.layers import mapping
from report_builder.project.strict_yaml import Document

_MENTION = re.compile(r"\btasks\s*\.")
_FIELDS = re.compile(r"(\.[\w' -]+|\[\d+\])+")
_FIELD = re.compile(r"[^.\[\]]+")
_EXAMPLE = "Name one number of results.json, as in k: tasks.tuned.value."


@dataclass(frozen=True)
class Source:
    """A number among a task's fields in results.json. `place` is where it is asked for."""

    task: str
    path: tuple[str, ...]
    place: Place = field(compare=False)

    def __str__(self) -> str:
        return ".".join(("tasks", self.task, *self.path))


@dataclass(frozen=True)
class Found:
    """A result, and its formula if it has one."""

    value: float
    formula: str | None

    def text(self, digits: int) -> str:
        return self.formula or f"{self.value:.{digits}g}"


def sources_by_task(document: Document) -> dict[str, dict[str, Source]]:
    """For each task that borrows, its parameters as typed with their sources, all of which stand above it."""
    tasks = mapping(document.data.get("tasks"))
    found = {key: sources for key in tasks if (sources := _sources(document, key))}
    order = list(tasks)
    for key, sources in found.items():
        for source in sources.values():
            if order.index(source.task) >= order.index(key):
                raise _out_of_order(key, source, found)
    return found


def _sources(document: Document, key: str) -> dict[str, Source]:
    tasks = document.data["tasks"]
    sources = {}
    for name, value in mapping(mapping(tasks[key]).get("parameters")).items():
        if isinstance(value, str) and _MENTION.search(value):
            sources[name] = _source(value.strip(), tasks, document.place("tasks", key, "parameters", name))
    return sources


def _source(text: str, tasks: Mapping[str, object], place: Place) -> Source:
    if not text.startswith("tasks."):
        raise InputError(f"'{text}' is more than the name of a result.", _EXAMPLE, place)
    rest = text.removeprefix("tasks.")
    # The name of a task may itself hold a point.
    named = max((key for key in tasks if f"{rest}.".startswith(f"{key}.")), key=len, default=None)
    if named is None:
        typed = rest.partition(".")[0]
        raise InputError(f"There is no task '{typed}'.", suggest(typed, tasks, "tasks"), place)
    fields = rest.removeprefix(named)
    if not _FIELDS.fullmatch(fields):
        raise InputError(f"'{text}' is not the name of one result.", _EXAMPLE, place)
    return Source(named, tuple(_FIELD.findall(fields)), place)


def _out_of_order(key: str, source: Source, found: dict[str, dict[str, Source]]) -> InputError:
    if circle := _way_back([key, source.task], found):
        cause = f"These tasks need each other's results in a circle: {' needs '.join(circle)}."
        return InputError(cause, "Give one of them a number instead.", source.place)
    cause = f"The task '{key}' uses a result of '{source.task}', which stands below it."
    return InputError(cause, f"Move '{source.task}' up.", source.place)


def _way_back(chain: list[str], found: dict[str, dict[str, Source]]) -> list[str]:
    """The chain continued to its own beginning, if the sources lead there."""
    if chain[-1] == chain[0]:
        return chain
    onward = {source.task for source in found.get(chain[-1], {}).values()} - set(chain[1:])
    circles = (_way_back([*chain, task], found) for task in sorted(onward))
    return next(filter(None, circles), [])


def with_numbers(data: dict[str, Any], numbers: Mapping[str, str]) -> dict[str, Any]:
    """A task's keys, with `numbers` in place of the names of results."""
    return data | {"parameters": data["parameters"] | dict(numbers)} if numbers else data
