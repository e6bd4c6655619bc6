"""MathML laid out as a tree of boxes.

ziamath sets the glyphs, fractions, roots and scripts. Rows and tables are set here, because it lays out each
nested row twice, misplaces tall fences, right-aligns matrices and packs aligned lines too tightly.
In a bounding box y runs upwards, and in a node's position downwards.
"""

import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import ziamath
from ziafont.fonttypes import BBox
from ziamath.drawable import Drawable, Glyph
from ziamath.nodes import Mnode
from ziamath.nodes.mrow import Mrow

from report_builder.document.formulas.spacing import width_in_ems

# In points.
SIZE = 10.5

# A fence's height as a multiple of how far its content reaches from the axis. As in TeX, it covers nine tenths.
_FENCE_HEIGHT = 1.8

# The measures of a table, in ems. Its rows are at least as tall and as deep as a line of letters.
_ROW_HEIGHT = 0.72
_ROW_DEPTH = 0.22
_LINE_GAP = 0.55
_EQUATION_GAP = 2
_GRID_ROW_GAP = 0.25
_GRID_COLUMN_GAP = 0.9
_GRID_MARGIN = 0.12
# By a cell's alignment: the share of its column's spare width that goes on its left.
_SPARE_ON_LEFT = {"l": 0, "r": 1}

_ROWS = ("mrow", "mstyle", "mtd")
# MathML takes the children of these for a row, and ziamath would set it with its own.
_IMPLIED_ROWS = ("msqrt", "menclose", "mphantom")


def laid_out(formula: Element, display: bool) -> Mnode:
    root = Element("math", display="block" if display else "inline")
    row = SubElement(root, "row")
    row.append(_for_ziamath(formula, {}))
    # Given the formula itself, ziamath would rewrite it and lay it out at once.
    math = ziamath.Math("<math/>", size=SIZE)
    math.element = root
    math.style = ziamath.styles.parse_style(root)
    return Mnode.fromelement(row, parent=math)


def _axis(node: Mnode) -> float:
    """The height of a fraction's bar above the baseline."""
    return node.units_to_points(node.font.math.consts.axisHeight)


class _Row(Mrow, tag="row"):  # type: ignore[call-arg]
    def _setup(self, **options: Any) -> None:
        # These ask one glyph to stretch, and must not reach the children.
        options.pop("width", None)
        options.pop("height", None)
        content = {}
        for child in self.element:
            if child.tag not in ("mspace", "fence"):
                content[child] = Mnode.fromelement(child, parent=self, **options)
        axis = _axis(self)
        reach = 0.0
        for node in content.values():
            reach = max(reach, node.bbox.ymax - axis, axis - node.bbox.ymin)

        x = top = bottom = 0.0
        for child in self.element:
            if child.tag == "mspace":
                x += width_in_ems(child) * self.glyphsize
                continue
            if child.tag == "fence":
                node = self._fence(child, reach, options)
                drop = (node.bbox.ymax + node.bbox.ymin) / 2 - axis
            else:
                node = content[child]
                drop = 0.0
            self.nodes.append(node)
            self.nodexy.append((x, drop))
            top = max(top, node.bbox.ymax - drop)
            bottom = min(bottom, node.bbox.ymin - drop)
            x += node.xadvance()
        self.bbox = BBox(0, x, bottom, top)
        self._xadvance = x

    def _fence(self, fence: Element, reach: float, options: dict[str, Any]) -> Glyph:
        """At the size that the author chose, or else tall enough for the row."""
        chosen = float(fence.get("ems", 0)) * self.glyphsize
        wanted = chosen or _FENCE_HEIGHT * reach
        glyph = self.font.glyph(fence.text)
        natural = self.units_to_points(glyph.path.bbox.ymax - glyph.path.bbox.ymin)
        if wanted > natural:
            glyph = self.font.math.variant(glyph.index, self.points_to_units(wanted), vert=True)
        return Glyph(glyph, fence.text, self.glyphsize, self.style, **options)

    def firstglyph(self) -> object:
        return self.nodes[0].firstglyph() if self.nodes else None


