"""Changes laid over a YAML document: `extends`, a model's `like`, and `--set`."""

import copy
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from report_builder.core.errors import InputError, Place, suggest
from report_builder.core.text import FORBIDDEN
from report_builder.model.expressions.names import canonical
from report_builder.project.equation_keys import subject_of
from report_builder.project.strict_yaml import Document, KeyPath, read_yaml

# The top-level keys under which `--set` may add a value even if the file lacks them.
_SECTIONS = ("models", "tasks", "time", "class")
# These keep their meaning in a project that has a model named `time`.
_TIME_SETTINGS = (["time", "symbol"], ["time", "unit"])
_KEYED_BY_NAME = ("equations", "parameters", "definitions", "quantities")


def overlay(base: Any, changes: Any, under: str = "") -> Any:
    """Mappings merge key by key, null removes a key, and anything else replaces. `under` is the key of both."""
    if under == "time" and dict in (type(base), type(changes)):
        base, changes = _time_in_full(base), _time_in_full(changes)
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    base = _respelt(base, changes, under)
    if under == "quantities":
        base, changes = _quantities_in_full(base, changes), _quantities_in_full(changes, base)
    merged = base | {key: overlay(base.get(key), value, key) for key, value in changes.items()}
    return {key: value for key, value in merged.items() if value is not None or key not in base}


def _time_in_full(time: object) -> object:
    return {"symbol": time} if isinstance(time, str) else time


def _quantities_in_full(entries: dict[str, Any], others: dict[str, Any]) -> dict[str, Any]:
    """A bare formula merges with the label and unit that the other layer gives."""
    bare = [key for key, entry in entries.items() if isinstance(entry, str) and isinstance(others.get(key), dict)]
    return entries | {key: {"formula": entries[key]} for key in bare}


def _respelt(base: dict[str, Any], keys: Collection[str], under: object) -> dict[str, Any]:
    """`base`, in which a key about the same name as one of `keys` is spelt as that one is: x for x'."""
    if under not in _KEYED_BY_NAME:
        return base
    spellings = {subject_of(key): key for key in keys if key not in base}
    return {key if key in keys else spellings.get(subject_of(key), key): value for key, value in base.items()}


def resolve_likes(document: Document) -> Document:
    """Fill each model that is `like` an earlier one from that model."""
    models = document.data.get("models")
    if not isinstance(models, dict):
        return document
    resolved: dict[str, object] = {}
    places = dict(document.places)
    for name, model in models.items():
        parent = mapping(model).get("like")
        if not isinstance(parent, str):
            resolved[name] = model
            continue
        if parent not in resolved:
            remedy = suggest(parent, resolved, "models above")
            place = document.place("models", name, "like")
            raise InputError(f"No model '{parent}' stands above this one.", remedy, place)
        resolved[name] = overlay(resolved[parent], model)
        places = _inherited_places(places, parent, name) | places
    return Document(document.data | {"models": resolved}, places)


def mapping(value: object) -> dict[str, Any]:
    """`value` if it is a mapping. Anything else reads as an empty one, and is left for validation to refuse."""
    return value if isinstance(value, dict) else {}


def _inherited_places(places: dict[KeyPath, Place], parent: str, child: str) -> dict[KeyPath, Place]:
    """An error in an inherited value points at the line where the parent gives it."""
    inherited: dict[KeyPath, Place] = {}
    for path, place in places.items():
        if path[:2] == ("models", parent):
            inherited["models", child, *path[2:]] = place
    return inherited


def full_path(document: Document, dotted: str) -> KeyPath:
    """The path that `dotted` names; MODEL.NAME is short for models.MODEL.parameters.NAME.

    A task that carries its equations stands for its model.
    """
    parts = dotted.strip().split(".")
    models = mapping(resolve_likes(document).data.get("models"))
    first = parts[0]
    if len(parts) == 2 and first in models and parts not in _TIME_SETTINGS:
        parts = ["models", first, "parameters", parts[1]]
    elif len(parts) > 1 and first not in (*_SECTIONS, *document.data):
        carriers = _tasks_with_equations(document)
        if len(parts) == 2 and first in carriers:
            return "tasks", first, "parameters", _parameter(carriers[first], first, parts[1])
        if len(parts) == 2 and (compared := _compared_parameter(carriers, first, parts[1])):
            return compared
        raise InputError(f"There is no model '{first}'.", suggest(first, [*models, *carriers, *document.data], "names"))

    match parts:
        case ["models", name, "parameters", typed] if isinstance(models.get(name), dict):
            return "models", name, "parameters", _parameter(models[name], name, typed)
        case ["tasks", name, "parameters", typed] if name in (carriers := _tasks_with_equations(document)):
            with suppress(InputError):
                return "tasks", name, "parameters", _parameter(carriers[name], name, typed)
    return tuple(parts)


def _tasks_with_equations(document: Document) -> dict[str, dict[str, Any]]:
    """Each with what it takes from the tasks that it is like."""
    filled: dict[str, dict[str, Any]] = {}
    for name, task in mapping(document.data.get("tasks")).items():
        filled[name] = mapping(overlay(filled.get(str(mapping(task).get("like"))), task))
    return {name: task for name, task in filled.items() if _has_equations(task) and not task.get("model")}


