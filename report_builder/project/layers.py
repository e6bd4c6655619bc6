"""Changes laid over a YAML document: `extends`, a model's `like`, and `--set`."""

import copy
from typing import Any

from report_builder.core.errors import InputError, Place, suggest
from report_builder.core.text import FORBIDDEN
from report_builder.model.expressions.names import canonical
from report_builder.project.strict_yaml import Document, KeyPath, read_yaml


def overlay(base: Any, changes: Any) -> Any:
    """Mappings merge key by key, null removes a key, and anything else replaces."""
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    merged = base | {key: overlay(base.get(key), value) for key, value in changes.items()}
    return {key: value for key, value in merged.items() if value is not None or key not in base}


def resolve_likes(document: Document) -> Document:
    """Fill each model that is `like` an earlier one from that model."""
    models = document.data.get("models")
    if not isinstance(models, dict):
        return document
    resolved: dict[str, Any] = {}
    places = dict(document.places)
    for name, model in models.items():
        parent = model.get("like") if isinstance(model, dict) else None
        if isinstance(parent, str):
            if parent not in resolved:
                remedy = suggest(parent, resolved, "models above")
                raise InputError(
                    f"No model '{parent}' stands above this one.", remedy, document.place("models", name, "like")
                )
            model = overlay(resolved[parent], model)
            places = {("models", name, *p[2:]): v for p, v in places.items() if p[:2] == ("models", parent)} | places
        resolved[name] = model
    return Document(document.data | {"models": resolved}, places)


def full_path(document: Document, dotted: str) -> KeyPath:
    """The path that `dotted` names; MODEL.NAME is short for models.MODEL.parameters.NAME."""
    parts = dotted.strip().split(".")
    models = resolve_likes(document).data.get("models")
    models = models if isinstance(models, dict) else {}
    if len(parts) == 2 and parts[0] in models and not (parts[0] == "time" and parts[1] in ("symbol", "unit")):
        parts = ["models", parts[0], "parameters", parts[1]]
    elif len(parts) > 1 and parts[0] not in ("models", "tasks", "time", "class", *document.data):
        raise InputError(f"There is no model '{parts[0]}'.", suggest(parts[0], [*models, *document.data], "names"))
    if len(parts) == 4 and parts[0] == "models" and parts[2] == "parameters" and isinstance(models.get(parts[1]), dict):
        parts[3] = _parameter(models[parts[1]], parts[1], parts[3])
    return tuple(parts)


def _parameter(model: dict[str, Any], model_name: str, typed: str) -> str:
    groups: list[dict[str, Any]] = [
        model[k] if isinstance(model.get(k), dict) else {} for k in ("parameters", "symbols")
    ]
    parameters, symbols = groups
    spellings = {canonical(str(printed)): name for name, printed in symbols.items() if name in parameters}
    spellings |= {canonical(name): name for name in parameters}
    if canonical(typed) not in spellings:
        raise InputError(
            f"The model '{model_name}' has no parameter '{typed}'.", suggest(typed, parameters, "parameters")
        )
    return spellings[canonical(typed)]


def split_assignment(assignment: str) -> tuple[str, Any]:
    """The path and value of PATH=VALUE."""
    dotted, equals, text = assignment.partition("=")
    if not equals or not dotted.strip():
        raise InputError("A setting needs a path and a value.", "Write it as PATH=VALUE, such as deer.p=1.6.")
    if text.strip()[:1] in ("[", "{", '"', "'") or text.strip() == "null":
        return dotted, read_yaml(text, f"--set {dotted}").data
    return dotted, text.strip()


def with_value(document: Document, dotted: str, value: Any, place: Place) -> Document:
    if FORBIDDEN.search(f"{dotted}{value}"):
        raise InputError("The setting holds a character that is not text.", "Type it again.")
    path = full_path(document, dotted)
    data = copy.deepcopy(document.data)
    holder, walked = data, []
    for depth, part in enumerate(map(str, path)):
        key: str | int = part
        if isinstance(holder, list):
            if not part.isdecimal() or int(part) >= len(holder):
                raise InputError(f"The list has no item '{part}'.", f"Its items are numbered 0 to {len(holder) - 1}.")
            key = int(part)
        elif not isinstance(holder, dict):
            raise InputError(f"'{path[depth - 1]}' is a single value and has no '{part}'.", "Shorten the path.")
        elif part not in holder and depth == 1 and len(path) > 2 and path[0] in ("models", "tasks"):
            raise InputError(f"There is no '{part}' under {path[0]}.", suggest(part, holder, str(path[0])))
        walked.append(key)
        if depth < len(path) - 1:
            if isinstance(holder, dict) and holder.get(key) is None:
                holder[key] = {}
            holder = holder[key]
        elif value is None and isinstance(holder, dict):
            holder.pop(key, None)
        else:
            holder[key] = value
    places = {p: v for p, v in document.places.items() if p[: len(walked)] != tuple(walked)}
    created = {tuple(walked[:depth]): place for depth in range(1, len(walked) + 1)}
    return Document(data, created | places)
