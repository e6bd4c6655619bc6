"""A task's `like`: the settings that it takes from an earlier task."""

from report_builder.core.errors import InputError, Place, suggest
from report_builder.model.expressions.names import canonical
from report_builder.project.condition_reader import start_key
from report_builder.project.layers import mapping, overlay
from report_builder.project.own_models import MODEL_KEYS, model_keys
from report_builder.project.strict_yaml import Document, KeyPath
from report_builder.project.tasks import Kinds

# Two sections under one heading could not be told apart.
_NEVER_TAKEN = {"title"}


def resolve_task_likes(document: Document, kinds: Kinds) -> Document:
    """Fill each task that is `like` an earlier one with those of its settings that apply to the task's own kind."""
    tasks = mapping(document.data.get("tasks"))
    resolved: dict[str, object] = {}
    places = dict(document.places)
    for name, task in tasks.items():
        if not isinstance(task, dict):
            resolved[name] = task
            continue
        own = {key: value for key, value in task.items() if key != "like"}
        if task.get("like") is None:
            resolved[name] = own
            continue
        parent = _parent(document, name, earlier=list(resolved))
        taken = _applicable(mapping(resolved[parent]), own, kinds)
        resolved[name] = overlay(taken, own)
        places |= _taken_places(places, taken, own, ("tasks", parent), ("tasks", name))
    return Document(document.data | {"tasks": resolved}, places) if tasks else document


def sparing_orphans(before: Document, after: Document, kinds: Kinds) -> Document:
    """`after`, in which a task that was like one that has been removed keeps the settings that it took."""
    tasks = mapping(after.data.get("tasks"))
    removed = [name for name in mapping(before.data.get("tasks")) if name not in tasks]
    orphans = {name: mapping(task) for name, task in tasks.items() if mapping(task).get("like") in removed}
    if not orphans:
        return after
    parents = resolve_task_likes(before, kinds).data["tasks"]
    for name, task in orphans.items():
        own = {key: value for key, value in task.items() if key != "like"}
        orphans[name] = overlay(_applicable(mapping(parents[task["like"]]), own, kinds), own)
    return Document(after.data | {"tasks": tasks | orphans}, after.places)


def _parent(document: Document, name: str, earlier: list[str]) -> str:
    tasks = document.data["tasks"]
    parent = tasks[name]["like"]
    place = document.place("tasks", name, "like")
    if not isinstance(parent, str):
        raise InputError(f"tasks.{name}.like has the wrong form.", "It takes the name of one earlier task.", place)
    if parent in earlier:
        return parent
    if parent not in tasks:
        cause = f"The task '{name}' is like '{parent}', and there is no such task."
        raise InputError(cause, suggest(parent, earlier, "tasks above") if earlier else "Remove 'like'.", place)
    if circle := _circle(tasks, name):
        cause = f"These tasks are like each other in a circle: {' is like '.join(circle)}."
        raise InputError(cause, f"Remove 'like' from '{name}', and give it its own settings.", place)
    raise InputError(f"The task '{name}' is like '{parent}', which stands below it.", f"Move '{parent}' up.", place)


def _circle(tasks: dict[str, object], first: str) -> list[str]:
    """The tasks from `first` round to itself, if following `like` leads back there."""
    chain = [first]
    while isinstance(parent := mapping(tasks.get(chain[-1])).get("like"), str):
        if parent in chain:
            return [*chain, parent] if parent == first else []
        chain.append(parent)
    return []


def _applicable(parent: dict[str, object], own: dict[str, object], kinds: Kinds) -> dict[str, object]:
    """Nothing applies to an unknown kind, which is left for the task reader to refuse."""
    kind = own.get("kind", parent.get("kind"))
    if not isinstance(kind, str) or kind not in kinds:
        return {}
    settings = kinds[kind].settings
    keys = {field.alias or key for key, field in settings.model_fields.items()} | set(model_keys(settings))
    if start_key(settings):
        keys.add("conditions")
    keys -= _NEVER_TAKEN | _replaced(parent, own)
    # The time of a fit is a column of its data, and that of any other task is a symbol.
    parent_kind = kinds.get(str(parent.get("kind")))
    if parent_kind and ("time" in parent_kind.settings.model_fields) != ("time" in settings.model_fields):
        keys.discard("time")
    return _without_superseded({key: value for key, value in parent.items() if key in keys}, own)


def _without_superseded(taken: dict[str, object], own: dict[str, object]) -> dict[str, object]:
    """A measure is replaced as a whole, and a parameter that the task fixes is no longer varied."""
    superseded = {
        "measure": [name for name, entry in mapping(own.get("measure")).items() if entry is not None],
        "vary": [] if "equations" in own else list(mapping(own.get("parameters"))),
    }
    for key, names in superseded.items():
        if isinstance(entries := taken.get(key), dict):
            dropped = set(map(canonical, names))
            taken[key] = {name: entry for name, entry in entries.items() if canonical(name) not in dropped}
    return taken


def _replaced(parent: dict[str, object], own: dict[str, object]) -> set[str]:
    """The parent's keys for which the task gives an alternative."""
    given = {key for key, value in own.items() if value is not None}
    replaced: set[str] = set()
    if "equations" in parent and given & {"model", "models"}:
        replaced |= {*MODEL_KEYS, "parameters"}
    names_models = "model" in given or isinstance(own.get("models"), list)
    if isinstance(parent.get("models"), dict) and names_models:
        replaced |= {*MODEL_KEYS, "parameters"}
    if "equations" in given and "equations" not in parent:
        replaced |= {"model", "parameters"}
    if "conditions" in given:
        replaced |= {"start", "starts"}
    if given & {"start", "starts"}:
        replaced.add("conditions")
    return replaced


def _taken_places(
    places: dict[KeyPath, Place], taken: dict[str, object], own: dict[str, object], source: KeyPath, target: KeyPath
) -> dict[KeyPath, Place]:
    """An error in a value that was taken points at the line that gives it."""
    found: dict[KeyPath, Place] = {}
    for key, value in taken.items():
        origin = (*source, key)
        changes = own.get(key)
        if key not in own:
            within = {path: place for path, place in places.items() if path[: len(origin)] == origin}
            found |= {(*target, *path[len(source) :]): place for path, place in within.items()}
        elif isinstance(value, dict) and isinstance(changes, dict):
            found |= _taken_places(places, value, changes, origin, (*target, key))
    return found
