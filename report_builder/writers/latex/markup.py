"""Nodes to LaTeX. The environments that LaTeX lacks are defined in templates/latex/."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from report_builder.core import numbers
from report_builder.core.errors import ReportBuilderError
from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.plain_text import plain_text
from report_builder.document.tree import Document
from report_builder.writers.latex.context import Setting
from report_builder.writers.latex.counters import Counters, Labels
from report_builder.writers.latex.displays import equation, equation_rows
from report_builder.writers.latex.headings import heading
from report_builder.writers.latex.inline import INLINE, InlineWriter, graphic
from report_builder.writers.latex.listings import listing
from report_builder.writers.latex.lists import DEEPEST, item_list, points
from report_builder.writers.latex.pictures import Pictures
from report_builder.writers.latex.source import INDENT, command, environment, escaped, guarded, lines, wrapped
from report_builder.writers.latex.tables import table

_DISPLAYS = (nodes.Equation, nodes.EquationRows)
# The share of the line that a rubric's criteria get.
_CRITERION_SHARE = 0.85
# In points: a page, less the last lines of a question.
_TALLEST_GAP = 580
_POINTS_FIGURES = 6
# As after a heading, since a centred table invites a break that \nopagebreak does not stop.
_NO_PAGE_BREAK = r"\par\nobreak\csname @afterheading\endcsname"


class LatexWriter:
    def __init__(self, document: Document, pictures: Pictures) -> None:
        self.counters = Counters()
        self.labels = Labels([*document.summary, *document.body])
        self._pictures = pictures
        self._inline = InlineWriter(self, pictures)
        self._has_contents = document.edition == "report"

    def inline(self, content: Iterable[Node], setting: Setting) -> str:
        return self._inline.write(content, setting).strip(" \n")

    def label(self, node: Node, setting: Setting) -> str:
        name = self.labels.name(node)
        return command("label", name) if name and not setting.is_repeat else ""

    def blocks(self, content: Iterable[Node], setting: Setting, lead: str = "") -> str:
        """`lead` opens the first line, as \\item does."""
        text = ""
        previous = None
        for node in _in_paragraphs(content):
            if lead and isinstance(node, nodes.Paragraph):
                written = self._paragraph(node, setting, lead)
            else:
                # Without a line of its own, an item's mark would be lost before a figure or a listing.
                opening = wrapped(lead + r" \mbox{}") if lead else ""
                written = lines(opening, self._block(node, setting))
            lead = ""
            if not setting.defers_notes:
                written = lines(written, *self._inline.take_notes())
            if written:
                text += _joint(previous, node) + written
                previous = node
        return text or lead

    def _paragraph(self, node: nodes.Paragraph, setting: Setting, lead: str = "") -> str:
        text = self.inline(node.children, setting)
        if text.endswith(("\\\\", r"\newline")):
            text += r"\mbox{}"
        return wrapped(f"{lead} {guarded(text)}", hanging=INDENT) if lead else wrapped(text)

    def _block(self, node: Node, setting: Setting) -> str:
        match node:
            case nodes.Paragraph():
                return self._paragraph(node, setting)
            case nodes.Heading():
                return heading(node, self, setting, self._has_contents)
            case nodes.Equation():
                return equation(node, self, setting)
            case nodes.EquationRows():
                return equation_rows(node, self, setting)
            case nodes.List():
                return item_list(node, self, setting)
            case nodes.Listing():
                return listing(node, setting)
            case nodes.Table():
                return table(node, self, setting)
            case nodes.PlotFigure() | nodes.ImageFigure():
                return "" if setting.is_repeat else self._figure(node, setting)
            case nodes.Rule():
                return r"\rule{\linewidth}{0.4pt}"
            case nodes.Gap():
                return "" if setting.is_repeat else _gap(node)
            case nodes.PageBreak():
                return "" if setting.is_enclosed else r"\newpage"
        return self._box(node, setting)

    def _box(self, node: Node, setting: Setting) -> str:
        match node:
            case nodes.Quote():
                return self._indented("quote", node, setting)
            case nodes.Centred():
                return self._indented("center", node, setting)
            case nodes.Callout():
                return self._indented("callout", node, setting, f"{{{self.inline(node.title, setting.boxed())}}}")
            case nodes.Question():
                worth = "" if node.points is None else f"[{points(node.points)}]"
                arguments = f"{worth}{{{escaped(node.label)}}}{self.label(node, setting)}"
                return environment("question", self.blocks(node.children, setting), arguments)
            case nodes.Answer():
                return environment("answer", self.blocks(node.children, setting))
            case nodes.Notes():
                return environment("notes", self.blocks(node.children, setting))
            case nodes.Rubric():
                return self._rubric(node, setting)
        cause = f"The LaTeX writer cannot set a {type(node).__name__}."
        raise ReportBuilderError(cause, "Please report this; the other formats may still work.", node.place)

    def _indented(self, name: str, node: nodes.Parent, setting: Setting, arguments: str = "") -> str:
        if setting.depth > DEEPEST:
            return self.blocks(node.children, setting, arguments)
        inner = setting if name == "center" else setting.indented(levels=2)
        return environment(name, guarded(self.blocks(node.children, inner)) or r"\mbox{}", arguments)

    def _rubric(self, node: nodes.Rubric, setting: Setting) -> str:
        inside = setting.boxed(_CRITERION_SHARE * setting.room)
        rows = []
        for criterion in node.criteria:
            text = self.blocks(criterion.children, inside)
            is_one_paragraph = all(isinstance(child, INLINE) for child in criterion.children)
            text = " ".join(text.split("\n")) if is_one_paragraph else text
            rows.append(wrapped(command("criterion", figures(criterion.points), text), INDENT, INDENT))
        return environment("rubric", lines(*rows), f"{{{figures(node.total)}}}")

    def _figure(self, node: nodes.PlotFigure | nodes.ImageFigure, setting: Setting) -> str:
        if isinstance(node, nodes.PlotFigure):
            picture = graphic(self._pictures.plot(node), 1, self._inline.description(node.description), setting)
        else:
            picture = self.inline([node.image], setting)
        caption = self.inline(node.caption, setting.boxed())
        is_nested = setting.is_enclosed or setting.depth > 0
        captioning = command("captionof", "figure", caption) if is_nested else command("caption", caption)
        content = wrapped(lines(r"\centering", picture, captioning, self.label(node, setting)), INDENT, INDENT)
        # A figure stays where it was written, so that it cannot leave its question or section.
        box = environment("minipage", content, r"{\linewidth}") if is_nested else environment("figure", content, "[H]")
        return lines(self.counters.step_float("figure", node.number), box)


def figures(amount: float) -> str:
    return numbers.plain(amount, _POINTS_FIGURES)


def _gap(node: nodes.Gap) -> str:
    # The star keeps the space at the top of a page, but also forbids a break after it.
    return command("vspace*", f"{min(node.height, _TALLEST_GAP):.0f}pt") + r"\pagebreak[0]"


def _in_paragraphs(content: Iterable[Node]) -> Iterator[Node]:
    """Blocks as they are, and each run of other nodes as a paragraph."""
    for is_inline, group in groupby(content, lambda node: isinstance(node, INLINE)):
        run = list(group)
        yield from [nodes.Paragraph(run[0].place, run)] if is_inline else run


def _joint(previous: Node | None, node: Node) -> str:
    """A display belongs to the paragraph before it, and to the one after if that goes on with the sentence."""
    if previous is None:
        return ""
    if isinstance(node, _DISPLAYS) and isinstance(previous, (nodes.Paragraph, *_DISPLAYS)):
        return "\n"
    if isinstance(node, nodes.Table) and isinstance(previous, nodes.Paragraph) and plain_text([previous]).endswith(":"):
        return f"\n{_NO_PAGE_BREAK}\n"
    opening = node.children[0] if isinstance(node, nodes.Paragraph) and node.children else None
    goes_on = isinstance(opening, nodes.Text) and opening.text.lstrip()[:1].islower()
    return "\n" if goes_on and isinstance(previous, _DISPLAYS) else "\n\n"
