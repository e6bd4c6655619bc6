"""What neighbouring nodes mean together: a caption and its table or image, and a display inside a paragraph."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from report_builder.document import nodes
from report_builder.document.markdown import lines
from report_builder.document.markdown.images import described_by
from report_builder.document.markdown.outline import outlined
from report_builder.document.markdown.reference_rules import BARE_CAPTION, TABLE_CAPTION
from report_builder.document.nodes import Image, ImageFigure, Node, Paragraph, Table
from report_builder.document.pending import Marks, Solution, SolutionInLine
from report_builder.document.plain_text import plain_text

_FIGURE_CAPTION = "Figure:"
# What can be written inside a paragraph, but is set apart from it.
_APART = (
    nodes.Equation,
    nodes.EquationRows,
    nodes.Figure,
    nodes.Heading,
    nodes.Centred,
    SolutionInLine,
    nodes.Gap,
    nodes.PageBreak,
    nodes.Rule,
)


def arranged(blocks: list[Node]) -> list[Node]:
    """`blocks` with each caption attached, each display or figure lifted out of its paragraph, and parts in lists."""
    attached: list[Node] = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        joined = _joined(attached[-1], block, following) if attached else None
        if joined:
            attached[-1] = joined
        elif isinstance(block, Paragraph):
            attached.append(_image_figure(block.children) or replace(block, children=_with_figures(block.children)))
        else:
            attached.append(block)
    return outlined([piece for block in attached for piece in _cut_at_displays(block)])


def _joined(first: Node, second: Node, third: Node | None) -> Node | None:
    if isinstance(first, Table) and first.caption is None and isinstance(second, Paragraph):
        is_for_the_next = isinstance(third, Table) and lines.opening_text(second.children).startswith(TABLE_CAPTION)
        return None if is_for_the_next else _captioned(first, second)
    if not isinstance(first, Paragraph):
        return None
    if isinstance(second, Table) and second.caption is None:
        return _captioned(replace(second, place=first.place), first)
    if isinstance(second, Paragraph) and len(first.children) == 1:
        return _image_figure([*first.children, *second.children])
    return None


def _captioned(table: Table, paragraph: Paragraph) -> Table | None:
    for opening in (TABLE_CAPTION, BARE_CAPTION):
        if lines.opening_text(paragraph.children).startswith(opening):
            caption, marks = lines.split_marks(lines.after(opening, paragraph.children))
            return replace(table, caption=caption, labels=marks.labels)
    return None


def _image_figure(line: list[Node]) -> ImageFigure | None:
    if not line or not isinstance(line[0], Image):
        return None
    rest = lines.trimmed(line[1:])
    if not lines.opening_text(rest).startswith(_FIGURE_CAPTION):
        return None
    caption, marks = lines.split_marks(lines.after(_FIGURE_CAPTION, rest))
    line[0].children = line[0].children or [nodes.Text(line[0].place, plain_text(caption))]
    return ImageFigure(line[0].place, caption, line[0], labels=marks.labels)


def _with_figures(line: list[Node]) -> list[Node]:
    """As in Quarto, an image with a label is a figure, and its description is the caption."""
    made: list[Node] = []
    for node in line:
        if isinstance(node, Marks) and (image := lines.last_image(made)):
            caption = image.children
            image.children = described_by(node.attributes, image) or [nodes.Text(image.place, plain_text(caption))]
            made[made.index(image)] = ImageFigure(image.place, caption, image, labels=node.attributes.labels)
        else:
            made.append(node)
    return made


def _lifted(node: Node) -> Node:
    return Solution(node.place, node.children, node.title) if isinstance(node, SolutionInLine) else node


def _cut_at_displays(block: Node) -> Iterator[Node]:
    if not isinstance(block, Paragraph):
        yield block
        return
    for stands_alone, run in groupby(block.children, key=lambda node: isinstance(node, _APART)):
        if stands_alone:
            yield from map(_lifted, run)
        elif line := lines.trimmed(list(run)):
            yield Paragraph(line[0].place, line, block.tight)
