"""Pydantic's findings as errors with a file, a line and a remedy."""

import re
from typing import TYPE_CHECKING, TypeVar

from pydantic import BaseModel, ValidationError

from report_builder.core.errors import InputError, suggest
from report_builder.project.fields import Invalid
from report_builder.project.strict_yaml import Document, KeyPath

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

S = TypeVar("S", bound=BaseModel)

# What to write instead, for each of pydantic's errors of type.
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


def validated(section: type[S], data: object, document: Document, at: KeyPath = (), context: object = None) -> S:
    """`data`, which stands `at` that path of the document, as a `section`. Only its first fault is reported."""
    try:
        return section.model_validate(data, context=context)
    except ValidationError as failure:
        finding = failure.errors(include_url=False)[0]
    path = (*at, *finding["loc"])
    fault = finding.get("ctx", {}).get("error")
    if isinstance(fault, Invalid):
        raise explained(fault, document, path)
    cause, remedy = _in_our_words(finding, section, path)
    raise InputError(cause, remedy, document.place(*path))


def _in_our_words(finding: "ErrorDetails", section: type[BaseModel], path: KeyPath) -> tuple[str, str]:
    """The cause and the remedy."""
    where = _dotted(path) or "The file"
    problem = finding["type"]
    if problem == "missing":
        field = section.model_fields.get(str(path[-1]))
        description = f" {field.description}" if field else ""
        return f"The key '{path[-1]}' is missing.", f"Add {where}.{description}"
    if problem == "literal_error":
        # Pydantic lists them as 'a', 'b' or 'c'.
        expected = finding["ctx"]["expected"].replace("'", "")
        choices = re.split(", | or ", expected)
        return f"{where} cannot be '{finding['input']}'.", suggest(str(finding["input"]), choices)
    if problem in _EXPECTED:
        return f"{where} has the wrong form.", f"It takes {_EXPECTED[problem]}."
    limit = finding["msg"].replace(" after validation", "")
    return f"{where} is outside its limits.", f"{limit}."


def explained(fault: Invalid, document: Document, path: KeyPath) -> InputError:
    """A validator's fault in the value at `path`, with its place."""
    where = _dotted(path)
    cause = f"{where}: {fault.cause}" if where else fault.cause
    return InputError(cause, fault.remedy, document.place(*path, *fault.path))


def _dotted(path: KeyPath) -> str:
    """Without the positions in lists, which the line number already shows."""
    return ".".join(part for part in path if isinstance(part, str))
