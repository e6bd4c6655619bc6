"""The JSON Schema of report.yaml, derived from the classes that validate it."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from report_builder.project.condition_reader import start_key
from report_builder.project.fields import listed
from report_builder.project.own_models import model_keys
from report_builder.project.schema import Settings, Values
from report_builder.project.tasks import Kinds

Schema = dict[str, Any]

_NUMBER = {"type": ["number", "string"]}
# It is resolved before a task is validated, so no class of settings has it.
_LIKE = {"type": "string", "description": "An earlier task from which this one takes the settings that apply."}
_CONDITIONS = {
    "type": ["string", "array"],
    "items": {"type": "string"},
    "description": "One start, written as conditions at the beginning of the span: y(0) = 1, y'(0) = 0.",
}
# Pydantic leaves its own keywords on a field that has a validator.
_STANDARD_KEYWORDS = {"ge": "minimum", "le": "maximum"}
# The keys under these are our names, and not keywords.
_NAME_TABLES = ("properties", "$defs")


def json_schema(kinds: Kinds) -> Schema:
    classes: list[type[BaseModel]] = [Settings, Values, *(kind.settings for kind in kinds.values())]
    references, generated = models_json_schema([(cls, "validation") for cls in classes])
    definitions = generated["$defs"]

    def take(cls: type[BaseModel]) -> Schema:
        reference = references[cls, "validation"]["$ref"]
        return definitions.pop(reference.removeprefix("#/$defs/"))

    root = take(Settings)
    required_keys = {}
    for name, kind in kinds.items():
        definitions[name] = take(kind.settings)
        definitions[name]["properties"]["like"] = _LIKE
        for key in model_keys(kind.settings):
            definitions[name]["properties"][key] = definitions["ModelSection"]["properties"][key]
        required_keys[name] = _requiring(definitions[name].pop("required"), start_key(kind.settings))
        if start_key(kind.settings):
            definitions[name]["properties"]["conditions"] = _CONDITIONS
    root["properties"]["tasks"]["additionalProperties"] = _any_task(kinds)

    varied = definitions["ClassSection"]["properties"]["vary"]
    varied["additionalProperties"] = {"anyOf": [{"type": "array", "items": _NUMBER}, take(Values)]}

    # A file that extends another gives only what differs.
    root["if"] = {"required": ["extends"]}
    root["else"] = {
        "anyOf": [{"required": ["models"]}, {"required": ["tasks"]}],
        "properties": {"tasks": {"additionalProperties": _complete_task(required_keys)}},
    }
    root["$defs"] = definitions
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "report.yaml"}
    return header | _tidied_keywords(root)


def _for_kind(name: str, rule: Schema) -> Schema:
    is_kind = {"properties": {"kind": {"const": name}}, "required": ["kind"]}
    return {"if": is_kind, "then": rule}


def _any_task(kinds: Kinds) -> Schema:
    rules = [_for_kind(name, {"$ref": f"#/$defs/{name}"}) for name in kinds]
    return {"type": "object", "properties": {"kind": {"enum": list(kinds)}, "like": _LIKE}, "allOf": rules}


def _requiring(keys: list[str], start: str | None) -> Schema:
    """Conditions may stand for the key `start`."""
    if start not in keys:
        return {"required": keys}
    either = [{"required": [start]}, {"required": ["conditions"]}]
    return {"required": [key for key in keys if key != start], "anyOf": either}


def _complete_task(required_keys: dict[str, Schema]) -> Schema:
    """A task that is like another gives only what differs."""
    rules = [_for_kind(name, rule) for name, rule in required_keys.items()]
    return {"if": {"required": ["like"]}, "else": {"required": ["kind"], "allOf": rules}}


def _tidied(value: object) -> object:
    """With null allowed wherever a type is given, since null removes a key."""
    if isinstance(value, list):
        return [_tidied(item) for item in value]
    if not isinstance(value, dict):
        return value
    schema = _tidied_keywords(value)
    if schema.get("type", "null") != "null":
        schema["type"] = [*listed(schema["type"]), "null"]
    return schema


def _tidied_keywords(schema: Schema) -> Schema:
    """Without pydantic's generated titles and its own keywords."""
    tidy: Schema = {}
    for keyword, value in schema.items():
        if keyword in _NAME_TABLES:
            tidy[keyword] = {name: _tidied(entry) for name, entry in value.items()}
        elif keyword != "title":
            tidy[_STANDARD_KEYWORDS.get(keyword, keyword)] = _tidied(value)
    return tidy
