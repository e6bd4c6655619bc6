"""MathML to a drawing for the PDF: broken into lines that fit, laid out, and traced as outlines."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from ziafont.glyph import SimpleGlyph
from ziamath.drawable import Drawable, Glyph
from ziamath.mathtable import AssembledGlyph
from ziamath.nodes import Mnode

from report_builder.document.formulas.spacing import breakable_pieces
from report_builder.plotting.canvas import Canvas, Drawing, Outline, Segment, outline
from report_builder.writers.pdf.math_layout import SIZE, laid_out

# In points. The padding keeps the edges of the outermost glyphs from being clipped.
_PADDING = 0.3
_STROKE_WIDTH = 0.5
# In ems: how far the later lines of a broken formula are indented.
_INDENT = 2.0
_BLACK = (0, 0, 0)

# For each of ziafont's drawing operators: the path command, and the attributes that hold its points.
_OPERATORS = {
    "Moveto": ("M", ["p"]),
    "Lineto": ("L", ["p"]),
    "Quad": ("Q", ["p1", "p2"]),
    "Cubic": ("C", ["p1", "p2", "p3"]),
}
_outlines: dict[int, Outline] = {}


def typeset(formula: Element, display: bool, width: float) -> Drawing:
    node = laid_out(formula, display)
    if display and node.bbox.xmax > width:
        node = laid_out(_broken(formula, width), display)

    box = node.bbox
    canvas = Canvas(0, 0)
    for leaf, x, y in _leaves(node, _PADDING, box.ymax + _PADDING):
        if isinstance(leaf, Glyph):
            scale = leaf.funit_to_points(1)
            for part, right, up in _parts(leaf.glyph):
                canvas.glyphs([(_glyph_outline(part), (scale, 0, 0, -scale, x + scale * right, y - scale * up))])
        else:
            _draw_rules(canvas, leaf, x, y)
    return Drawing(
        width=box.xmax + 2 * _PADDING,
        height=box.ymax - box.ymin + 2 * _PADDING,
        depth=_PADDING - box.ymin,
        pdf=canvas.pdf(),
    )


def _broken(formula: Element, width: float) -> Element:
    """A formula too wide for the page as several lines, broken before relations and operators."""
    table = Element("mtable", {"class": "lines", "displaystyle": "true"})
    line = None
    used = 0.0
    for piece in breakable_pieces(formula, outside_parentheses=True):
        needed = laid_out(piece, display=True).bbox.xmax
        if line is None or used + needed > width:
            indent = 0.0 if line is None else _INDENT
            line = SubElement(SubElement(table, "mtr"), "mtd", {"class": "l"})
            SubElement(line, "mspace", width=f"{indent}em")
            used = indent * SIZE
        line.extend(list(piece))
        used += needed
    return table


def _leaves(node: Drawable, x: float, y: float) -> Iterator[tuple[Drawable, float, float]]:
    """The visible glyphs and rules, each with its position."""
    if isinstance(node, Mnode):
        for child, (dx, dy) in zip(node.nodes, node.nodexy, strict=False):
            yield from _leaves(child, x + dx, y + dy)
    elif not getattr(node, "phantom", False):
        yield node, x, y


def _parts(glyph: SimpleGlyph) -> list[tuple[SimpleGlyph, float, float]]:
    """With their shifts in font units. A bar or brace beyond the font's sizes has no outline but those of its parts."""
    if not isinstance(glyph, AssembledGlyph):
        return [(glyph, 0, 0)]
    placed = zip(glyph.glyphs, glyph.offsets, strict=True)
    return [(part, 0, offset) if glyph.vert else (part, offset, 0) for part, offset in placed]


def _glyph_outline(glyph: SimpleGlyph) -> Outline:
    if glyph.index not in _outlines:
        # Font units are whole numbers.
        _outlines[glyph.index] = outline(_glyph_segments(glyph), places=0)
    return _outlines[glyph.index]


def _glyph_segments(glyph: SimpleGlyph) -> Iterator[Segment]:
    for operator in glyph.operators:
        command, attributes = _OPERATORS[type(operator).__name__]
        coordinates = []
        for attribute in attributes:
            point = getattr(operator, attribute)
            coordinates += [point.x, point.y]
        yield command, coordinates


def _draw_rules(canvas: Canvas, leaf: Drawable, x: float, y: float) -> None:
    """Bars, frames and strikes. ziamath gives their shapes only by drawing them as SVG."""
    svg = Element("svg")
    leaf.draw(x, y, svg)
    for shape in svg:
        if shape.tag != "rect":
            _draw_strike(canvas, shape)
        elif "stroke" in shape.attrib:
            canvas.path(_rectangle(shape), stroke=_BLACK, width=_STROKE_WIDTH)
        else:
            canvas.path(_rectangle(shape), fill=_BLACK)


def _rectangle(shape: Element) -> Outline:
    left = float(shape.get("x", 0))
    top = float(shape.get("y", 0))
    right = left + float(shape.get("width", 0))
    bottom = top + float(shape.get("height", 0))
    return outline([("M", (left, top)), ("L", (right, top)), ("L", (right, bottom)), ("L", (left, bottom)), ("Z", ())])


def _draw_strike(canvas: Canvas, shape: Element) -> None:
    """Draw a path if it is one straight line."""
    match [float(number) for number in re.findall(r"-?[\d.]+", shape.get("d", ""))]:
        case [x1, y1, x2, y2]:
            line = outline([("M", (x1, y1)), ("L", (x2, y2))])
            canvas.path(line, stroke=_BLACK, width=_STROKE_WIDTH)
