"""A document as the HTML that WeasyPrint lays out, with its figures and formulas as ready-made pictures."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Protocol

from report_builder.core.memo import Memo
from report_builder.document.formulas.formula import Formula
from report_builder.document.nodes import Math, PlotFigure
from report_builder.document.placement import figures_after_mentions
from report_builder.document.templating.templates import Templates
from report_builder.document.tree import Document
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import WIDTH
from report_builder.project.loader import Project
from report_builder.writers.html.elements import element, opening
from report_builder.writers.html.markup import HtmlWriter
from report_builder.writers.html.page import Page
from report_builder.writers.html.screen import Drawings
from report_builder.writers.html.styles import shared_style
from report_builder.writers.pdf.formula_text import as_line
from report_builder.writers.pdf.formulas import SIZE, drawing_of, drawn_parts, undrawn
from report_builder.writers.pdf.missing_characters import missing_warnings

if TYPE_CHECKING:
    from report_builder.writers.pdf.text_layer import TextLayer

_PIXELS_PER_POINT = 96 / 72
_ONE_PART = re.compile('<span class="math">((?:(?!</span>).)*)</span>')


class _PageStream(Protocol):
    stream: list[bytes]
    text_layer: "TextLayer"


@dataclass
class Picture:
    """Stands in WeasyPrint's image cache for one of our drawings, which is not needed until the page is painted."""

    width: float
    height: float
    drawing: Callable[[], Drawing]
    # The characters of a formula.
    text: str = ""

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        return self.width * _PIXELS_PER_POINT, self.height * _PIXELS_PER_POINT, self.width / self.height

    def draw(self, stream: _PageStream, width: float, height: float, style: object) -> None:
        scale = f"{width / self.width:.5f} 0 0 {height / self.height:.5f} 0 0 cm"
        drawing = self.drawing()
        operators = f"q {drawing.pdf}\nQ"
        # Inside something translucent WeasyPrint paints on a stream of its own, which has no such layer.
        if self.text and hasattr(stream, "text_layer"):
            operators += "\n" + stream.text_layer.operators(self.text, self.width, self.height - drawing.depth)
        stream.stream.append(f"q {scale}\n{operators}\nQ".encode())


@dataclass(frozen=True)
class Printable:
    """The images of `html` have the URLs of `pictures`.

    `undrawn` has the characters of its formulas that no font has, and `warnings_for` words the lack of any.
    """

    html: str
    stylesheet: str
    pictures: dict[str, Picture]
    undrawn: set[str]
    warnings_for: Callable[[set[str]], list[str]]


def for_print(document: Document, project: Project, student: str, drawings: Drawings, memo: Memo) -> Printable:
    writer = _PrintWriter(Templates(project.files, document.edition, "html"), drawings, memo)
    floated = replace(document, body=figures_after_mentions(document.body))
    html = Page(floated, project, student, writer).html()
    assets = Templates(project.files, document.edition, "text")
    stylesheet = shared_style(assets) + assets.render("print.css", paper=project.settings.paper)
    content = [*document.summary, *document.body]
    warnings_for = partial(missing_warnings, content=content, title=project.document.place("title"))
    return Printable(html, stylesheet, writer.pictures, writer.undrawn, warnings_for)


def _spoken_text(text: str, speech: str) -> str:
    """Most formulas are in one part, which then needs no span around it: each box takes its time to lay out."""
    if part := _ONE_PART.fullmatch(text):
        return element("span", part[1], class_="math", data_speech=speech)
    return element("span", text, data_speech=speech)


class _PrintWriter(HtmlWriter):
    medium = "print"

    def __init__(self, pages: Templates, drawings: Drawings, memo: Memo) -> None:
        super().__init__(pages)
        self._drawings = drawings
        self._memo = memo
        self.pictures: dict[str, Picture] = {}
        self.undrawn: set[str] = set()

    def _url_of(self, picture: Picture) -> str:
        url = f"drawing:{len(self.pictures)}"
        self.pictures[url] = picture
        return url

    def formula(self, node: Math) -> str:
        formula = node.formula
        if formula.is_number or formula.text == "":
            return formula.text or ""
        speech = formula.speech or as_line(formula)
        if formula.text is not None:
            return _spoken_text(formula.text, speech)
        self.undrawn.update(undrawn(formula))
        images = [self._image(part, speech) for part in drawn_parts(formula)]
        return images[0] if len(images) == 1 else element("span", " ".join(images), data_speech=speech)

    def _image(self, formula: Formula, speech: str) -> str:
        drawing = drawing_of(formula, self._memo)
        url = self._url_of(Picture(drawing.width, drawing.height, lambda: drawing, as_line(formula)))
        # In ems, so that it follows the size of the type around it.
        style = f"width:{drawing.width / SIZE:.4f}em;vertical-align:{-drawing.depth / SIZE:.3f}em"
        if not speech:  # nothing but space
            return opening("img", src=url, style=style, aria_hidden="true")
        return opening("img", src=url, alt=speech, data_speech=speech, style=style)

    def picture(self, figure: PlotFigure) -> dict[str, object]:
        plot = figure.plot
        url = self._url_of(Picture(WIDTH, plot.height, lambda: self._drawings(plot)))
        return {"source": url, "width": WIDTH, "height": plot.height, "motion": ""}
