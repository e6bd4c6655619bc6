"""Every way of spoiling one field of a record."""

import inspect
import math
from dataclasses import dataclass
from types import UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from report_builder.model.expressions.tree import Node, number

# A wrong number is off by this share of itself, or by this much if it was zero.
ERROR = 0.02
# Of a long list, the first, middle and last items are spoilt.
LONGEST_WALKED = 4


@dataclass(frozen=True)
class Corruption:
    """`field` is the path with * for each index and key."""

    field: str
    where: str
    change: str
    spoilt: object


def choices(annotation):
    """The values of the Literal in an annotation, and the plain types in it."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if get_origin(annotation) in (Union, UnionType):
        return [choice for part in get_args(annotation) for choice in choices(part)]
    if get_origin(annotation) is Annotated:
        return choices(get_args(annotation)[0])
    return [annotation]


def wrong_values(value, annotation):
    """Pairs of a name for the change, and the wrong value."""
    options = choices(annotation)
    words = [option for option in options if isinstance(option, str)]
    if value is None:
        invented = [*words, *([1.2345] if float in options else []), *([True] if bool in options else [])]
        return [("invented", wrong) for wrong in invented[:1]]
    removed = [("removed", None)] if type(None) in options else []
    if isinstance(value, bool):
        return [*removed, (f"not {value}", not value)]
    if isinstance(value, int):
        return [*removed, ("one more", value + 1)]
    if isinstance(value, float):
        return [*removed, ("off", value * (1 + ERROR) if value and math.isfinite(value) else ERROR)]
    if value in words:
        # A Literal with one value only tags its record's type.
        following = words[(words.index(value) + 1) % len(words)]
        return [*removed, (f"{value} to {following}", following)] if len(words) > 1 else removed
    if isinstance(value, str):
        return [*removed, ("misspelt", value + "x")]
    if isinstance(value, Node):
        # No usual formula is -0.37, the one value that this would leave as it is.
        return [*removed, ("another formula", Node("add", (Node("mul", (number(2), value)), number(0.37))))]
    if isinstance(value, list) and value:
        return [*removed, ("last item lost", value[:-1])]
    return removed


def parts(value, longest=LONGEST_WALKED):
    """For each part of a value: its name in a field's path, its own name, the part, its type, and how to replace it."""
    if isinstance(value, BaseModel):
        for name, field in type(value).model_fields.items():
            yield (
                name,
                name,
                getattr(value, name),
                field.annotation,
                lambda new, n=name: value.model_copy(update={n: new}),
            )
    elif isinstance(value, dict):
        for key, item in value.items():
            yield "*", key, item, None, lambda new, k=key: value | {k: new}
    elif isinstance(value, list | tuple):
        indices = range(len(value)) if len(value) <= longest else (len(value) // 2, 0, len(value) - 1)
        for index in indices:
            name = str(index) if isinstance(value, tuple) else "*"
            yield name, index, value[index], None, lambda new, i=index: type(value)([*value[:i], new, *value[i + 1 :]])


def corruptions(value, field="", where="", rebuild=lambda whole: whole):
    for general, particular, part, annotation, replace in parts(value):
        path, place = f"{field}.{general}".lstrip("."), f"{where}.{particular}".lstrip(".")

        def with_part(new, replace=replace):
            return rebuild(replace(new))

        for change, wrong in wrong_values(part, annotation):
            yield Corruption(path, place, change, with_part(wrong))
        yield from corruptions(part, path, place, with_part)


def declarer(record, name):
    """The class that a field comes from. Those that inherit it share its checks."""
    return next(base for base in record.__mro__ if name in inspect.get_annotations(base))


def filled_fields(value):
    """The record and name of each field that holds something, however deep."""
    for name, _, part, _, _ in parts(value, math.inf):
        if isinstance(value, BaseModel) and part not in (None, [], {}):
            yield declarer(type(value), name), name
        yield from filled_fields(part)


def declared_fields(annotation, seen):
    """Every field of every record that a value of this type can hold, other than those that only tag a type."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel) and annotation not in seen:
        seen.add(annotation)
        annotation.model_rebuild()
        for name, field in annotation.model_fields.items():
            if not (get_origin(field.annotation) is Literal and len(get_args(field.annotation)) == 1):
                yield declarer(annotation, name), name
                yield from declared_fields(field.annotation, seen)
    for argument in get_args(annotation):
        yield from declared_fields(argument, seen)
