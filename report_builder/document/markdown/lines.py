"""The two ends of a line of nodes: a word that opens it, the marks that close it, and spaces."""

import re
from dataclasses import replace

from report_builder.document.nodes import LineBreak, Node, Text

_MARKS = re.compile(r"\{((?:\s*[#.][\w:-]++)+)\s*\}\s*$")


def _is_space(node: Node) -> bool:
    if isinstance(node, LineBreak):
        return not node.forced
    return isinstance(node, Text) and not node.text.strip()


def trimmed(line: list[Node]) -> list[Node]:
    filled = [index for index, node in enumerate(line) if not _is_space(node)]
    if not filled:
        return []
    line = line[filled[0] : filled[-1] + 1]
    if isinstance(line[0], Text):
        line[0] = replace(line[0], text=line[0].text.lstrip())
    if isinstance(line[-1], Text):
        line[-1] = replace(line[-1], text=line[-1].text.rstrip())
    return line


def opening_text(line: list[Node]) -> str:
    return line[0].text if line and isinstance(line[0], Text) else ""


def after(opening: str, line: list[Node]) -> list[Node]:
    """The rest of a line whose text starts with `opening`."""
    return trimmed([Text(line[0].place, opening_text(line).removeprefix(opening)), *line[1:]])


def split_marks(line: list[Node]) -> tuple[list[Node], list[str]]:
    """The line without its closing {#label .class}, and those marks."""
    last = line[-1] if line else None
    if isinstance(last, Text) and (match := _MARKS.search(last.text)):
        return trimmed([*line[:-1], replace(last, text=last.text[: match.start()])]), match[1].split()
    return line, []


def labels_among(marks: list[str]) -> list[str]:
    return [mark.removeprefix("#") for mark in marks if mark.startswith("#")]
