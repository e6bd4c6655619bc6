"""Figures and tables with their captions, as LaTeX's environments and Quarto's divs hold them."""

from dataclasses import replace

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.pending import Caption, Label, rewrite
from report_builder.document.plain_text import plain_text


def latex_float(blocks: list[Node], place: Place) -> list[Node]:
    captions = nodes.find_all(blocks, Caption)
    if len(captions) != 1 or not _subjects(blocks):
        return [nodes.Centred(place, blocks)]
    labels = [label.name for label in nodes.find_all(blocks, Label)]
    rewrite(blocks, lambda node: [] if isinstance(node, Caption | Label) else [node])
    return captioned(blocks, captions[0].children, labels)


def captioned(blocks: list[Node], caption: list[Node], labels: list[str]) -> list[Node]:
    """`blocks` with the caption on their last image or table. Images before that one stand above it."""
    subjects = _subjects(blocks)
    if not subjects:
        return [*blocks, nodes.Paragraph(caption[0].place, [Caption(caption[0].place, caption)])] if caption else blocks
    for image in nodes.find_all(subjects, nodes.Image):
        image.children = image.children or [nodes.Text(image.place, plain_text(caption))]
    last = subjects[-1]
    rewrite(blocks, lambda node: [] if node is last else [node])
    if isinstance(last, nodes.Table):
        return [replace(last, caption=caption, labels=labels), *_filled(blocks)]
    above = [nodes.Centred(last.place, blocks)] if _filled(blocks) else []
    return [*above, nodes.ImageFigure(last.place, caption, last, labels=labels)]


def _subjects(blocks: list[Node]) -> list[nodes.Table | nodes.Image]:
    tables: list[nodes.Table | nodes.Image] = [*nodes.find_all(blocks, nodes.Table)]
    figures = nodes.find_all(blocks, nodes.ImageFigure)
    taken = [figure.image for figure in figures]
    return tables or [image for image in nodes.find_all(blocks, nodes.Image) if image not in taken]


def _filled(blocks: list[Node]) -> list[Node]:
    return [block for block in blocks if plain_text([block])]
