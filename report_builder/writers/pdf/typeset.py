"""MathML to a drawing for the PDF.

ziamath sets the glyphs, fractions, roots and scripts. Rows and tables are set here, because it lays out each
nested row twice, misplaces tall fences, right-aligns matrices and packs aligned lines too tightly.
"""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import ziamath
from ziafont.fonttypes import BBox
from ziamath.drawable import Glyph
from ziamath.nodes import Mnode
from ziamath.nodes.mrow import Mrow

from report_builder.document.formulas.spacing import breakable_pieces
from report_builder.plotting.canvas import Canvas, Drawing, Outline, outline

SIZE = 10.5
_COMMANDS = {"Moveto": ("M", "p"), "Lineto": ("L", "p"), "Quad": ("Q", "p1", "p2"), "Cubic": ("C", "p1", "p2", "p3")}
_outlines: dict[int, Outline] = {}


def _axis(node: Any) -> float:
    return node.units_to_points(node.font.math.consts.axisHeight)


class _Row(Mrow, tag="row"):  # type: ignore[call-arg]
    def _setup(self, **kwargs: Any) -> None:
        kwargs = {key: value for key, value in kwargs.items() if key not in ("width", "height")}
        children = [child for child in self.element if child.tag != "mspace"]
        laid = {child: Mnode.fromelement(child, parent=self, **kwargs) for child in children if child.tag != "fence"}
        axis = _axis(self)
        reach = max([0, *(edge for node in laid.values() for edge in (node.bbox.ymax - axis, axis - node.bbox.ymin))])
        x = top = bottom = 0.0
        for child in self.element:
            if child.tag == "mspace":
                x += float(child.get("width", "0em")[:-2]) * self.glyphsize
                continue
            node, drop = laid.get(child), 0.0
            if node is None:
                wanted = float(child.get("ems", 0)) * self.glyphsize or 1.8 * reach
                glyph = self.font.glyph(child.text)
                if wanted > self.units_to_points(glyph.path.bbox.ymax - glyph.path.bbox.ymin):
                    glyph = self.font.math.variant(glyph.index, self.points_to_units(wanted), vert=True)
                node = Glyph(glyph, child.text, self.glyphsize, self.style, **kwargs)
                drop = (node.bbox.ymax + node.bbox.ymin) / 2 - axis
            self.nodes.append(node)
            self.nodexy.append((x, drop))
            top, bottom = max(top, node.bbox.ymax - drop), min(bottom, node.bbox.ymin - drop)
            x += node.xadvance()
        self.bbox, self._xadvance = BBox(0, x, bottom, top), x

    def firstglyph(self) -> Any:
        return self.nodes[0].firstglyph() if self.nodes else None


class _Table(Mnode, tag="table"):  # type: ignore[call-arg]
    def __init__(self, element: Element, parent: Any, **kwargs: Any) -> None:
        super().__init__(element, parent, **kwargs)
        em, lines = self.glyphsize, element.get("class") == "lines"
        rows = [[Mnode.fromelement(cell, parent=self, **kwargs) for cell in row] for row in element]
        count = max(map(len, rows), default=0)
        widths = [max(row[c].bbox.xmax for row in rows if c < len(row)) for c in range(count)]
        gaps = [(2 * em * (c % 2) if lines else 0.9 * em) * (c < count - 1) for c in range(count)]
        margin, y = 0.0 if lines else 0.12 * em, 0.0
        for index, row in enumerate(rows):
            y += max(0.72 * em, *(cell.bbox.ymax for cell in row)) + (0.55 if lines else 0.25) * em * (index > 0)
            for c, cell in enumerate(row):
                share = {"l": 0, "r": 1}.get(cell.element.get("class"), 0.5)
                self.nodes.append(cell)
                self.nodexy.append((margin + sum(widths[:c] + gaps[:c]) + share * (widths[c] - cell.bbox.xmax), y))
            y += max(0.22 * em, *(-cell.bbox.ymin for cell in row))
        top = y / 2 + _axis(self)
        self.nodexy[:] = [(x, baseline - top) for x, baseline in self.nodexy]
        self.bbox = BBox(0, sum(widths + gaps) + 2 * margin, top - y, top)

    def firstglyph(self) -> None:
        return None

    def lastglyph(self) -> None:
        return None


