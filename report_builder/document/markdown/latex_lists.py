"""LaTeX's lists, and those of its exam class, to nodes."""

import re

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.editions import shows
from report_builder.document.markdown.environments import NUMBERED_LISTS
from report_builder.document.markdown.lines import tightened
from report_builder.document.markdown.reading import Reader
from report_builder.document.markdown.scanning import group_at, separators
from report_builder.document.nodes import Node
from report_builder.document.sourced import SourcedText

_ITEM = r"\\(?:item|question|part|subpart|task|choice|[Cc]orrect[Cc]hoice)(?![A-Za-z])"
_WITH_POINTS = ("\\question", "\\part", "\\subpart")
_POINTS = re.compile(r"\d{1,4}(?:\.\d+)?")
_COUNTERS = {"arabic": "1", "alph": "a", "Alph": "A", "roman": "i", "Roman": "I"}
_COUNTER = re.compile(rf"\\({'|'.join(_COUNTERS)})(?:\*|\{{\w+\}})")
_MARKER = re.compile(r"(?<![\w=])(?:\([1aAiI]\)|[1aAiI][.)]|[1aAiI]$)")
_START = re.compile(r"\bstart *= *(\d{1,4})")
_ITEMS_BEFORE = re.compile(r"\\setcounter\{\w+\}\{(\d{1,4})\}")
_COLUMNS = re.compile(r"\(\d\)")
# How LaTeX marks an enumerate inside one that is marked so.
_INNER_MARKERS = {"1": "(a)", "a": "i.", "i": "A."}


class _DefaultList(nodes.List):
    """An enumerate that is marked by its depth, until the list around it is known."""


def read_list(name: str, inner: SourcedText, place: Place, reader: Reader) -> list[Node]:
    option_span = group_at(inner, 0, "[")
    options = inner[slice(*option_span)] if option_span else ""
    commands = list(separators(inner, _ITEM))
    ends = [*(command.start() for command in commands), len(inner)]
    opening = inner.part(option_span[1] + 1 if option_span else 0, ends[0]).strip()
    before = [] if _COLUMNS.fullmatch(opening) else reader.blocks(opening, is_latex=True)
    items = [
        _item(command[0], inner.part(command.end(), end), reader)
        for command, end in zip(commands, ends[1:], strict=True)
    ]
    if not items:
        return before
    if name == "description":
        for item in items:
            item.label = [nodes.Strong(item.place, item.label)] if item.label else []
    if name not in NUMBERED_LISTS:
        return [*before, nodes.List(place, [*items], None)]
    marker = _marker(options)
    kind = _DefaultList if name == "enumerate" and not marker else nodes.List
    made = kind(place, [*items], _start(options, opening), marker or NUMBERED_LISTS[name])
    _mark_inner_lists(made)
    return [*before, made]


def _marker(options: str) -> str:
    spelled_out = _COUNTER.sub(lambda counter: _COUNTERS[counter[1]], options)
    found = _MARKER.search(re.sub(r"label *=|\\[a-z]+|[{}]", " ", spelled_out).strip())
    if not found:
        return ""
    return found[0] if len(found[0]) > 1 else found[0] + "."


def _start(options: str, opening: str) -> int:
    if given := _START.search(options):
        return int(given[1])
    counted = _ITEMS_BEFORE.search(opening)
    return int(counted[1]) + 1 if counted else 1


def _mark_inner_lists(outer: nodes.List) -> None:
    for item in outer.children:
        for block in item.contents():
            if isinstance(block, _DefaultList):
                block.marker = _INNER_MARKERS.get(outer.marker.strip("()."), "1.")
                _mark_inner_lists(block)


def _item(command: str, text: SourcedText, reader: Reader) -> nodes.Item:
    item = nodes.Item(text.place_at(0), [])
    if span := group_at(text, 0, "["):
        option = text.part(*span).strip()
        if command not in _WITH_POINTS:
            item.label = reader.line(option, is_latex=True)
            text = text.part(span[1] + 1, len(text))
        elif _POINTS.fullmatch(option):
            item.points = float(option)
            text = text.part(span[1] + 1, len(text))
    item.children = tightened(reader.blocks(text.strip(), is_latex=True))
    if command.lower() == "\\correctchoice" and shows(reader.attachments.edition, "solution"):
        verdict = nodes.Strong(item.place, [nodes.Text(item.place, " (correct)")])
        item.children.append(nodes.Paragraph(item.place, [verdict], tight=True))
    return item
