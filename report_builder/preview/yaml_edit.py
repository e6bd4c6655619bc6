"""The smallest change to a YAML text that gives a key a value."""

import json
import re
from dataclasses import dataclass, field
from itertools import accumulate

import yaml

from report_builder.core.text import plain_spaces
from report_builder.model.expressions.names import canonical
from report_builder.project.yaml_events import Events
from report_builder.project.yaml_slips import with_straight_quotes, without_curly_quotes

_MERGE_KEY = "<<"
_ANCHOR = re.compile(r"&\S+(\s+|#.*)*")
# What reads back as itself without quotes, also between braces.
_PLAIN = re.compile(r"(?![*]|- )[\w.+\-*/^() ]+")


@dataclass(frozen=True)
class Edit:
    """`text` takes the place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


@dataclass
class _Node:
    start: int
    end: int
    # A scalar's text, and its quote or block indicator.
    value: str = ""
    style: str = ""
    # What an alias stands for.
    target: "_Node | None" = None
    is_flow: bool = False
    entries: "list[tuple[_Node, _Node]]" = field(default_factory=list)
    items: "list[_Node]" = field(default_factory=list)

    @property
    def meant(self) -> "_Node":
        return self.target or self

    def own(self, key: str) -> "_Node | None":
        return next((value for name, value in self.entries if name.value == key), None)

    def own_or_merged(self, key: str) -> "_Node | None":
        merge = self.own(_MERGE_KEY)
        sources = (merge.meant.items or [merge]) if merge else []
        return self.own(key) or next(filter(None, (source.meant.own_or_merged(key) for source in sources)), None)


class _Layout:
    """Where each value of a valid document stands."""

    def __init__(self, text: str) -> None:
        self._events = Events(text, "")
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._anchors: dict[str, _Node] = {}

    def root(self) -> _Node:
        self._events.take()  # the start of the stream
        self._events.take()  # the start of the document
        return self._node()

    def _offset(self, mark: yaml.Mark) -> int:
        return self._line_starts[mark.line] + mark.column

    def _node(self) -> _Node:
        event = self._events.take()
        node = _Node(self._offset(event.start_mark), self._offset(event.end_mark))
        if isinstance(event, yaml.AliasEvent):
            node.target = self._anchors[str(event.anchor)]
            return node
        if isinstance(event, yaml.ScalarEvent):
            node.value = without_curly_quotes(event.value)
            node.style = event.style or ""
        else:
            self._fill(node, bool(event.flow_style), isinstance(event, yaml.MappingStartEvent))
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _fill(self, node: _Node, is_flow: bool, is_mapping: bool) -> None:
        children = []
        while not self._events.at(yaml.CollectionEndEvent):
            children.append(self._node())
        closing = self._events.take()
        node.is_flow = is_flow
        # YAML ends a block only where the next thing begins, past any comments.
        node.end = self._offset(closing.end_mark) if is_flow else children[-1].end
        if is_mapping:
            node.entries = list(zip(children[::2], children[1::2], strict=True))
        else:
            node.items = children


def edit_for(text: str, path: tuple[str, ...], value: str) -> Edit:
    """The value is replaced where the file gives it. One that is inherited gets an entry of its own."""
    text = plain_spaces(text)
    holder = _root(text)
    for depth, key in enumerate(path[:-1]):
        # An entry of our own would hide the whole of a merged mapping, so that one is changed where it stands.
        inner = holder.own_or_merged(key)
        if inner is None:
            return _added(text, holder, path[depth:], value)
        holder = inner.meant
    for index, (name, _) in enumerate(holder.entries):
        if canonical(name.value) == canonical(path[-1]):
            return _replaced(text, holder, index, value)
    return _added(text, holder, path[-1:], value)


def _root(text: str) -> _Node:
    try:
        return _Layout(text).root()
    except yaml.YAMLError:
        return _Layout(with_straight_quotes(text)).root()


def _scalar(value: str) -> str:
    return value if _PLAIN.fullmatch(value) else json.dumps(value, ensure_ascii=False)


def _replaced(text: str, holder: _Node, index: int, value: str) -> Edit:
    """Quotes and an anchor stay."""
    _, node = holder.entries[index]
    anchor = _ANCHOR.match(text, node.start)
    start = anchor.end() if anchor else node.start
    if node.style in ("|", ">"):
        start = text.index("\n", start)
    words = r"\s+".join(map(re.escape, node.value.split()))
    found = re.compile(words).search(text, start, node.end) if words else None
    if not found:
        return Edit(start, node.end, _scalar(value))
    if node.style or found.start() > start:
        return Edit(found.start(), found.end(), value)
    return Edit(start, _rejoined_end(text, holder, index), _scalar(value))


def _rejoined_end(text: str, holder: _Node, index: int) -> int:
    """Between braces, YAML takes what follows the comma of max(1, 2) for another key."""
    _, node = holder.entries[index]
    end = node.end
    for piece, _ in holder.entries[index + 1 :]:
        if text.count("(", node.start, end) <= text.count(")", node.start, end):
            break
        end = piece.end
    return end


def _added(text: str, holder: _Node, path: tuple[str, ...], value: str) -> Edit:
    entry = f"{_scalar(path[-1])}: {_scalar(value)}"
    for key in reversed(path[:-1]):
        entry = f"{_scalar(key)}: {{{entry}}}"
    if not holder.entries:
        inside = holder.end - len("}")
        return Edit(inside, inside, entry) if holder.is_flow else Edit(holder.start, holder.end, f" {{{entry}}}")
    key_node, last = holder.entries[-1]
    if holder.is_flow:
        return Edit(last.end, last.end, f", {entry}")
    indent = key_node.start - (text.rfind("\n", 0, key_node.start) + 1)
    line_end = (text + "\n").index("\n", len(text[: last.end].rstrip()))
    return Edit(line_end, line_end, "\n" + " " * indent + entry)
