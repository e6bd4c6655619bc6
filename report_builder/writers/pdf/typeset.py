"""MathML to a drawing for the PDF: broken into lines that fit, laid out, and traced as outlines."""

from xml.etree.ElementTree import Element

from report_builder.plotting.canvas import Canvas, Drawing, outline
from report_builder.writers.pdf.formulas import SIZE
from report_builder.writers.typesetting.boxes import Bar, Glyph, Ink
from report_builder.writers.typesetting.folding import folded
from report_builder.writers.typesetting.font import UNITS_PER_EM, glyph_outline
from report_builder.writers.typesetting.layout import laid_out
from report_builder.writers.typesetting.lines import lines_of, stacked
from report_builder.writers.typesetting.tables import RULE

# In points. The padding keeps the edges of the outermost glyphs from being clipped.
_PADDING = 0.3
# In ems: above the later lines of a broken formula.
_LINE_GAP = 0.55


def typeset(formula: Element, display: bool, width: float) -> Drawing:
    box = laid_out(formula, display)
    if display and box.width * SIZE > width:
        box = laid_out(_broken(formula, width / SIZE), display)
    baseline = box.height * SIZE + _PADDING
    return Drawing(
        width=max(box.width, 0) * SIZE + 2 * _PADDING,
        height=max(box.height + box.depth, 0) * SIZE + 2 * _PADDING,
        depth=box.depth * SIZE + _PADDING,
        pdf="\n".join(_operators(ink, _PADDING + x * SIZE, baseline - y * SIZE) for ink, x, y in box.ink),
    )


def _broken(formula: Element, ems: float) -> Element:
    """A formula too wide for the page as several lines, broken before relations and operators."""
    formula = folded(formula, True, ems)
    if laid_out(formula, display=True).width <= ems:
        return formula
    return stacked(lines_of(formula, True, ems), True, _LINE_GAP)


def _operators(ink: Ink, x: float, y: float) -> str:
    """What paints `ink` at a point of the drawing, in which y runs downwards."""
    colour = [part / 255 for part in bytes.fromhex(ink.colour.removeprefix("#"))]
    if isinstance(ink, Glyph):
        scale = ink.size * SIZE / UNITS_PER_EM
        shape = glyph_outline(ink.number, ink.fallback).pdf
        fill = " ".join(f"{part:.3g}" for part in colour)
        matrix = f"{scale * ink.widening:.6f} 0 0 {-scale:.6f} {x:.2f} {y:.2f}"
        return f"q {fill} rg {matrix} cm\n{shape}\nf Q" if shape else ""
    canvas = Canvas(0, 0)
    if isinstance(ink, Bar):
        right, top = x + ink.width * SIZE, y - ink.height * SIZE
        corners = [("M", (x, y)), ("L", (right, y)), ("L", (right, top)), ("L", (x, top))]
        canvas.path(outline([*corners, ("Z", ())]), fill=colour)
    else:
        line = outline([("M", (x, y)), ("L", (x + ink.right * SIZE, y - ink.up * SIZE))])
        canvas.path(line, stroke=colour, width=RULE * SIZE)
    return canvas.pdf()
