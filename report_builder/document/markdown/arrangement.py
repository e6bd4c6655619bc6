"""What neighbouring nodes mean together: a caption and its table or image, and a display inside a paragraph."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from report_builder.document.markdown import lines
from report_builder.document.markdown.reference_rules import TABLE_CAPTION
from report_builder.document.nodes import Equation, Figure, Image, ImageFigure, Node, Paragraph, Table

_FIGURE_CAPTION = "Figure:"


def arranged(blocks: list[Node]) -> list[Node]:
    """`blocks` with each caption attached, and each display or figure lifted out of its paragraph."""
    attached: list[Node] = []
    for block in blocks:
        joined = _joined(attached[-1], block) if attached else None
        if joined:
            attached[-1] = joined
        elif isinstance(block, Paragraph):
            attached.append(_image_figure(block.children) or block)
        else:
            attached.append(block)
    return [piece for block in attached for piece in _cut_at_displays(block)]


def _joined(first: Node, second: Node) -> Node | None:
    if not isinstance(first, Paragraph):
        return None
    if isinstance(second, Table) and lines.opening_text(first.children).startswith(TABLE_CAPTION):
        caption, marks = lines.split_marks(lines.after(TABLE_CAPTION, first.children))
        return replace(second, place=first.place, caption=caption, labels=lines.labels_among(marks))
    if isinstance(second, Paragraph) and len(first.children) == 1:
        return _image_figure([*first.children, *second.children])
    return None


def _image_figure(line: list[Node]) -> ImageFigure | None:
    if not line or not isinstance(line[0], Image):
        return None
    rest = lines.trimmed(line[1:])
    if not lines.opening_text(rest).startswith(_FIGURE_CAPTION):
        return None
    caption, marks = lines.split_marks(lines.after(_FIGURE_CAPTION, rest))
    return ImageFigure(line[0].place, caption, line[0], labels=lines.labels_among(marks))


def _cut_at_displays(block: Node) -> Iterator[Node]:
    if not isinstance(block, Paragraph):
        yield block
        return
    for stands_alone, run in groupby(block.children, key=lambda node: isinstance(node, Equation | Figure)):
        if stands_alone:
            yield from run
        elif line := lines.trimmed(list(run)):
            yield Paragraph(line[0].place, line, block.tight)
