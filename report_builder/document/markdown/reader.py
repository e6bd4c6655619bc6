"""markdown-it's block tokens to nodes."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, groupby

from markdown_it.common.utils import unescapeAll
from markdown_it.tree import SyntaxTreeNode

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.markdown import lines
from report_builder.document.markdown.arrangement import arranged
from report_builder.document.markdown.inline import Attachments, InlineReader
from report_builder.document.markdown.syntax import BLOCK, markdown
from report_builder.document.nodes import Node
from report_builder.document.sourced import SourcedText

_ALIGNMENTS: dict[object, nodes.Alignment] = {
    "text-align:left": "left",
    "text-align:center": "center",
    "text-align:right": "right",
}


def read_blocks(source: SourcedText, attachments: Attachments) -> list[nodes.Block]:
    """The whole of `source`, as its `:::` blocks and the nameless ones between them."""
    root = SyntaxTreeNode(markdown().parse(source))
    return list(_Reader(source, attachments).blocks(root, "", "", source.place_at(0)))


def _line_starts(text_lines: list[str]) -> list[int]:
    return [0, *accumulate(len(line) + 1 for line in text_lines)]


class _Reader:
    def __init__(self, source: SourcedText, attachments: Attachments) -> None:
        self._source = source
        self._attachments = attachments
        self._lines = source.split("\n")
        self._starts = _line_starts(self._lines)

    def blocks(self, parent: SyntaxTreeNode, name: str, arguments: str, place: Place) -> Iterator[nodes.Block]:
        """A block inside another, as an included file may bring, interrupts the outer one."""
        if not parent.children:
            yield nodes.Block(place, [], name, arguments)
        for is_block, tokens in groupby(parent.children, key=lambda token: token.type == BLOCK):
            if not is_block:
                yield nodes.Block(place, self._nodes(list(tokens)), name, arguments)
                name, arguments = "", ""
                continue
            for token in tokens:
                inner_name, _, inner_arguments = token.info.strip().partition(" ")
                yield from self.blocks(token, inner_name, inner_arguments.strip(), self._place(token))

    def _nodes(self, tokens: list[SyntaxTreeNode]) -> list[Node]:
        return arranged([self._node(token) for token in tokens])

    def _node(self, token: SyntaxTreeNode) -> Node:
        place = self._place(token)
        match token.type:
            case "paragraph":
                return nodes.Paragraph(place, self._line(token), tight=token.hidden)
            case "heading":
                return self._heading(token, place)
            case "bullet_list":
                return nodes.List(place, self._nodes(token.children), start=None)
            case "ordered_list":
                return nodes.List(place, self._nodes(token.children), start=int(token.attrs.get("start", 1)))
            case "list_item":
                return nodes.Item(place, self._nodes(token.children))
            case "table":
                return self._table(token, place)
            case "fence":
                language, *_ = unescapeAll(token.info).split() or [""]
                return nodes.Listing(place, unarmour(token.content), unarmour(language))
            case "hr":
                return nodes.Rule(place)
        return nodes.Quote(place, self._nodes(token.children))

    def _heading(self, token: SyntaxTreeNode, place: Place) -> nodes.Heading:
        title, marks = lines.split_marks(self._line(token))
        role: nodes.HeadingRole = "section"
        if ".references" in marks:
            role = "references"
        elif ".unnumbered" in marks:
            role = "unnumbered"
        return nodes.Heading(
            place,
            title,
            level=int(token.tag.removeprefix("h")),
            role=role,
            starts_appendix=".appendix" in marks,
            labels=lines.labels_among(marks),
        )

    def _table(self, token: SyntaxTreeNode, place: Place) -> nodes.Table:
        header, *rows = (self._cells(row) for group in token.children for row in group.children)
        return nodes.Table(place, header, rows)

    def _cells(self, row: SyntaxTreeNode) -> list[nodes.Cell]:
        place = self._place(row)
        return [
            nodes.Cell(place, self._line(cell), _ALIGNMENTS.get(cell.attrs.get("style"), "")) for cell in row.children
        ]

    def _place(self, token: SyntaxTreeNode) -> Place:
        line = _first_line(token)
        indent = len(self._lines[line]) - len(self._lines[line].lstrip())
        return self._source.place_at(self._starts[line] + indent)

    def _line(self, token: SyntaxTreeNode) -> list[Node]:
        (inline,) = token.children
        first_line = _first_line(inline)
        content_lines = inline.content.split("\n")
        content_starts = _line_starts(content_lines)

        def place_at(offset: int) -> Place:
            index = min(bisect_right(content_starts, offset), len(content_lines)) - 1
            line = first_line + index
            # Each line of the content is a line of the source, less its indent and the marks of lists and quotes.
            dropped = max(self._lines[line].find(content_lines[index]), 0)
            return self._source.place_at(self._starts[line] + dropped + offset - content_starts[index])

        return InlineReader(inline.content, place_at, self._attachments).read(inline)


def _first_line(token: SyntaxTreeNode) -> int:
    while not token.map and token.parent:
        token = token.parent
    return token.map[0] if token.map else 0