def _for_ziamath(element: Element, inherited: dict[str, str]) -> Element:
    attributes = inherited | element.attrib
    passed = (
        {"displaystyle": attributes["displaystyle"]} if element.tag == "mstyle" and "displaystyle" in attributes else {}
    )
    tag, text = element.tag, element.text
    if tag in ("mrow", "mstyle", "mtd"):
        tag = "row"
    elif tag == "mtable":
        tag = "table"
    elif tag == "mi" and len(text or "") > 1:
        tag = "mtext"
    elif tag == "mn":
        attributes.setdefault("mathvariant", "normal")
    result = Element(tag, attributes)
    result.text = text.replace("-", "‐") if text and tag == "mtext" else text
    children = [
        _for_ziamath(child, passed if element.tag == "mstyle" else inherited if tag == "row" else {})
        for child in element
    ]
    if tag in ("msqrt", "menclose", "mphantom"):
        SubElement(result, "row").extend(children)
    else:
        result.extend(children)
    for child in result if tag == "row" else ():
        if child.tag == "mo" and (
            (child.get("form") in ("prefix", "postfix") and child.get("stretchy") == "true")
            or "minsize" in child.attrib
        ):
            size = re.match(r"\d(\.\d+)?(?=em)", child.get("minsize", ""))
            child.tag, child.attrib = "fence", {"ems": size[0] if size else "0"}
    return result


def _laid_out(formula: Element, display: bool) -> Any:
    root = Element("math", {"display": "block" if display else "inline"})
    SubElement(root, "row").append(_for_ziamath(formula, {}))
    math = ziamath.Math("<math/>", size=SIZE)
    math.element, math.style = root, ziamath.styles.parse_style(root)
    return Mnode.fromelement(root[0], parent=math)


def _leaves(node: Any, x: float, y: float) -> Iterator[tuple[Any, float, float]]:
    if isinstance(node, Mnode):
        for child, (dx, dy) in zip(node.nodes, node.nodexy, strict=False):
            yield from _leaves(child, x + dx, y + dy)
    elif not getattr(node, "phantom", False):
        yield node, x, y


def _glyph_outline(glyph: Any) -> Outline:
    if glyph.index not in _outlines or glyph.index < 0:
        parts = ((_COMMANDS[type(operator).__name__], operator) for operator in glyph.operators)
        segments = [
            (kind[0], [v for p in kind[1:] for v in (getattr(op, p).x, getattr(op, p).y)]) for kind, op in parts
        ]
        _outlines[glyph.index] = outline(segments, 0)
    return _outlines[glyph.index]


def _broken(formula: Element, width: float) -> Element:
    """A formula too wide for the page as several lines, broken before relations and operators."""
    table, used = Element("mtable", {"class": "lines", "displaystyle": "true"}), width
    for piece in breakable_pieces(formula, outside_parentheses=True):
        needed = _laid_out(piece, True).bbox.xmax
        if used + needed > width or not len(table):
            line = SubElement(SubElement(table, "mtr"), "mtd", {"class": "l"})
            used = 2 * SIZE * (len(table) > 1)
            SubElement(line, "mspace", {"width": f"{used / SIZE}em"})
        line.extend(list(piece))
        used += needed
    return table


def typeset(formula: Element, display: bool, width: float) -> Drawing:
    node = _laid_out(formula, display)
    if display and node.bbox.xmax > width:
        node = _laid_out(_broken(formula, width), display)
    canvas, black = Canvas(0, 0), (0, 0, 0)
    for leaf, x, y in _leaves(node, 0.3, node.bbox.ymax + 0.3):
        if isinstance(leaf, Glyph):
            scale = leaf.funit_to_points(1)
            canvas.glyphs([(_glyph_outline(leaf.glyph), (scale, 0, 0, -scale, x, y))])
            continue
        drawn = Element("svg")
        leaf.draw(x, y, drawn)
        for shape in drawn:
            if shape.tag == "rect":
                left, top, w, h = (float(shape.get(key, 0)) for key in ("x", "y", "width", "height"))
                corners = [
                    ("M", (left, top)),
                    ("L", (left + w, top)),
                    ("L", (left + w, top + h)),
                    ("L", (left, top + h)),
                    ("Z", ()),
                ]
                frame = "stroke" in shape.attrib
                canvas.path(outline(corners), None if frame else black, black if frame else None, 0.5)
            elif len(ends := [float(v) for v in re.findall(r"-?[\d.]+", shape.get("d", ""))]) == 4:
                canvas.path(outline([("M", ends[:2]), ("L", ends[2:])]), stroke=black, width=0.5)
    box = node.bbox
    return Drawing(width=box.xmax + 0.6, height=box.ymax - box.ymin + 0.6, depth=0.3 - box.ymin, pdf=canvas.pdf())
