"""The JSON Schema of report.yaml, derived from the classes that validate it."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from report_builder.project.fields import listed
from report_builder.project.schema import Settings, Values
from report_builder.project.tasks import Kinds

_NUMBER = {"type": ["number", "string"]}


def json_schema(kinds: Kinds) -> dict[str, Any]:
    classes: list[type[BaseModel]] = [Settings, Values, *(kind.settings for kind in kinds.values())]
    references, top = models_json_schema([(cls, "validation") for cls in classes])
    definitions = top["$defs"]

    def take(cls: type[BaseModel]) -> dict[str, Any]:
        found = definitions.pop(references[cls, "validation"]["$ref"].rpartition("/")[2])
        return {key: value for key, value in found.items() if key != "title"}

    root, complete = take(Settings), []
    task: dict[str, Any] = {"type": "object", "properties": {"kind": {"enum": list(kinds)}}, "allOf": []}
    for name, kind in kinds.items():
        definitions[name] = take(kind.settings)
        is_kind = {"properties": {"kind": {"const": name}}, "required": ["kind"]}
        task["allOf"].append({"if": is_kind, "then": {"$ref": f"#/$defs/{name}"}})
        complete.append({"if": is_kind, "then": {"required": definitions[name].pop("required")}})
    root["properties"]["tasks"]["additionalProperties"] = task
    choices = [{"type": "array", "items": _NUMBER}, take(Values)]
    definitions["ClassSection"]["properties"]["vary"]["additionalProperties"] = {"anyOf": choices}
    # A file that extends another gives only what differs.
    whole = {"tasks": {"additionalProperties": {"required": ["kind"], "allOf": complete}}}
    root |= {"if": {"required": ["extends"]}, "else": {"required": root.pop("required"), "properties": whole}}
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "report.yaml",
        **root,
        "$defs": definitions,
    }
    return _tidied(schema)


def _tidied(schema: Any, names: bool = False) -> Any:
    """Without pydantic's generated titles and its own keywords, and with null allowed, since it removes a key."""
    if isinstance(schema, list):
        return [_tidied(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    bounds = {"ge": "minimum", "le": "maximum"}
    kept = {key: value for key, value in schema.items() if names or key != "title" or "$schema" in schema}
    found = {
        key if names else bounds.get(key, key): _tidied(value, key in ("properties", "$defs") and not names)
        for key, value in kept.items()
    }
    if not names and found.get("type", "null") != "null" and "$schema" not in found:
        found["type"] = [*listed(found["type"]), "null"]
    return found
