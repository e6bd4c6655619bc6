"""The nodes inside a line."""

import re
from collections.abc import Iterable
from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.plain_text import plain_text, reference_text
from report_builder.plotting.plot import WIDTH
from report_builder.writers.latex import source
from report_builder.writers.latex.context import ENTRY, Setting, Writer
from report_builder.writers.latex.formulas import inline_formula
from report_builder.writers.latex.pictures import Picture, Pictures
from report_builder.writers.latex.source import command
from report_builder.writers.latex.widths import MEASURE, natural_width

INLINE = (
    nodes.Text,
    nodes.Code,
    nodes.LineBreak,
    nodes.Emphasis,
    nodes.Strong,
    nodes.Styled,
    nodes.Footnote,
    nodes.Link,
    nodes.Image,
    nodes.Math,
    nodes.Reference,
)
_STYLES = {
    "underline": "underline",
    "strike": "strike",
    "small-caps": "textsc",
    "subscript": "textsubscript",
    "superscript": "textsuperscript",
}
# These make a box, which cannot break, so a longer text gets one for each word. The width is in ems.
_BOXED_STYLES = ("underline", "strike")
_WIDEST_BOX = 10
_POINTS_PER_EM = WIDTH / MEASURE
# So that a picture and its caption share a page, in points.
_TALLEST_PICTURE = 540
_PLAIN_ADDRESS = re.compile(r"\w+://(?:[A-Za-z0-9_-]{0,24}[./?=&])*[A-Za-z0-9_-]{0,24}")


def graphic(picture: Picture, share: float | None, description: str, setting: Setting) -> str:
    """At `share` of the line, or at its own size, unless that is too large for the page."""
    line = setting.room * _POINTS_PER_EM
    tallest = _TALLEST_PICTURE * picture.width / picture.height
    share = min(share or picture.width / line, tallest / line, 1)
    width = r"\linewidth" if round(share, 3) == 1 else rf"{max(share, 0.001):.3f}\linewidth"
    return rf"\includegraphics[width={width}, alt={{{description}}}]{{{picture.path}}}"


