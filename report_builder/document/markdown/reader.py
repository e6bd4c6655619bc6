"""markdown-it's block tokens to nodes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby, pairwise
from typing import Any

from markdown_it.common.utils import unescapeAll
from markdown_it.tree import SyntaxTreeNode

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.editions import is_block
from report_builder.document.markdown import lines
from report_builder.document.markdown.arrangement import arranged
from report_builder.document.markdown.div_nodes import div_nodes, quote_or_alert
from report_builder.document.markdown.inline import InlineReader
from report_builder.document.markdown.latex_blocks import read_environments
from report_builder.document.markdown.reading import Attachments
from report_builder.document.markdown.scanning import masked
from report_builder.document.markdown.syntax import markdown
from report_builder.document.markdown.text_macros import TEXT_MACROS
from report_builder.document.markdown.typography import IN_LATEX
from report_builder.document.nodes import Node
from report_builder.document.pending import NoteText
from report_builder.document.sourced import SourcedText

_ALIGNMENTS: dict[object, nodes.Alignment] = {
    "text-align:left": "left",
    "text-align:center": "center",
    "text-align:right": "right",
}
# Commands, tags and environments inside one another.
_DEEPEST = 20
_CHUNK = re.compile(r"\{(?P<raw>=)?(?P<language>[A-Za-z]\w*)")
_PROGRAMS = ("r", "python", "julia", "octave", "matlab", "bash", "ojs", "code")
_COMMENT_REMEDY = "Write a comment as <!-- ... -->."
# After a sentence or LaTeX's line break it is no percentage.
_COMMENT_AFTER_TEXT = re.compile(r"(?:(?<!\d)\.|[?!]|\\\\)[ \t]+(?=%+[ \t]*\S)")
# How a line starts, and the cause and remedy of its warning.
_NOT_READ = {
    r"(?<!\d\n)%": ("A line that starts with % is printed.", _COMMENT_REMEDY),
    r"\+[-=:]{3,}\+": ("A table with ruled lines is printed as it stands.", "Write its rows as | a | b |."),
    r"(?=.*\|)(?=.*-)[-:| ]+$": (
        "This table is printed as it stands, since this rule does not match a header above it.",
        r"Give both the same number of cells, and write a bar inside a cell as \|.",
    ),
    r"#[.)] |\(@\w*\) ": ("This kind of list is printed as it stands.", "Number its items 1., 2. or (a), (b)."),
    r"(?<=\n): +\S": ("This definition is printed with its colon.", "Write it as **term**: its meaning."),
}


def read_blocks(source: SourcedText, attachments: Attachments) -> list[nodes.Block]:
    """The whole of `source`, as its `:::` blocks and the nameless ones between them."""
    reader = _TextReader(attachments)
    return list(_BlockReader(source, reader).blocks(reader.parse(source), "", "", source.place_at(0)))


@dataclass(frozen=True)
class _TextReader:
    attachments: Attachments
    # The addresses that links name by a label, which hold inside commands too.
    addresses: dict[str, Any] = field(default_factory=dict)
    is_latex: bool = False
    depth: int = 0
    needs_images: bool = True

    def with_optional_images(self) -> "_TextReader":
        return replace(self, needs_images=False)

    def line(self, text: SourcedText, *, is_latex: bool = False) -> list[Node]:
        if self.depth >= _DEEPEST:
            return [self._too_deep(text)]
        inner = self._deeper(is_latex)
        (inline,) = SyntaxTreeNode(markdown().parseInline(text, inner._environment())).children
        return InlineReader(text, inner).read(inline)

    def blocks(self, text: SourcedText, *, is_latex: bool = False) -> list[Node]:
        if self.depth >= _DEEPEST:
            return [nodes.Paragraph(text.place_at(0), [self._too_deep(text)])] if text.strip() else []
        inner = self._deeper(is_latex)
        return _BlockReader(text, inner).read(inner.parse(text).children)

    def parse(self, text: str) -> SyntaxTreeNode:
        return SyntaxTreeNode(markdown().parse(text, self._environment()))

    def _environment(self) -> dict[str, Any]:
        return {"references": self.addresses, IN_LATEX: self.is_latex, TEXT_MACROS: self.attachments.text_macros}

    def _too_deep(self, text: SourcedText) -> nodes.Text:
        cause = f"Commands, tags or environments stand more than {_DEEPEST} deep here, so the rest is printed as typed."
        return self.attachments.as_source(unarmour(text), text.place_at(0), cause, "Close each before the next opens.")

    def _deeper(self, is_latex: bool) -> "_TextReader":
        return replace(self, is_latex=self.is_latex or is_latex, depth=self.depth + 1)


def _line_starts(text_lines: list[str]) -> list[int]:
    return [0, *accumulate(len(line) + 1 for line in text_lines)]


def _is_block(token: SyntaxTreeNode) -> bool:
    return token.type == "div" and is_block(token.info.split()[0])


class _BlockReader:
    def __init__(self, source: SourcedText, reader: _TextReader) -> None:
        self._source = source
        self._reader = reader
        self._warn = reader.attachments.notices.warn
        self._lines = source.split("\n")
        self._starts = _line_starts(self._lines)
        # The mark of each item of Markdown's own lists, as it was typed.
        self._marks: dict[Node, str] = {}

    def blocks(self, parent: SyntaxTreeNode, name: str, arguments: str, place: Place) -> Iterator[nodes.Block]:
        """A block inside another, as an included file may bring, interrupts the outer one."""
        if not parent.children:
            yield nodes.Block(place, [], name, arguments)
        for are_blocks, tokens in groupby(parent.children, key=_is_block):
            if not are_blocks:
                yield nodes.Block(place, self.read(list(tokens)), name, arguments)
                name, arguments = "", ""
                continue
            for token in tokens:
                inner_name, _, inner_arguments = token.info.partition(" ")
                inner = self
                if inner_name == "rubric":
                    # Released projects may name any image there, since none was read.
                    inner = _BlockReader(self._source, self._reader.with_optional_images())
                yield from inner.blocks(token, inner_name, inner_arguments.strip(), self._place(token))

    def read(self, tokens: list[SyntaxTreeNode]) -> list[Node]:
        blocks = arranged([node for token in tokens for node in self._several(token)])
        return [text for block in blocks for text in self._bare_marks(block) or [block]]

    def _bare_marks(self, block: Node) -> list[Node]:
        """A mark with nothing after it, such as the answer "8.", is text. Several in order are blanks to fill in."""
        if not isinstance(block, nodes.List) or any(item.contents() for item in block.children):
            return []
        if len(block.children) > 1 and block.start in (None, 1):
            return []
        typed = [(item.place, self._marks[item]) for item in block.children if item in self._marks]
        return [nodes.Paragraph(place, [nodes.Text(place, mark)]) for place, mark in typed]

    def _ordered_list(self, token: SyntaxTreeNode, place: Place) -> nodes.List:
        """Numbers that rise are kept, as in a list of exercises. Otherwise it counts on from the first."""
        items = [self._item(child) for child in token.children]
        numbers = [int(child.info) for child in token.children]
        if all(one < other for one, other in pairwise(numbers)) or not any(item.children for item in items):
            for item, number in zip(items, numbers, strict=True):
                item.number = number
        return nodes.List(place, [*items], numbers[0], f"1{token.markup}")

    def _item(self, token: SyntaxTreeNode) -> nodes.Item:
        item = nodes.Item(self._place(token), self.read(token.children))
        self._marks[item] = token.info + token.markup
        return item

    def _several(self, token: SyntaxTreeNode) -> list[Node]:
        match token.type:
            case "environments":
                return read_environments(self._content(token), self._reader)
            case "div":
                return div_nodes(token.info, self.read(token.children), self._place(token), self._reader)
            case "blockquote":
                return quote_or_alert(self.read(token.children), self._place(token), self._reader)
        return [self._node(token)]

    def _node(self, token: SyntaxTreeNode) -> Node:
        place = self._place(token)
        match token.type:
            case "paragraph":
                self._warn_of_other_dialects(token.children[0])
                return nodes.Paragraph(place, self._line(token), tight=token.hidden)
            case "heading":
                return self._heading(token, place)
            case "bullet_list":
                return nodes.List(place, [self._item(child) for child in token.children], start=None)
            case "ordered_list":
                return self._ordered_list(token, place)
            case "part":
                mark = token.meta["mark"]
                item = nodes.Item(place, lines.tightened(self.read(token.children)))
                return nodes.List(place, [item], mark.number, mark.marker)
            case "note_text":
                return NoteText(place, self.read(token.children), token.meta["label"])
            case "table":
                return self._table(token, place)
            case "fence":
                return self._listing(token, place)
        return nodes.Rule(place)

    def _warn_of_other_dialects(self, inline: SyntaxTreeNode) -> None:
        for opening, (cause, remedy) in _NOT_READ.items():
            found = re.search(rf"^ *(?:{opening})", inline.content, re.MULTILINE)
            if found and masked(inline.content).startswith(found[0], found.start()):
                self._warn(self._content(inline).place_at(found.start()), cause, remedy)
        for found in _COMMENT_AFTER_TEXT.finditer(masked(inline.content)) if "%" in inline.content else ():
            place = self._content(inline).place_at(found.end())
            self._warn(place, "This % and what follows it are printed.", _COMMENT_REMEDY)

    def _heading(self, token: SyntaxTreeNode, place: Place) -> nodes.Heading:
        title, marks = lines.split_marks(self._line(token))
        role: nodes.HeadingRole = "section"
        if "references" in marks.classes:
            role = "references"
        elif "unnumbered" in marks.classes:
            role = "unnumbered"
        return nodes.Heading(
            place,
            title,
            level=int(token.tag.removeprefix("h")),
            role=role,
            starts_appendix="appendix" in marks.classes,
            labels=marks.labels,
        )

    def _listing(self, token: SyntaxTreeNode, place: Place) -> nodes.Listing:
        language, *_ = unescapeAll(token.info).split() or [""]
        if chunk := _CHUNK.match(language):
            language = chunk["language"]
            if chunk["raw"] or language.lower() not in _PROGRAMS:
                self._warn(place, f"This {language} block is printed as code.", "Write its text without the fence.")
            else:
                remedy = f"Write ```{language} for a listing, and show what it draws as an image."
                self._warn(place, "This code is printed, not run.", remedy)
        return nodes.Listing(place, unarmour(token.content), unarmour(language))

    def _table(self, token: SyntaxTreeNode, place: Place) -> nodes.Table:
        header, *rows = (self._cells(row) for group in token.children for row in group.children)
        return nodes.Table(place, header, rows)

    def _cells(self, row: SyntaxTreeNode) -> list[nodes.Cell]:
        place = self._place(row)
        if row.meta.get("has_spare_cells"):
            cause = "This row has more cells than the header, and those left over are not printed."
            self._warn(place, cause, r"Add a column to the header, or write a bar inside a cell as \|.")
        return [
            nodes.Cell(place, self._line(cell), _ALIGNMENTS.get(cell.attrs.get("style"), "")) for cell in row.children
        ]

    def _place(self, token: SyntaxTreeNode) -> Place:
        line = _first_line(token)
        indent = len(self._lines[line]) - len(self._lines[line].lstrip())
        return self._source.place_at(self._starts[line] + indent)

    def _line(self, token: SyntaxTreeNode) -> list[Node]:
        (inline,) = token.children
        return InlineReader(self._content(inline), self._reader).read(inline)

    def _content(self, token: SyntaxTreeNode) -> SourcedText:
        content_lines = token.content.split("\n")
        origins = []
        for index, offset in enumerate(_line_starts(content_lines)[:-1]):
            line = _first_line(token) + index
            # Each line of the content is a line of the source, less its indent and the marks of lists and quotes.
            start = self._starts[line] + max(self._lines[line].find(content_lines[index]), 0)
            part = self._source.part(start, start + len(content_lines[index]))
            origins += [(offset + inner, place) for inner, place in part.origins]
        return SourcedText(token.content, origins)


def _first_line(token: SyntaxTreeNode) -> int:
    while not token.map and token.parent:
        token = token.parent
    return token.map[0] if token.map else 0
