"""The nodes inside a line."""

import re

from report_builder.core.errors import InputError, ReportBuilderError
from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.writers.word.mathematics.equations import as_figures, inline_equation
from report_builder.writers.word.ooxml import legible
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.syntax import NO_ATTRIBUTES, Syntax, element, link, raw, span, words

_STYLES = {
    "underline": "Underline",
    "strike": "Strikeout",
    "small-caps": "SmallCaps",
    "subscript": "Subscript",
    "superscript": "Superscript",
}
INLINE_NODES = (
    nodes.Text,
    nodes.Code,
    nodes.Math,
    nodes.LineBreak,
    nodes.Emphasis,
    nodes.Strong,
    nodes.Styled,
    nodes.Link,
    nodes.Reference,
    nodes.Image,
    nodes.Footnote,
)


def unwritable(node: Node) -> ReportBuilderError:
    cause = f"A Word file cannot hold this here ({type(node).__name__})."
    return ReportBuilderError(cause, "Give it a paragraph of its own, or choose another format.", node.place)


def is_set_as_text(node: nodes.Math, setting: Setting) -> bool:
    """A number is; and in a table's narrow cells so is a point or an interval, which then takes the table's type."""
    return node.formula.is_number or (setting.style == "TableText" and bool(as_figures(node)))


def inline(node: Node, setting: Setting, writer: Writer) -> list[Syntax]:
    match node:
        case nodes.Text():
            # As in the other formats, a run of spaces is one.
            return [words(re.sub(r"[ \t\n]+", " ", node.text))]
        case nodes.Code():
            return [element("Code", [NO_ATTRIBUTES, legible(node.text)])]
        case nodes.Math() if is_set_as_text(node, setting):
            return [words(node.formula.characters)]
        case nodes.Math():
            return [raw(inline_equation(node, setting.width))]
        case nodes.LineBreak():
            return [element("LineBreak") if node.forced else words(" ")]
        case nodes.Emphasis():
            return [element("Emph", writer.inlines(node.children, setting))]
        case nodes.Strong():
            return [element("Strong", writer.inlines(node.children, setting))]
        case nodes.Styled():
            return [element(_STYLES[node.style], writer.inlines(node.children, setting))]
        case nodes.Link():
            return _link(node, setting, writer)
        case nodes.Reference():
            return [raw(writer.targets.reference(node))]
        case nodes.Image():
            return [raw(writer.pictures.image(node, setting.width))]
        case nodes.Footnote():
            return [] if setting.is_repeat else _footnote(node, setting, writer)
    raise unwritable(node)


def _link(node: nodes.Link, setting: Setting, writer: Writer) -> list[Syntax]:
    content = writer.inlines(node.children, setting)
    if node.address and not node.address.startswith("#"):
        return [link(node.address, content, node.title)]
    name = writer.targets.name(node.address.removeprefix("#"))
    if name is None:
        return content
    # pandoc would rename the bookmark that its own link points to.
    return [raw(f'<w:hyperlink w:anchor="{name}">'), span("Hyperlink", content), raw("</w:hyperlink>")]


def _footnote(node: nodes.Footnote, setting: Setting, writer: Writer) -> list[Syntax]:
    if setting.in_footnote:
        raise InputError("Word has no footnotes within footnotes.", "Move this one into the text.", node.place)
    inside = Setting("FootnoteText", in_footnote=True)
    # pandoc puts the note's number into its first block only if that is a bare paragraph.
    opening = [first for first in node.children[:1] if isinstance(first, nodes.Paragraph)]
    first_line = writer.inlines((part for first in opening for part in first.children), inside)
    note = [element("Para", first_line), *writer.blocks(node.children[len(opening) :], inside)]
    start, end = writer.targets.bookmark(node.anchor)
    return [raw(start), element("Note", note), raw(end)]
