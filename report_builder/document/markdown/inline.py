"""markdown-it's inline tokens to nodes."""

import re

from markdown_it.tree import SyntaxTreeNode

from report_builder.core.errors import InputError, Place
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.attributes import Attributes
from report_builder.document.markdown import commands, html_tags, images, lines
from report_builder.document.markdown.delimiters import Delimited, may_be_text
from report_builder.document.markdown.reading import FigureRequest, Reader
from report_builder.document.markdown.syntax import markdown
from report_builder.document.nodes import Node
from report_builder.document.pending import LooseReference, Marks, NoteMark
from report_builder.document.sourced import SourcedText, concatenated, written_at

_SPAN_STYLES: dict[str, nodes.Style] = {"underline": "underline", "ul": "underline", "smallcaps": "small-caps"}
_INLINE_PROGRAM = re.compile(r"\{(?:r|python|julia)\} |r [\w.]{2,}[($]")


class InlineReader:
    """Reads one run of inline tokens, which were made from `text`."""

    def __init__(self, text: SourcedText, reader: Reader) -> None:
        self._text = text
        self._reader = reader
        self._attachments = reader.attachments
        self._warn = reader.attachments.notices.warn
        # markdown-it's own tokens carry no offset, so we follow ours, and the line ends between them.
        self._offset = 0

    def read(self, parent: SyntaxTreeNode) -> list[Node]:
        line: list[Node] = []
        for token in parent.children:
            place = self._text.place_at(token.meta.get("start", self._offset))
            self._offset = token.meta.get("end", self._offset)
            for node in self._nodes(token, place):
                self._append(line, node)
        return line

    def _append(self, line: list[Node], node: Node) -> None:
        if isinstance(node, Marks) and (image := lines.last_image(line)):
            images.resize(image, node.attributes.values, self._attachments.notices)
            # A label makes a figure of it, if it stands alone.
            if not node.attributes.labels:
                image.children = images.described_by(node.attributes, image) or image.children
                return
        line.append(node)

    def _nodes(self, token: SyntaxTreeNode, place: Place) -> list[Node]:
        match token.type:
            case "text":
                return [nodes.Text(place, unarmour(token.content))] if token.content else []
            case "code_inline":
                return [self._code(token.content, place)]
            case "softbreak" | "hardbreak":
                self._offset = self._text.find("\n", self._offset) + 1
                return [nodes.LineBreak(place, forced=token.type == "hardbreak")]
            case "em":
                return [nodes.Emphasis(place, self.read(token))]
            case "strong":
                return [nodes.Strong(place, self.read(token))]
            case "s":
                return [nodes.Styled(place, self.read(token), "strike")]
            case "link":
                return [nodes.Link(place, self.read(token), str(token.attrs["href"]), _title(token))]
            case "image":
                return self._image(token)
            case "formula":
                return [self._formula(token.meta["found"])]
            case "stray_dollar":
                remedy = r"Close the formula with another, or write \$ for money."
                self._warn(place, "This dollar has no partner, so it is printed.", remedy)
                return [nodes.Text(place, "$")]
            case "dollar_before_digit":
                cause = "A dollar before a digit closes no formula, so both dollars are printed."
                self._warn(place, cause, r"Put the digit inside the formula, or write \$ for money.")
                return [nodes.Text(place, "$")]
            case "reference":
                return [nodes.Reference(place, token.meta["label"], token.meta["bare"])]
            case "figure":
                return [self._figure(self._attachments.figures[token.meta["index"]], place)]
            case "element":
                return html_tags.element_nodes(token.meta["tag"], self._reader.line(self._inner(token)), place)
            case "tag":
                return [html_tags.tag_node(token.meta["tag"], place, self._attachments)]
        return self._latex(token, place)

    def _formula(self, found: Delimited) -> Node:
        try:
            return self._attachments.formulas.read(found, self._text.place_at, self._one_line)
        except InputError as error:
            place = error.place or self._text.place_at(found.start)
            if found.style == "definition":
                self._warn(place, f"{error.cause} The definition is ignored.", error.remedy)
                return nodes.Text(place, "")
            typed = unarmour(self._text[found.start : found.end])
            if not may_be_text(typed, self._text[: found.start]):
                raise
            return self._attachments.as_source(typed, place, f"{error.cause} It is printed as it stands.", error.remedy)

    def _latex(self, token: SyntaxTreeNode, place: Place) -> list[Node]:
        match token.type:
            case "command" | "macro":
                arguments = [self._text.part(*span) for span in token.meta["spans"]]
                call = commands.Call(place, self._typed(token), arguments, self._reader)
                read = commands.own_command if token.type == "macro" else commands.known_command
                return read(token.meta["name"], call)
            case "white":
                call = commands.Call(place, self._typed(token), [self._inner(token)], self._reader)
                return commands.in_white(call)
            case "unknown_command":
                call = commands.Call(place, self._typed(token), [], self._reader)
                return commands.unknown_command(token.meta["name"], call)
            case "group":
                return self._reader.line(self._inner(token), is_latex=True)
            case "quotation":
                opening, closing = (nodes.Text(place, mark) for mark in token.meta["marks"])
                return [opening, *self._reader.line(self._inner(token)), closing]
            case "line_end":
                return [nodes.LineBreak(place, forced=True)]
            case "verbatim":
                return [nodes.Code(place, unarmour(token.meta["code"]))]
        return self._pandoc(token, place)

    def _pandoc(self, token: SyntaxTreeNode, place: Place) -> list[Node]:
        found = token.meta.get("found", {})
        match token.type:
            case "marks":
                return [Marks(place, token.meta["attributes"], self._typed(token))]
            case "note_mark":
                return [NoteMark(place, found["label"])]
            case "inline_note":
                return [nodes.Footnote(place, self._reader.blocks(self._inner(token)))]
            case "loose_reference":
                label = found["label"][0].lower() + found["label"][1:]
                return [LooseReference(place, label, bool(found.groupdict().get("bare")), found[0])]
            case "subscript":
                return [nodes.Styled(place, [nodes.Text(place, found["text"])], "subscript")]
            case "superscript":
                return [nodes.Styled(place, [nodes.Text(place, found["text"].replace("-", "−"))], "superscript")]
            case "span":
                return self._span(token.meta["attributes"], self._reader.line(self._inner(token)), place)
            case "shortcode" if found["name"] == "pagebreak":
                return [nodes.PageBreak(place)]
            case "shortcode":
                self._warn(place, f"The shortcode {found[0]} is printed as it stands.", "Write out what it stands for.")
            case "citation":
                self._warn(place, f"The citation {found[0]} is printed as it stands.", commands.CITATION_REMEDY)
        return [nodes.Text(place, self._typed(token))]

    def _inner(self, token: SyntaxTreeNode) -> SourcedText:
        return self._text.part(*token.meta["inner"])

    def _typed(self, token: SyntaxTreeNode) -> str:
        return unarmour(self._text[token.meta["start"] : token.meta["end"]])

    def _code(self, text: str, place: Place) -> nodes.Code:
        if _INLINE_PROGRAM.match(text):
            self._warn(place, f"`{text}` is printed, not run.", "Type its value, or print a result with {{ ... }}.")
        return nodes.Code(place, unarmour(text))

    def _span(self, attributes: Attributes, inner: list[Node], place: Place) -> list[Node]:
        for name in attributes.classes:
            if name in _SPAN_STYLES:
                return [nodes.Styled(place, inner, _SPAN_STYLES[name])]
        self._warn(place, "The attributes of this span have no effect.", "Use .underline or .smallcaps, or none.")
        return inner

    def _image(self, token: SyntaxTreeNode) -> list[Node]:
        self._offset = max(self._text.find("![", self._offset), self._offset) + 1
        place = self._text.place_at(self._offset)
        name = markdown().normalizeLinkText(str(token.attrs["src"]))
        description = InlineReader(written_at(token.content, place), self._reader.with_optional_images()).read(token)
        try:
            image = images.read_image(name, description, place, self._attachments)
        except InputError as error:
            if self._reader.needs_images:
                raise
            self._warn(place, f"{error.cause} The image's description stands in its place.", error.remedy)
            return description
        image.title = _title(token)
        return [image]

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
        return self._reader.with_optional_images().line(written_at(concatenated(words, " "), place))


def _title(token: SyntaxTreeNode) -> str:
    return unarmour(str(token.attrs.get("title", "")))
