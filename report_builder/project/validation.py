"""Pydantic's findings as errors with a file, a line and a remedy."""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from report_builder.core.errors import InputError, suggest
from report_builder.project.fields import Invalid
from report_builder.project.strict_yaml import Document, KeyPath

S = TypeVar("S", bound=BaseModel)
_EXPECTED = {
    "dict_type": "keys and values, as in {x: 2}",
    "model_type": "keys and values, as in {key: value}",
    "list_type": "a list, as in [1, 2]",
    "string_type": "text",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
}


def validated(section: type[S], data: Any, document: Document, at: KeyPath = (), context: Any = None) -> S:
    try:
        return section.model_validate(data, context=context)
    except ValidationError as failure:
        finding = failure.errors(include_url=False)[0]
    path = (*at, *finding["loc"])
    details = finding.get("ctx", {})
    if isinstance(details.get("error"), Invalid):
        raise explained(details["error"], document, path)
    where = ".".join(str(part) for part in path if isinstance(part, str)) or "The file"
    if finding["type"] == "missing":
        field = section.model_fields.get(str(path[-1]))
        cause, remedy = f"The key '{path[-1]}' is missing.", f"Add {where}. {field.description if field else ''}"
    elif finding["type"] == "literal_error":
        choices = details["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        cause, remedy = f"{where} cannot be '{finding['input']}'.", suggest(str(finding["input"]), choices)
    elif finding["type"] in _EXPECTED:
        cause, remedy = f"{where} has the wrong form.", f"It takes {_EXPECTED[finding['type']]}."
    else:
        cause, remedy = f"{where} is outside its limits.", f"{finding['msg'].replace(' after validation', '')}."
    raise InputError(cause, remedy.strip(), document.place(*path))


def explained(fault: Invalid, document: Document, path: KeyPath) -> InputError:
    where = ".".join(str(part) for part in path if isinstance(part, str))
    return InputError(
        f"{where}: {fault.cause}" if where else fault.cause, fault.remedy, document.place(*path, *fault.path)
    )
