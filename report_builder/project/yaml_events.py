"""PyYAML's events with one of lookahead, and what the text around an event shows."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from report_builder.core.errors import Place

# The C loader is several times faster, but not every build of PyYAML has it.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# How much of a line an error quotes.
_QUOTED_CHARACTERS = 240

# PyYAML's stubs make every mark optional and lack the attributes that depend on an event's class.
Event = Any


def is_unquoted_scalar(event: Event) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style


class Events:
    def __init__(self, text: str, file: str) -> None:
        self._file = file
        self._lines = text.split("\n")
        self._stream: Iterator[Event] = yaml.parse(text, Loader=_LOADER)
        self.next: Event = next(self._stream)

    def take(self) -> Event:
        taken = self.next
        self.next = next(self._stream, None)
        return taken

    def at(self, kind: type[yaml.Event]) -> bool:
        return isinstance(self.next, kind)

    def place(self, event: Event) -> Place:
        index = min(event.start_mark.line, len(self._lines) - 1)
        return Place(self._file, index + 1, self._lines[index][:_QUOTED_CHARACTERS].strip())

    def follows_digit_and_comma(self, event: Event) -> bool:
        """Whether `event` is the 5 of 0,5."""
        mark = event.start_mark
        start = mark.column - len("0,")
        if not is_unquoted_scalar(event) or start < 0:
            return False
        return re.match(r"\d,\d", self._lines[mark.line][start : mark.column + 1]) is not None

    def value_follows(self, event: Event) -> bool:
        """Whether the next event is a scalar on the same line as `event`, and not a key."""
        if not self.at(yaml.ScalarEvent) or self.next.start_mark.line != event.end_mark.line:
            return False
        line = self._lines[event.end_mark.line]
        return not line.startswith(":", self.next.end_mark.column)
