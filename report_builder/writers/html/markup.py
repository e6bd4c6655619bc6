"""Nodes to the HTML that screen and print share. Each medium says how it sets a formula and a plot."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from markdown_it.common.utils import escapeHtml as escape
from markupsafe import Markup

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.plain_text import plain_text, reference_text
from report_builder.document.templating.templates import Templates
from report_builder.writers.html import footnotes, prose
from report_builder.writers.html.elements import element
from report_builder.writers.html.equations import equation
from report_builder.writers.html.tables import numbered_caption, table


class HtmlWriter(ABC):
    medium: ClassVar[str]

    def __init__(self, pages: Templates) -> None:
        self.pages = pages
        self._repeating = False
        # On a screen, the notes that wait for the end of the text that is being written. None between texts.
        self._notes: list[nodes.Footnote] | None = None

    @abstractmethod
    def formula(self, node: nodes.Math) -> str: ...

    @abstractmethod
    def picture(self, figure: nodes.PlotFigure) -> dict[str, object]:
        """What figure.html needs to show the plot: its source, width, height, motion and sketch."""

    def write(self, content: Iterable[Node]) -> Markup:
        if self._notes is not None:
            return Markup(self._all(content))
        self._notes = []
        try:
            text = self._all(content)
            return Markup(text + footnotes.note_list(self._notes, self) if self._notes else text)
        finally:
            self._notes = None

    def repeat(self, content: Iterable[Node]) -> Markup:
        """Text that also stands elsewhere on the page, which is where its anchors and figures are."""
        self._repeating = True
        try:
            return self.write(content)
        finally:
            self._repeating = False

    def _all(self, content: Iterable[Node]) -> str:
        return "".join(self._inline(node) or self._block(node) for node in content)

    def anchor(self, node: nodes.Numbered) -> str:
        return "" if self._repeating else node.anchor

    def _inline(self, node: Node) -> str:
        match node:
            case nodes.Text():
                return escape(node.text)
            case nodes.Math():
                return self.formula(node)
            case nodes.LineBreak():
                return "<br>\n" if node.forced else "\n"
            case nodes.Code():
                return element("code", escape(node.text))
            case nodes.Emphasis():
                return element("em", self._all(node.children))
            case nodes.Strong():
                return element("strong", self._all(node.children))
            case nodes.Link():
                return element("a", self._all(node.children), href=node.address, title=node.title)
            case nodes.Reference(target=nodes.Numbered(anchor=anchor)):
                return element("a", reference_text(node).replace("\xa0", "&nbsp;"), href=f"#{anchor}")
            case nodes.Image():
                return prose.image(node)
            case nodes.Styled():
                return prose.styled(node, self)
            case nodes.Footnote() if not self._repeating:
                return self._footnote(node)
        return ""

    def _footnote(self, node: nodes.Footnote) -> str:
        if self.medium == "print" or self._notes is None:
            return footnotes.floated_note(node, self)
        self._notes.append(node)
        return footnotes.note_link(node)

    def _block(self, node: Node) -> str:
        match node:
            case nodes.Paragraph(tight=True):
                return self._all(node.children)
            case nodes.Paragraph() if self.medium == "print" and footnotes.holds_floated_blocks(node):
                return element("div", self._all(node.children), class_="paragraph") + "\n"
            case nodes.Paragraph():
                return element("p", self._all(node.children)) + "\n"
            case nodes.Heading():
                return self._heading(node) + "\n"
            case nodes.Equation() | nodes.EquationRows():
                return equation(node, self) + "\n"
            case nodes.List():
                return prose.item_list(node, self) + "\n"
            case nodes.Callout():
                return prose.callout(node, self) + "\n"
            case nodes.Centred():
                return element("div", self._all(node.children), class_="centred") + "\n"
            case nodes.Gap() if not self._repeating:
                return prose.gap(node) + "\n"
            case nodes.PageBreak() if not self._repeating:
                return element("div", "", class_="page-break") + "\n"
            case nodes.Quote():
                return element("blockquote", self._all(node.children)) + "\n"
            case nodes.Listing():
                code = element("code", escape(node.text), class_=node.language and f"language-{node.language}")
                return element("pre", code, tabindex="0") + "\n"
            case nodes.Rule():
                return "<hr>\n"
            case nodes.Table():
                return table(node, self) + "\n"
            case nodes.Figure() if self._repeating:
                return ""
            case nodes.PlotFigure():
                return self._plot_figure(node)
            case nodes.ImageFigure():
                return self._image_figure(node) + "\n"
        return self._box(node)

    def _heading(self, node: nodes.Heading) -> str:
        number = element("span", node.prefix, class_="number") + " " if node.prefix else ""
        return element(
            f"h{node.level}",
            number + self._all(node.children),
            id=self.anchor(node),
            data_title=f"{node.prefix}\u2002{plain_text(node.children)}".strip(),
            class_="references" if node.role == "references" else "",
        )

    def _plot_figure(self, node: nodes.PlotFigure) -> str:
        return self.pages.render(
            "figure.html",
            medium=self.medium,
            anchor=node.anchor,
            number=int(node.number) if node.number.isdigit() else node.number,
            caption=self.write(node.caption),
            alt=plain_text(node.description or node.caption),
            **{"sketch": None, **self.picture(node)},
        )

    def _image_figure(self, node: nodes.ImageFigure) -> str:
        caption = element("figcaption", numbered_caption(node, node.caption, self), class_=prose.caption_length(node))
        return element("figure", self._inline(node.image) + caption, id=node.anchor)

    def _box(self, node: Node) -> str:
        """The blocks of a key, whose look is in blocks.html."""
        match node:
            case nodes.Question():
                content = self.write(node.children)
                return self._macro(
                    "question", label=node.label, anchor=node.anchor, points=node.points, content=content
                )
            case nodes.Answer():
                return self._macro("answer", content=self.write(node.children))
            case nodes.Notes():
                return self._macro("notes", content=self.write(node.children))
            case nodes.Rubric():
                items = [(criterion.points, self.write(criterion.children)) for criterion in node.criteria]
                return self._macro("rubric", items=items, total=node.total)
        # An empty text or formula prints nothing.
        return ""

    def _macro(self, name: str, **arguments: object) -> str:
        blocks = self.pages.load("blocks.html")
        return self.pages.guarded(lambda: str(getattr(blocks.module, name)(**arguments)))
