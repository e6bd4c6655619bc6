"""YAML read without guessing: every scalar stays text, duplicates are errors, and lines are kept."""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from report_builder.core import limits
from report_builder.core.errors import InputError, Place
from report_builder.core.text import FORBIDDEN, plain_spaces
from report_builder.project.yaml_events import Event, Events, is_unquoted_scalar
from report_builder.project.yaml_slips import syntax_error, with_straight_quotes, without_curly_quotes

KeyPath = tuple[str | int, ...]

_NULLS = ("", "~", "null")
_MERGE_KEY = "<<"


@dataclass
class Document:
    """Nested dicts, lists, strings and None, with the place of every key and item."""

    data: Any
    places: dict[KeyPath, Place]

    def place(self, *path: str | int) -> Place:
        """The place of `path`, or of the nearest thing around it."""
        while path not in self.places:
            path = path[:-1]
        return self.places[path]


def read_yaml(text: str, file: str) -> Document:
    text = plain_spaces(text)
    try:
        return _Reader(text, file).document()
    except yaml.YAMLError as error:
        failure = error
    try:
        return _Reader(with_straight_quotes(text), file).document()
    except yaml.YAMLError:
        raise syntax_error(failure, text, file) from None


class _Reader:
    """Builds the values from the events. `flow` says whether a value stands inside brackets or braces."""

    def __init__(self, text: str, file: str) -> None:
        self.events = Events(text, file)
        self.places: dict[KeyPath, Place] = {(): Place(file, 1)}
        self.anchors: dict[str, object] = {}
        self.value_count = 0
        self.character_count = 0

    def document(self) -> Document:
        self.events.take()  # the start of the stream
        if self.events.at(yaml.StreamEndEvent):
            return Document(None, self.places)
        self.events.take()  # the start of the document
        data = self.node((), flow=False)
        self.events.take()  # its end
        if not self.events.at(yaml.StreamEndEvent):
            place = self.events.place(self.events.next)
            raise InputError("A second YAML document starts here.", "Remove the '---' line.", place)
        return Document(data, self.places)

    def record(self, path: KeyPath, place: Place) -> None:
        """Note where a value stands, and count it against the limits."""
        self.value_count += 1
        if len(path) > limits.YAML_DEPTH:
            raise InputError(f"The YAML is nested more than {limits.YAML_DEPTH} deep.", "Flatten it.", place)
        if self.value_count > limits.YAML_VALUES or self.character_count > limits.TEXT_BYTES:
            cause = f"With its aliases expanded, the YAML is past the limit of {limits.YAML_VALUES:,} values or 1 MB."
            raise InputError(cause, "Split the project, or remove nested aliases.", place)
        self.places.setdefault(path, place)

    def node(self, path: KeyPath, flow: bool) -> object:
        event = self.events.take()
        place = self.events.place(event)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event, path, place)
        if event.tag:
            raise InputError(f"YAML tags such as '{event.tag}' are not allowed.", "Remove the tag.", place)
        self.record(path, place)
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event, flow)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(path, bool(event.flow_style))
        else:
            value = self.mapping(path, bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def alias(self, event: Event, path: KeyPath, place: Place) -> object:
        if event.anchor not in self.anchors:
            raise InputError(f"The alias *{event.anchor} has no finished anchor above it.", "Define it first.", place)
        return self.copy(self.anchors[event.anchor], path, place)

    def copy(self, value: object, path: KeyPath, place: Place) -> object:
        """An alias is copied out in full, so that the limits see its true size."""
        if isinstance(value, str):
            self.character_count += len(value)
        self.record(path, place)
        if isinstance(value, dict):
            return {key: self.copy(item, (*path, key), place) for key, item in value.items()}
        if isinstance(value, list):
            return [self.copy(item, (*path, index), place) for index, item in enumerate(value)]
        return value

    def scalar(self, event: Event, flow: bool) -> str | None:
        if FORBIDDEN.search(event.value):
            remedy = "In double quotes a backslash starts an escape: use single quotes."
            raise InputError("The value holds a control character.", remedy, self.events.place(event))
        if not is_unquoted_scalar(event):
            return event.value
        value = self.rejoined(event) if flow else event.value
        return None if value in _NULLS else without_curly_quotes(value)

    def rejoined(self, event: Event) -> str:
        """Inside brackets YAML splits max(x, 0) at its comma; the open parenthesis shows that it is one value."""
        value = event.value
        while value.count("(") > value.count(")") and self.events.value_follows(event):
            event = self.events.take()
            if event.value:
                value += f", {event.value}"
            # In a mapping, YAML took the piece for a key and gave it an empty value.
            if is_unquoted_scalar(self.events.next) and not self.events.next.value:
                self.events.take()
        return value

    def sequence(self, path: KeyPath, flow: bool) -> list[object]:
        items: list[object] = []
        after_tight_comma: list[Event] = []
        while not self.events.at(yaml.SequenceEndEvent):
            if flow and items and self.events.follows_digit_and_comma(self.events.next):
                after_tight_comma.append(self.events.next)
            items.append(self.node((*path, len(items)), flow))
        self.events.take()
        if after_tight_comma:
            self.refuse_decimal_commas(items, after_tight_comma)
        return items

    def refuse_decimal_commas(self, items: list[object], after_tight_comma: list[Event]) -> None:
        """[0,20] is two numbers. A leading zero, or a comma spaced unlike the others, betrays a decimal comma."""
        unevenly_spaced = len(after_tight_comma) < len(items) - 1
        has_decimal_point = any("." in item for item in items if isinstance(item, str))
        for event in after_tight_comma:
            has_leading_zero = re.match(r"0\d", event.value)
            if has_leading_zero or (unevenly_spaced and not has_decimal_point):
                raise self.split_number(event)

    def split_number(self, event: Event) -> InputError:
        return InputError(
            f"Inside brackets the comma before '{event.value}' splits a number in two.",
            "Write decimals with a point (0.08), and put a space after each comma between values.",
            self.events.place(event),
        )

    def mapping(self, path: KeyPath, flow: bool) -> dict[str, object]:
        own: dict[str, object] = {}
        merged: dict[str, object] = {}
        while not self.events.at(yaml.MappingEndEvent):
            place = self.events.place(self.events.next)
            key = self.key(place, flow)
            key_path = (*path, key)
            if key in own:
                cause = f"The key '{key}' is a duplicate: it first appears on line {self.places[key_path].line}."
                raise InputError(cause, "Delete or rename one of them.", place)
            self.places[key_path] = place
            value = self.node(key_path, flow)
            if key == _MERGE_KEY and isinstance(value, dict | list):
                merged = _merge(value, merged)
            else:
                own[key] = value
        self.events.take()
        return merged | own

    def key(self, place: Place, flow: bool) -> str:
        event = self.events.take()
        if not isinstance(event, yaml.ScalarEvent) or event.tag:
            raise InputError("A key must be a plain name.", "Put quotes around a value that starts with '{'.", place)
        if flow and self.events.follows_digit_and_comma(event):
            raise self.split_number(event)
        # As a key, null is only a word.
        return self.scalar(event, flow=False) or event.value


def _merge(value: dict[str, object] | list[object], merged: dict[str, object]) -> dict[str, object]:
    """Add the value of a merge key to `merged`. Earlier mappings win, as YAML prescribes."""
    sources = value if isinstance(value, list) else [value]
    for source in sources:
        # What cannot be merged stays under its key, for validation to refuse.
        entries = source if isinstance(source, dict) else {_MERGE_KEY: source}
        merged = entries | merged
    return merged
