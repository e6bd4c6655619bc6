"""YAML read without guessing: every scalar stays text, duplicates are errors, and lines are kept."""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from report_builder.core import limits
from report_builder.core.errors import InputError, Place
from report_builder.core.text import FORBIDDEN, plain_spaces

KeyPath = tuple[str | int, ...]
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CURLY_VALUE = re.compile(r"(^[ -]*|[:\[{] *|, +)(?:“([^“”\n]*)”|‘([^‘’\n]*)’)(?= *(?:$|[,:\]}#]))", re.MULTILINE)
_DECIMAL_POINT = "Write decimals with a point (0.08), and put a space after each comma between values."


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
        # A word processor's quotes do not protect the colons and commas between them.
        straight = _CURLY_VALUE.sub(lambda m: m[1] + "'" + (m[2] or m[3] or "").replace("'", "''") + "'", text)
        return _Reader(straight, file).document()
    except yaml.YAMLError:
        raise _syntax_error(failure, text, file) from None


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> InputError:
    problem, context = getattr(error, "problem", None) or "unreadable text", getattr(error, "context", None) or ""
    mark = getattr(error, "context_mark" if re.search("flow|quoted|simple key", context) else "problem_mark", None)
    line = mark.line + 1 if mark else 1
    remedy = "Check the indentation and the brackets, and put quotes around a value that holds ': ' or '#'."
    if re.search(r"^ *\t", "\n".join(text.split("\n")[line - 1 : line + 1]), re.MULTILINE):
        remedy = "Indent with spaces, not tabs."
    return InputError(f"This is not valid YAML: {problem}.", remedy, Place.in_text(file, text, line))


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file, self.lines = text, file, text.split("\n")
        self.events: Any = yaml.parse(text, Loader=_LOADER)
        self.places: dict[KeyPath, Place] = {(): Place(file, 1)}
        self.anchors: dict[str, Any] = {}
        self.values = self.characters = 0
        self.event: Any = None

    def advance(self) -> Any:
        taken, self.event = self.event, next(self.events, None)
        return taken

    def place(self, event: Any) -> Place:
        line = min(event.start_mark.line, len(self.lines) - 1)
        return Place(self.file, line + 1, self.lines[line][:240].strip())

    def document(self) -> Document:
        self.advance()
        self.advance()
        if isinstance(self.advance(), yaml.StreamEndEvent):
            return Document(None, self.places)
        data = self.node((), flow=False)
        self.advance()
        if not isinstance(self.event, yaml.StreamEndEvent):
            raise InputError("A second YAML document starts here.", "Remove the '---' line.", self.place(self.event))
        return Document(data, self.places)

    def count(self, path: KeyPath, place: Place, characters: int) -> None:
        self.values += 1
        self.characters += characters
        if len(path) > limits.YAML_DEPTH:
            raise InputError(f"The YAML is nested more than {limits.YAML_DEPTH} deep.", "Flatten it.", place)
        if self.values > limits.YAML_VALUES or self.characters > limits.TEXT_BYTES:
            cause = f"With its aliases expanded, the YAML is past the limit of {limits.YAML_VALUES:,} values or 1 MB."
            raise InputError(cause, "Split the project, or remove nested aliases.", place)
        self.places.setdefault(path, place)

    def copy(self, value: Any, path: KeyPath, place: Place) -> Any:
        self.count(path, place, len(value) if isinstance(value, str) else 0)
        if isinstance(value, dict):
            return {key: self.copy(item, (*path, key), place) for key, item in value.items()}
        if isinstance(value, list):
            return [self.copy(item, (*path, index), place) for index, item in enumerate(value)]
        return value

    def node(self, path: KeyPath, flow: bool) -> Any:
        event = self.advance()
        place = self.place(event)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"The alias *{event.anchor} has no finished anchor above it.", "Define it first.", place
                )
            return self.copy(self.anchors[event.anchor], path, place)
        if event.tag:
            raise InputError(f"YAML tags such as '{event.tag}' are not allowed.", "Remove the tag.", place)
        self.count(path, place, 0)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event, flow)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(path, bool(event.flow_style))
        else:
            value = self.mapping(path, bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def scalar(self, event: Any, flow: bool) -> str | None:
        value: str = event.value
        if FORBIDDEN.search(value):
            remedy = "In double quotes a backslash starts an escape: use single quotes."
            raise InputError("The value holds a control character.", remedy, self.place(event))
        if event.style:
            return value
        # Inside brackets YAML splits max(x, 0) at its comma; the open parenthesis shows that it is one value.
        while flow and value.count("(") > value.count(")") and self.continues(event):
            event = self.advance()
            value += f", {event.value}" if event.value else ""
            if isinstance(self.event, yaml.ScalarEvent) and not self.event.value and not self.event.style:
                self.advance()
        if value[:1] + value[-1:] in ("“”", "‘’") and value[0] not in value[1:]:
            return value[1:-1]
        return None if value in ("", "~", "null") else value

    def continues(self, event: Any) -> bool:
        following: Any = self.event
        if type(following) is not yaml.ScalarEvent or self.event.start_mark.line != event.end_mark.line:
            return False
        return not self.lines[event.end_mark.line][self.event.end_mark.column :].startswith(":")

    def sequence(self, path: KeyPath, flow: bool) -> list[Any]:
        items: list[Any] = []
        tight: list[Any] = []
        while not isinstance(self.event, yaml.SequenceEndEvent):
            if flow and items and self.follows_digit_and_comma(self.event):
                tight.append(self.event)
            items.append(self.node((*path, len(items)), flow))
        self.advance()
        # [0,20] is two numbers. A leading zero, or a comma spaced unlike the others, betrays a decimal comma.
        for event in tight:
            mixed = len(tight) < len(items) - 1 and not any("." in item for item in items if isinstance(item, str))
            if mixed or re.match(r"0\d", event.value):
                raise self.split_number(event)
        return items

    def follows_digit_and_comma(self, event: Any) -> bool:
        mark = event.start_mark
        if not isinstance(event, yaml.ScalarEvent) or event.style or mark.column < 2:
            return False
        return re.fullmatch(r"\d,\d", self.lines[mark.line][mark.column - 2 : mark.column + 1]) is not None

    def split_number(self, event: Any) -> InputError:
        cause = f"Inside brackets the comma before '{event.value}' splits a number in two."
        return InputError(cause, _DECIMAL_POINT, self.place(event))

    def mapping(self, path: KeyPath, flow: bool) -> dict[str, Any]:
        found: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(self.event, yaml.MappingEndEvent):
            event = self.advance()
            place = self.place(event)
            if not isinstance(event, yaml.ScalarEvent) or event.tag:
                raise InputError(
                    "A key must be a plain name.", "Put quotes around a value that starts with '{'.", place
                )
            if flow and self.follows_digit_and_comma(event):
                raise self.split_number(event)
            key = self.scalar(event, flow=False) or event.value
            if key in found:
                cause = f"The key '{key}' is a duplicate: it first appears on line {self.places[(*path, key)].line}."
                raise InputError(cause, "Delete or rename one of them.", place)
            self.places[(*path, key)] = place
            value = self.node((*path, key), flow)
            if key == "<<" and isinstance(value, dict | list):
                for source in value if isinstance(value, list) else [value]:
                    merged = (source if isinstance(source, dict) else {"<<": source}) | merged
            else:
                found[key] = value
        self.advance()
        return merged | found