class _Table(Mnode, tag="table"):  # type: ignore[call-arg]
    def __init__(self, element: Element, parent: Mnode, **options: Any) -> None:
        super().__init__(element, parent, **options)
        em = self.glyphsize
        holds_lines = element.get("class") == "lines"
        rows = [self._cells(row, options) for row in element]
        widths = _column_widths(rows)
        gaps = [gap * em for gap in _column_gaps(len(widths), holds_lines)]
        margin = 0.0 if holds_lines else _GRID_MARGIN * em
        lefts = [margin + sum(widths[:column] + gaps[:column]) for column in range(len(widths))]
        row_gap = (_LINE_GAP if holds_lines else _GRID_ROW_GAP) * em
        baselines, height = _baselines(rows, row_gap, em)

        # The table is centered on the axis.
        top = height / 2 + _axis(self)
        for row, baseline in zip(rows, baselines, strict=True):
            for column, cell in enumerate(row):
                spare = widths[column] - cell.bbox.xmax
                share = _SPARE_ON_LEFT.get(cell.element.get("class"), 0.5)
                self.nodes.append(cell)
                self.nodexy.append((lefts[column] + share * spare, baseline - top))
        self.bbox = BBox(0, sum(widths + gaps) + 2 * margin, top - height, top)

    def _cells(self, row: Element, options: dict[str, Any]) -> list[Mnode]:
        return [Mnode.fromelement(cell, parent=self, **options) for cell in row]

    def firstglyph(self) -> None:
        return None

    def lastglyph(self) -> None:
        return None


def _column_widths(rows: list[list[Drawable]]) -> list[float]:
    widths = []
    for column in range(max(map(len, rows), default=0)):
        cells = [row[column] for row in rows if column < len(row)]
        widths.append(max(cell.bbox.xmax for cell in cells))
    return widths


def _column_gaps(columns: int, holds_lines: bool) -> list[float]:
    """In ems. In aligned lines, each pair of columns is the two sides of one equation, which touch."""
    if holds_lines:
        return [_EQUATION_GAP if column % 2 else 0 for column in range(columns - 1)]
    return [_GRID_COLUMN_GAP] * (columns - 1)


def _baselines(rows: list[list[Drawable]], row_gap: float, em: float) -> tuple[list[float], float]:
    """How far each row's baseline is below the top of the table, and the table's height."""
    baselines: list[float] = []
    y = 0.0
    for row in rows:
        heights = [cell.bbox.ymax for cell in row]
        depths = [-cell.bbox.ymin for cell in row]
        gap_above = row_gap if baselines else 0.0
        y += max(_ROW_HEIGHT * em, *heights) + gap_above
        baselines.append(y)
        y += max(_ROW_DEPTH * em, *depths)
    return baselines, y


def _for_ziamath(element: Element, inherited: dict[str, str]) -> Element:
    """A copy in which rows, tables and fences have the tags that this module sets."""
    copy = Element(_tag(element), inherited | element.attrib)
    copy.text = element.text
    if copy.tag == "mn":
        copy.attrib.setdefault("mathvariant", "normal")
    if copy.tag == "mtext" and copy.text:
        # ziamath would turn an ASCII hyphen into a minus sign.
        copy.text = copy.text.replace("-", "‐")

    passed_on = inherited if copy.tag == "row" else {}
    if element.tag == "mstyle" and "displaystyle" in copy.attrib:
        passed_on = {"displaystyle": copy.attrib["displaystyle"]}
    children = [_for_ziamath(child, passed_on) for child in element]
    if copy.tag == "row":
        children = [_as_fence(child) if _is_fence(child) else child for child in children]

    parent = SubElement(copy, "row") if copy.tag in _IMPLIED_ROWS else copy
    parent.extend(children)
    return copy


def _tag(element: Element) -> str:
    if element.tag in _ROWS:
        return "row"
    if element.tag == "mtable":
        return "table"
    if element.tag == "mi" and len(element.text or "") > 1:
        return "mtext"
    return element.tag


def _is_fence(element: Element) -> bool:
    """Whether it comes from \\left or \\right, or from \\big and its like."""
    stretches = element.get("form") in ("prefix", "postfix") and element.get("stretchy") == "true"
    return element.tag == "mo" and (stretches or "minsize" in element.attrib)


def _as_fence(operator: Element) -> Element:
    size = re.match(r"\d(\.\d+)?(?=em)", operator.get("minsize", ""))
    fence = Element("fence", ems=size[0] if size else "0")
    fence.text = operator.text
    return fence
