"""One edition, written and numbered, ready to be set for the screen or for print."""

import base64
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from markupsafe import Markup as Safe

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.document.armour import END, FIGURE, unarmour_html
from report_builder.document.body import assemble
from report_builder.document.formulas.formula import Formula
from report_builder.document.formulas.mathml import FormulaError
from report_builder.document.markup import SLOT, Markup, PlacedFigure
from report_builder.document.templating.prose import Prose
from report_builder.document.templating.templates import Templates
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import WIDTH, Plot
from report_builder.writers import fonts
from report_builder.writers.pdf.formulas import drawing_of

Drawings = Callable[[Plot], Drawing]


@dataclass
class Printable:
    """HTML for WeasyPrint. Its images have the URLs in `pictures`, whose values may still be being drawn."""

    html: str = ""
    stylesheet: str = ""
    pictures: dict[str, tuple[float, float, Callable[[], Drawing]]] = field(default_factory=dict)


class Document:
    def __init__(
        self, prose: Prose, results: Mapping[str, TaskFindings], scripts: Mapping[str, str], student: str = ""
    ) -> None:
        self.project, self.edition, self.student = prose.project, prose.edition, student
        files = self.project.files
        self.pages, self.assets = Templates(files, self.edition, "html"), Templates(files, self.edition, "text")
        text = prose.write(results, scripts)
        if text.count("$") + 2 * text.count("\\(") + 2 * text.count("\\[") > 2 * limits.FORMULAS:
            cause = f"The document is past the limit of {limits.FORMULAS:,} formulas."
            raise InputError(
                cause, "Split the project, or make its loops smaller.", self.project.document.place("prose")
            )
        self.markup = Markup(files, prose.templates.sources, prose.figures)
        self.body = assemble(text, self.markup, self.pages)
        if self.edition == "handout" and not self.body.questions:
            raise InputError(
                "The handout would have no questions.",
                "Add ::: question blocks to the prose; a handout shows only those and the background blocks.",
                self.project.document.place("prose"),
            )
        self.markup.resolved(self.body.html + self.body.summary + "".join(f.caption for f in self.figures))

    @property
    def figures(self) -> list[PlacedFigure]:
        return list(self.markup.figures.values())

    def _page(
        self,
        medium: str,
        figure: Callable[[PlacedFigure], dict[str, Any]],
        formula: Callable[[Formula], str],
        **more: Any,
    ) -> str:
        settings, questions = self.project.settings, self.body.questions
        page = self.pages.render(
            f"{self.edition}.html",
            medium=medium,
            edition=self.edition,
            date=self.project.date,
            student=self.student,
            body=Safe(self.body.html),
            summary=Safe(self.body.summary),
            headings=[vars(h) | {"html": Safe(h.html)} for h in self.markup.headings if h.level <= 2],
            questions=[vars(question) | {"answer": Safe(question.answer)} for question in questions],
            total=sum(question.points or 0 for question in questions),
            **settings.model_dump(include={"title", "subtitle", "authors", "course", "language", "paper"}),
            **more,
        )

        def place(match: re.Match[str]) -> str:
            placed = self.markup.figures[int(match[1])]
            context = {
                "anchor": placed.anchor,
                "number": placed.number,
                "caption": Safe(placed.caption),
                "alt": placed.alt,
            }
            return self.pages.render("figure.html", medium=medium, **context, **figure(placed))

        page = self._floated(page) if medium == "print" else page
        page = re.sub(rf"{FIGURE}(\d+){END}", place, page)
        page = SLOT.sub(lambda match: formula(self.markup.formulas[int(match[1])]), self.markup.resolved(page))
        return unarmour_html(page)

    def _floated(self, page: str) -> str:
        """Each figure moved up to follow the paragraph that first mentions it, so that it floats from there."""
        page, floor = self.markup.resolved(page), 0
        for index, placed in self.markup.figures.items():
            slot = f"{FIGURE}{index}{END}"
            here = page.find(slot)
            mention = page.find(f'href="#{placed.anchor}"', 0, here)
            end = re.compile(r"</p>(?!\s*<div class=\"equation)").search(page, max(mention, floor), here)
            target = end.end() if end and mention >= 0 else here
            target = floor if mention >= 0 and floor > mention and page[floor - 1] == END else target
            page, floor = page[:target] + slot + page[target:here] + page[here + len(slot) :], target + len(slot)
        return page

    def for_screen(self, drawings: Drawings) -> str:
        def figure(placed: PlacedFigure) -> dict[str, Any]:
            motion = placed.request.motion
            drawing = drawings(motion.stage if motion else placed.request.plot)
            source = "data:image/svg+xml;base64," + base64.b64encode(drawing.svg.encode()).decode()
            context = {"source": source, "width": drawing.width, "height": drawing.height, "motion": ""}
            if motion:
                left, top, width, height = drawing.frames[0]
                (x0, x1), (y0, y1) = motion.stage.panels[0].x_range or (0, 1), motion.stage.panels[0].y_range or (0, 1)
                data = {
                    "x": [round(left + width * (x - x0) / (x1 - x0), 1) for x in motion.values[0]],
                    "y": [round(top + height * (y1 - y) / (y1 - y0), 1) for y in motion.values[1]],
                    "t": [float(f"{time:.6g}") for time in motion.times],
                    "tail": motion.tail,
                }
                context["motion"] = json.dumps(data, separators=(",", ":"))
            return context

        animated = any(placed.request.motion for placed in self.figures)
        page = self._page(
            "screen",
            figure,
            lambda found: found.text or "" if found.is_number else found.mathml,
            style=Safe(fonts.SLOT + self.assets.render("style.css") + self.assets.render("screen.css")),
            script=Safe(self.assets.render("animation.js") if animated else ""),
        )
        return page.replace(fonts.SLOT, fonts.embedded(page))

    def for_print(self, drawings: Drawings, memo: Memo) -> Printable:
        printable = Printable()

        def figure(placed: PlacedFigure) -> dict[str, Any]:
            plot, url = placed.request.plot, f"drawing:figure-{placed.number}"
            printable.pictures[url] = (WIDTH, plot.height, lambda: drawings(plot))
            return {"source": url, "width": WIDTH, "height": plot.height, "motion": ""}

        def formula(found: Formula) -> str:
            if found.text is not None:
                return found.text
            try:
                drawing = drawing_of(found, memo)
            except FormulaError as error:
                raise self.markup.refuse(error.cause, error.remedy, "", found.tex) from None
            url = f"drawing:formula-{len(printable.pictures)}"
            printable.pictures[url] = (drawing.width, drawing.height, lambda: drawing)
            return f'<img src="{url}" alt="{escape(found.speech)}" style="vertical-align:{-drawing.depth:.2f}pt">'

        printable.html = self._page("print", figure, formula, style="", script="")
        printable.stylesheet = self.assets.render("style.css") + self.assets.render(
            "print.css", paper=self.project.settings.paper
        )
        return printable