def _has_equations(task: dict[str, Any]) -> bool:
    return bool(task.get("equations") or mapping(task.get("models")))


def _compared_parameter(carriers: dict[str, dict[str, Any]], model: str, typed: str) -> KeyPath | None:
    """That of a model which a task writes out: its own, or else the one that the task's models share."""
    for key, task in carriers.items():
        for name, entry in mapping(task.get("models")).items():
            if model in (name, f"{key}-{name}"):
                with suppress(InputError):
                    return "tasks", key, "models", name, "parameters", _parameter(mapping(entry), model, typed)
                return "tasks", key, "parameters", _parameter(task, model, typed)
    return None


def _parameter(model: dict[str, Any], model_name: str, typed: str) -> str:
    """The parameter that `typed` spells, by its own name or by the one that it prints as."""
    parameters = mapping(model.get("parameters"))
    symbols = mapping(model.get("symbols"))
    spellings = {canonical(str(printed)): name for name, printed in symbols.items() if name in parameters}
    spellings |= {canonical(name): name for name in parameters}
    if canonical(typed) not in spellings:
        remedy = suggest(typed, parameters, "parameters")
        raise InputError(f"The model '{model_name}' has no parameter '{typed}'.", remedy)
    return spellings[canonical(typed)]


def split_assignment(assignment: str) -> tuple[str, Any]:
    """The path and value of PATH=VALUE. Only a value that looks like YAML is read as YAML."""
    dotted, equals, text = assignment.partition("=")
    if not equals or not dotted.strip():
        raise InputError("A setting needs a path and a value.", "Write it as PATH=VALUE, such as deer.p=1.6.")
    value = text.strip()
    if value.startswith(("[", "{", '"', "'")) or value == "null":
        return dotted, read_yaml(text, f"--set {dotted}").data
    return dotted, value


def with_value(document: Document, dotted: str, value: object, place: Place) -> Document:
    """A copy in which `dotted` has `value`, which came from `place`. None removes a key."""
    if FORBIDDEN.search(f"{dotted}{value}"):
        raise InputError("The setting holds a character that is not text.", "Type it again.")
    *outer_parts, last_part = map(str, full_path(document, dotted))
    data = copy.deepcopy(document.data)

    holder = data
    path: KeyPath = ()
    for part in outer_parts:
        key = _key_in(holder, part, path)
        if isinstance(holder, dict) and holder.get(key) is None:
            _refuse_new_entry(holder, part, path)
            # A list replaces the one that it was taken from, so changing one item needs a copy of them all.
            taken = _taken_value(data, (*path, key))
            holder[key] = copy.deepcopy(taken) if isinstance(taken, list) else {}
        if key == "time":
            holder[key] = _time_in_full(holder[key])
        if path[-1:] == ("quantities",) and isinstance(holder[key], str):
            holder[key] = {"formula": holder[key]}
        if len(path) + 1 == len(outer_parts) and isinstance(holder[key], dict):
            holder[key] = _respelt(holder[key], [last_part], key)
        holder = holder[key]
        path = (*path, key)

    key = _key_in(holder, last_part, path)
    if value is None and isinstance(holder, dict) and _taken_value(data, (*path, key)) is None:
        holder.pop(key, None)
    else:
        holder[key] = value
    return Document(data, _places_after(document.places, (*path, key), place))


def _taken_value(data: dict[str, object], path: KeyPath) -> object:
    """What the task that holds `path` would have there from the tasks that it is `like`. None for any other path."""
    if len(path) < 3 or path[0] != "tasks" or path[2] == "like":
        return None
    filled: dict[str, object] = {}
    taken: object = None
    for name, task in mapping(data.get("tasks")).items():
        taken = filled.get(str(mapping(task).get("like")))
        if name == path[1]:
            break
        filled[name] = overlay(taken, task)
    for key in path[2:]:
        taken = mapping(taken).get(str(key))
    return taken


def _key_in(holder: object, part: str, path: KeyPath) -> str | int:
    """The key or index for which `part` stands in `holder`, the value at `path`."""
    if isinstance(holder, dict):
        return part
    if not isinstance(holder, list):
        raise InputError(f"'{path[-1]}' is a single value and has no '{part}'.", "Shorten the path.")
    if not part.isdecimal() or int(part) >= len(holder):
        raise InputError(f"The list has no item '{part}'.", f"Its items are numbered 0 to {len(holder) - 1}.")
    return int(part)


def _refuse_new_entry(holder: dict[str, object], part: str, path: KeyPath) -> None:
    """A setting inside a model or task that does not exist is a misspelling, not the start of a new one."""
    if path in (("models",), ("tasks",)) and part not in holder:
        group = str(path[0])
        raise InputError(f"There is no '{part}' under {group}.", suggest(part, holder, group))


def _places_after(places: dict[KeyPath, Place], changed: KeyPath, place: Place) -> dict[KeyPath, Place]:
    """The value at `changed`, and any mapping that was made to hold it, come from `place`."""
    created = {changed[:depth]: place for depth in range(1, len(changed) + 1)}
    kept = {path: old for path, old in places.items() if path[: len(changed)] != changed}
    return created | kept