class InlineWriter:
    def __init__(self, writer: Writer, pictures: Pictures) -> None:
        self._writer = writer
        self._pictures = pictures
        self._deferred_notes: list[str] = []

    def take_notes(self) -> list[str]:
        """The texts, not yet set, of the footnotes whose marks stand where LaTeX would lose them."""
        notes, self._deferred_notes = self._deferred_notes, []
        return notes

    def write(self, content: Iterable[Node], setting: Setting) -> str:
        text = ""
        for node in content:
            written = self._node(node, setting)
            if isinstance(node, nodes.LineBreak) and written.strip() and (not text.strip() or text.endswith("\n")):
                # LaTeX refuses to end a line that has not begun.
                written = r"\mbox{}" + written
            elif isinstance(node, nodes.Image) and text.strip() and not setting.is_entry:
                written = source.MAY_END_SHORT + " " + written
            text += source.guarded(written) if text.endswith("\\\\\n") else _apart(text, written)
        return text

    def _node(self, node: Node, setting: Setting) -> str:
        match node:
            case nodes.Text():
                return source.escaped(node.text)
            case nodes.Math():
                return inline_formula(node.formula, setting.room)
            case nodes.LineBreak(forced=False):
                return " "
            case nodes.LineBreak() if setting.is_entry:
                return " "
            case nodes.LineBreak():
                return "\\newline\n" if setting.is_enclosed else "\\\\\n"
            case nodes.Code():
                return command("texttt", source.typewritten(node.text))
            case nodes.Emphasis():
                return self._in_font("emph", node, setting)
            case nodes.Strong():
                return self._in_font("textbf", node, setting)
            case nodes.Styled():
                return self._styled(node, setting)
            case nodes.Footnote():
                return self._footnote(node, setting)
            case nodes.Link():
                return self._link(node, setting)
            case nodes.Reference():
                return self._reference(node)
            case nodes.Image() if setting.is_entry:
                return self.write(node.children, setting)
            case nodes.Image():
                return graphic(self._pictures.image(node), node.width, self.description(node.children), setting)
        return "\n" + self._writer.blocks([node], setting) + "\n"

    def description(self, content: Iterable[Node]) -> str:
        """Alternative text, which LaTeX keeps but does not print."""
        return " ".join(self.write(content, ENTRY).split())

    def _in_font(self, name: str, node: nodes.Parent, setting: Setting) -> str:
        """A note's text comes after the command, which would refuse one of several paragraphs."""
        text = command(name, self.write(node.children, replace(setting, defers_notes=True)))
        return text if setting.defers_notes else text + "".join(self.take_notes())

    def _styled(self, node: nodes.Styled, setting: Setting) -> str:
        name = _STYLES[node.style]
        if node.style not in _BOXED_STYLES:
            return self._in_font(name, node, setting)
        boxes = self._boxes(name, node, setting.boxed())
        return boxes if setting.defers_notes else boxes + "".join(self.take_notes())

    def _boxes(self, name: str, node: nodes.Styled, setting: Setting) -> str:
        if natural_width(node.children) <= _WIDEST_BOX:
            return command(name, self.write(node.children, setting))
        written = []
        for child in node.children:
            if isinstance(child, nodes.Text):
                words = re.findall(r" ?[^ ]+ ?| ", child.text)
                written += [command(name, source.escaped(word)) + r"\allowbreak " for word in words]
            elif isinstance(child, nodes.LineBreak | nodes.Footnote):
                written.append(self._node(child, setting))
            elif isinstance(child, nodes.Emphasis | nodes.Strong | nodes.Link):
                written.append(self._node(replace(child, children=[replace(node, children=child.children)]), setting))
            else:
                written.append(command(name, self._node(child, setting)))
        return "".join(written).removesuffix(r"\allowbreak ")

    def _footnote(self, node: nodes.Footnote, setting: Setting) -> str:
        if setting.is_entry:
            return ""
        if setting.is_repeat:
            return rf"\footnotemark[{node.number}]"
        counting = "" if setting.defers_notes else self._writer.counters.step("footnote", int(node.number))
        inside = Setting(is_enclosed=True, defers_notes=True)
        text = self._writer.label(node, setting) + self._writer.blocks(node.children, inside)
        if setting.defers_notes:
            self._deferred_notes.append(rf"\footnotetext[{node.number}]{{{text}}}")
            return rf"\protect\footnotemark[{node.number}]"
        return counting + command("footnote", text if "\\" in text else " ".join(text.split("\n")))

    def _link(self, node: nodes.Link, setting: Setting) -> str:
        text = self.write(node.children, setting)
        if setting.is_entry:
            return text
        if node.address.startswith("#"):
            target = self._writer.labels.by_anchor.get(node.address[1:])
            return rf"\hyperref[{self._writer.labels.name(target)}]{{{text}}}" if target else text
        # To hyperref, 'run:' means a program to start.
        if not node.address or node.address.lower().startswith("run:"):
            return text
        if plain_text(node.children) == node.address and _PLAIN_ADDRESS.fullmatch(node.address):
            return command("url", node.address)
        return command("href", source.address(node.address), text)

    def _reference(self, node: nodes.Reference) -> str:
        target = node.target
        label = self._writer.labels.name(target) if target else ""
        if not (target and label):
            return source.escaped(reference_text(node))
        if not target.number:
            return rf"\hyperref[{label}]{{{source.escaped(reference_text(node))}}}"
        if node.bare:
            return command("ref", label)
        if isinstance(target, nodes.Equation):
            return command("eqref", label)
        return f"{target.noun}~{command('ref', label)}" if target.noun else command("ref", label)


def _apart(before: str, text: str) -> str:
    """`text`, kept from forming a dash or a quotation mark with the end of what is before it."""
    would_join = before[-1:] == text[:1] and text[:1] in tuple("-<>,'")
    return "{}" + text if would_join else text
