"""The two ends of a line of nodes: a word that opens it, the marks that close it, and spaces."""

from dataclasses import replace

from report_builder.document.attributes import Attributes
from report_builder.document.nodes import Image, LineBreak, Node, Paragraph, Text
from report_builder.document.pending import Marks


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


def split_marks(line: list[Node]) -> tuple[list[Node], Attributes]:
    """The line without its closing {#label .class}, and those marks."""
    line = trimmed(line)
    if line and isinstance(line[-1], Marks):
        return trimmed(line[:-1]), line[-1].attributes
    return line, Attributes()


def last_image(line: list[Node]) -> Image | None:
    """The image that the line ends with."""
    last = next((node for node in reversed(line) if not _is_space(node)), None)
    return last if isinstance(last, Image) else None


def tightened(blocks: list[Node]) -> list[Node]:
    """The blocks of an item, whose paragraph is tight if it is the only one."""
    paragraphs = [block for block in blocks if isinstance(block, Paragraph)]
    if len(paragraphs) == 1:
        paragraphs[0].tight = True
    return blocks
