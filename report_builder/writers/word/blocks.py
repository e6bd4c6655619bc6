"""The document's nodes to pandoc's. A node that is not known here is an error, never left out."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby, pairwise

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.numbering import DEEPEST_NUMBERED
from report_builder.writers.word import boxes, displays, lists, tables
from report_builder.writers.word.fields import Targets
from report_builder.writers.word.inlines import INLINE_NODES, inline, is_set_as_text, unwritable
from report_builder.writers.word.ooxml import KEEP_WITH_NEXT, TAB, ZERO_WIDTH_SPACE, run, twips, w
from report_builder.writers.word.pictures import Pictures
from report_builder.writers.word.setting import Setting
from report_builder.writers.word.styles import APPENDIX_NUMBERS, LIST_INDENT, numbered_by
from report_builder.writers.word.syntax import (
    NO_ATTRIBUTES,
    Row,
    Syntax,
    element,
    own_properties,
    paragraph,
    raw,
    table,
    words,
)

# In points. Word refuses a line that is much taller than a page.
_TALLEST_GAP = 640
_DEEPEST_HEADING = 6


class BlockWriter:
    def __init__(self, edition: str, targets: Targets, pictures: Pictures) -> None:
        self._edition = edition
        self.targets = targets
        self.pictures = pictures

    def inlines(self, content: Iterable[Node], setting: Setting) -> list[Syntax]:
        return [part for node in content for part in inline(node, setting, self)]

    def blocks(self, content: Iterable[Node], setting: Setting) -> list[Syntax]:
        written = []
        for node, following in pairwise([*_in_paragraphs(content), None]):
            assert node is not None
            if isinstance(node, nodes.Paragraph):
                written.append(self._paragraph(node, following, setting))
            else:
                written += self._block(node, setting)
        return written

    def _paragraph(self, node: nodes.Paragraph, following: Node | None, setting: Setting) -> Syntax:
        style = "Compact" if node.tight and setting.style == "BodyText" else setting.style
        properties = setting.properties
        if isinstance(following, nodes.Equation | nodes.EquationRows) and not setting.in_table:
            properties += KEEP_WITH_NEXT
        content = self.inlines(node.children, setting)
        if all(isinstance(child, nodes.Math) and not is_set_as_text(child, setting) for child in node.children):
            # Word takes an equation that is alone in its paragraph for a display, and centers it.
            content.append(words(ZERO_WIDTH_SPACE))
        return paragraph(style, content, properties)

    def _block(self, node: Node, setting: Setting) -> list[Syntax]:
        match node:
            case nodes.Heading():
                return [self._heading(node, setting)]
            case nodes.Equation():
                return displays.equation(node, setting, self)
            case nodes.EquationRows():
                return displays.equation_rows(node, setting, self)
            case nodes.List():
                return lists.listed(node, setting, self)
            case nodes.Quote():
                return self.blocks(
                    node.children, replace(setting, style="Quote", width=setting.width - 2 * LIST_INDENT)
                )
            case nodes.Centred():
                return self.blocks(node.children, replace(setting, style="Centered"))
            case nodes.Listing():
                return [_listing(node)]
            case nodes.Rule():
                return [paragraph("Rule", [])]
            case nodes.Gap() | nodes.PageBreak() | nodes.Figure() if setting.is_repeat:
                return []
            case nodes.Gap():
                height = twips(min(max(node.height, 1), _TALLEST_GAP))
                return [paragraph("WorkSpace", [], w("spacing", line=height, lineRule="exact"))]
            case nodes.PageBreak():
                return [paragraph("AfterTable", [raw(w("r", w("br", type="page")))])]
            case nodes.Table():
                return tables.table(node, setting, self)
            case nodes.PlotFigure():
                return self._figure(node, self.pictures.plot(node, setting.width), setting)
            case nodes.ImageFigure():
                return self._figure(node, self.pictures.image(node.image, setting.width), setting)
        return self._box(node, setting)

    def _box(self, node: Node, setting: Setting) -> list[Syntax]:
        match node:
            case nodes.Question():
                return boxes.question(node, setting, self, is_shaded=self._edition == "key")
            case nodes.Answer():
                return boxes.answer(node, setting, self)
            case nodes.Notes():
                return boxes.notes(node, setting, self)
            case nodes.Callout():
                return boxes.callout(node, setting, self)
            case nodes.Rubric():
                return [tables.rubric(node, setting, self)]
        raise unwritable(node)

    def _heading(self, node: nodes.Heading, setting: Setting) -> Syntax:
        title = self.inlines(node.children, setting)
        if setting.is_repeat:
            return paragraph("TableHeading", title)
        start, end = self.targets.bookmark(node.anchor)
        content = [*own_properties(_heading_numbers(node)), raw(start), *title, raw(end)]
        return element("Header", [min(node.level, _DEEPEST_HEADING), NO_ATTRIBUTES, content])

    def _figure(self, node: nodes.Figure, picture: str, setting: Setting) -> list[Syntax]:
        caption = tables.caption(node, node.caption, setting, self)
        both = [paragraph("Figure", [raw(picture)]), paragraph("Caption", caption)]
        # In a box, which is a table's cell, only a row that cannot break keeps two paragraphs together.
        return [table("EquationLayout", [1], [Row([both])])] if setting.in_table else both


def _in_paragraphs(content: Iterable[Node]) -> list[Node]:
    """Words that stand among blocks, as in a cell or a rubric, become a paragraph."""
    blocks: list[Node] = []
    for is_inline, group in groupby(content, lambda node: isinstance(node, INLINE_NODES)):
        members = list(group)
        blocks += [nodes.Paragraph(members[0].place, members)] if is_inline else members
    return blocks


def _heading_numbers(node: nodes.Heading) -> str:
    """The first two styles of heading number themselves as sections, unless they are told otherwise."""
    if node.level > DEEPEST_NUMBERED:
        return ""
    if not node.number:
        return numbered_by(0) + w("ind", left=0, firstLine=0)
    return numbered_by(APPENDIX_NUMBERS, node.level - 1) if node.noun == "Appendix" else ""


def _listing(node: nodes.Listing) -> Syntax:
    lines = node.text.removesuffix("\n").split("\n")
    runs = (TAB.join(run(part) for part in line.split("\t")) for line in lines)
    return paragraph("SourceCode", [raw(w("r", w("br")).join(runs))])
