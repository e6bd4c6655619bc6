"""A document as one offline HTML file."""

import base64
import json
from collections.abc import Callable

from report_builder.document.formulas.formula import Formula, as_mathml, may_break_in_line
from report_builder.document.nodes import Math, PlotFigure
from report_builder.document.templating.templates import Templates
from report_builder.document.tree import Document
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Animation, Plot
from report_builder.project.loader import Project
from report_builder.writers import fonts
from report_builder.writers.html.equations import WIDEST_DISPLAY
from report_builder.writers.html.markup import HtmlWriter
from report_builder.writers.html.page import Page
from report_builder.writers.html.sketches import sketch_of
from report_builder.writers.html.styles import shared_style

Drawings = Callable[[Plot], Drawing]
# In characters: less than the width of a printed page.
_LONGEST_UNBROKEN_DISPLAY = 45
# In ems. A term is kept whole up to this width: for a display most of a printed line, and otherwise a phone's line.
_WIDEST_DISPLAYED_TERM = 30.0
_WIDEST_INLINE_TERM = 14.0


def write_html(document: Document, project: Project, student: str, drawings: Drawings) -> str:
    assets = Templates(project.files, document.edition, "text")
    writer = _ScreenWriter(Templates(project.files, document.edition, "html"), drawings, document.edition != "handout")
    page = Page(document, project, student, writer)
    style = shared_style(assets) + assets.render("screen.css") + assets.render("sidebar.css")
    style += assets.render("browser-print.css", paper=project.settings.paper)
    is_animated = any(figure.animation for figure in document.figures)
    script = assets.render("animation.js") if is_animated else ""
    if writer.has_sketches:
        style += assets.render("sketch.css")
        script += assets.render("sketch.js")
    # The fonts carry just the characters that the page uses, so it is first written without them.
    faces = fonts.embedded(page.html(style, script))
    return page.html(faces + style, script)


class _ScreenWriter(HtmlWriter):
    medium = "screen"

    def __init__(self, pages: Templates, drawings: Drawings, may_sketch: bool) -> None:
        super().__init__(pages)
        self._drawings = drawings
        self._may_sketch = may_sketch
        self.has_sketches = False

    def formula(self, node: Math) -> str:
        formula = node.formula
        if formula.is_number:
            return formula.text or ""
        is_long_display = formula.display and len("".join(formula.tree.itertext())) > _LONGEST_UNBROKEN_DISPLAY
        is_long = is_long_display or may_break_in_line(formula.tree, formula.display)
        return _breakable(formula) if is_long else formula.mathml

    def picture(self, figure: PlotFigure) -> dict[str, object]:
        animation = figure.animation
        plot = animation.stage if animation else figure.plot
        drawing = self._drawings(plot)
        sketch = sketch_of(plot, drawing) if self._may_sketch else None
        self.has_sketches |= sketch is not None
        return {
            "source": "data:image/svg+xml;base64," + base64.b64encode(drawing.svg.encode()).decode(),
            "width": drawing.width,
            "height": drawing.height,
            "motion": _motion(animation, drawing) if animation else "",
            "sketch": sketch,
        }


def _breakable(formula: Formula) -> str:
    """A browser never breaks a line inside <math>, and paper cannot scroll."""
    # Loads the font, which a page of short formulas never needs.
    from report_builder.writers.typesetting.breaking import pieces
    from report_builder.writers.typesetting.folding import folded

    widest = _WIDEST_DISPLAYED_TERM if formula.display else _WIDEST_INLINE_TERM
    tree = folded(formula.tree, formula.display, WIDEST_DISPLAY)
    return as_mathml(pieces(tree, formula.display, widest), formula.display)


def _motion(animation: Animation, stage: Drawing) -> str:
    """What animation.js needs: the path in the drawing's own coordinates, to a tenth of a point."""
    left, top, width, height = stage.frames[0]
    panel = animation.stage.panels[0]
    x_low, x_high = panel.x_range or (0, 1)
    y_low, y_high = panel.y_range or (0, 1)
    across, up = animation.values
    data = {
        "x": [round(left + width * (x - x_low) / (x_high - x_low), 1) for x in across],
        "y": [round(top + height * (y_high - y) / (y_high - y_low), 1) for y in up],
        "t": [float(f"{time:.6g}") for time in animation.times],
        "tail": animation.tail,
    }
    return json.dumps(data, separators=(",", ":"))
