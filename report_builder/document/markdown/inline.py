"""markdown-it's inline tokens to nodes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from markdown_it.tree import SyntaxTreeNode

from report_builder.core import limits
from report_builder.core.errors import InputError, Place, located
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.markdown.math_nodes import FormulaReader
from report_builder.document.markdown.syntax import markdown
from report_builder.document.nodes import Node
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import concatenated, written_at
from report_builder.plotting.plot import Animation, Plot
from report_builder.project.files import Files, read_bytes

_IMAGE_TYPES = {"png": "png", "jpg": "jpeg", "jpeg": "jpeg", "gif": "gif", "svg": "svg+xml"}


@dataclass(frozen=True)
class FigureRequest:
    """A figure that a template asked for. The caption and the description are still Markdown."""

    name: str
    plot: Plot
    animation: Animation | None
    caption: str
    description: str


@dataclass(frozen=True)
class Attachments:
    """What the text can point to: the project's files, and by index the figures that were asked for."""

    files: Files
    figures: Sequence[FigureRequest]
    # One for the whole document, since a macro holds from its definition on.
    formulas: FormulaReader = field(default_factory=FormulaReader)


class InlineReader:
    """Reads one run of inline tokens. `place_at` gives the place of an offset into their `text`."""

    def __init__(self, text: str, place_at: Callable[[int], Place], attachments: Attachments) -> None:
        self._text = text
        self._place_at = place_at
        self._attachments = attachments
        # markdown-it's own tokens carry no offset, so we follow ours, and the line ends between them.
        self._offset = 0

    def read(self, parent: SyntaxTreeNode) -> list[Node]:
        return [self._node(token) for token in parent.children if token.type != "text" or token.content]

    def _node(self, token: SyntaxTreeNode) -> Node:
        place = self._place_at(token.meta.get("start", self._offset))
        self._offset = token.meta.get("end", self._offset)
        match token.type:
            case "code_inline":
                return nodes.Code(place, unarmour(token.content))
            case "softbreak" | "hardbreak":
                self._offset = self._text.find("\n", self._offset) + 1
                return nodes.LineBreak(place, forced=token.type == "hardbreak")
            case "em":
                return nodes.Emphasis(place, self.read(token))
            case "strong":
                return nodes.Strong(place, self.read(token))
            case "link":
                return nodes.Link(place, self.read(token), str(token.attrs["href"]), _title(token))
            case "image":
                return self._image(token)
            case "formula":
                return self._attachments.formulas.read(token.meta["found"], self._place_at, self._one_line)
            case "reference":
                return nodes.Reference(place, token.meta["label"], token.meta["bare"])
            case "figure":
                return self._figure(self._attachments.figures[token.meta["index"]], place)
        return nodes.Text(place, unarmour(token.content))

    def _image(self, token: SyntaxTreeNode) -> nodes.Image:
        self._offset = max(self._text.find("![", self._offset), self._offset) + 1
        place = self._place_at(self._offset)
        name = markdown().normalizeLinkText(str(token.attrs["src"]))
        with located(place):
            data = read_bytes(self._attachments.files.path(name), limits.DATA_BYTES)
        description = InlineReader(token.content, lambda _: place, self._attachments).read(token)
        kind = _IMAGE_TYPES.get(name.rpartition(".")[2].lower())
        if not kind or not plain_text(description):
            remedy = "Write ![what it shows](file.png), or use JPEG, GIF or SVG."
            raise InputError("An image needs a description and a known type.", remedy, place)
        return nodes.Image(place, description, f"image/{kind}", data, _title(token))

    def _figure(self, request: FigureRequest, place: Place) -> nodes.PlotFigure:
        return nodes.PlotFigure(
            place,
            caption=self._one_line(request.caption, place),
            name=request.name,
            plot=request.plot,
            animation=request.animation,
            description=self._one_line(request.description, place),
            labels=[f"fig:{request.name}"],
        )

    def _one_line(self, text: str, place: Place) -> list[Node]:
        """The nodes of a caption, whose line ends and blank lines are only spaces."""
        source = written_at(text, place)
        words = (source.part(*word.span()) for word in re.finditer(r"\S+", source))
        line = written_at(concatenated(words, " "), place)
        (inline,) = SyntaxTreeNode(markdown().parseInline(line)).children
        return InlineReader(line, line.place_at, self._attachments).read(inline)


def _title(token: SyntaxTreeNode) -> str:
    return unarmour(str(token.attrs.get("title", "")))
