"""Cells that are laid out already, set in their rows and columns."""

from itertools import accumulate
from xml.etree.ElementTree import Element

from report_builder.writers.typesetting import font
from report_builder.writers.typesetting.boxes import Box, Style

# In ems, as in formulas.css.
RULE = 0.05
_DOUBLE_RULE = 0.25
# By a cell's alignment: the share of its column's spare width that goes on its left.
_SPARE_ON_LEFT = {"l": 0, "c": 0.5, "r": 1}
_SIDES = ("top", "right", "bottom", "left")


def _rule_width(cell: Element, side: str) -> float:
    classes = cell.attrib["class"].split()
    return _DOUBLE_RULE if f"rules-{side}" in classes else RULE * (f"rule-{side}" in classes)


def _padded(cell: Element, content: Box, style: Style) -> Box:
    paddings = cell.get("style", "padding:0 0 0 0").removeprefix("padding:").split()
    top, right, bottom, left = (
        float(padding.removesuffix("em")) * font.size(style) + _rule_width(cell, side)
        for padding, side in zip(paddings, _SIDES, strict=True)
    )
    box = Box(left + content.width + right, content.height + top, content.depth + bottom)
    box.put(content, left)
    return box


def table(element: Element, contents: list[list[Box]], style: Style) -> Box:
    rows = [
        [_padded(cell, content, style) for cell, content in zip(row, boxes, strict=True)]
        for row, boxes in zip(element, contents, strict=True)
    ]
    widths = [max(box.width for box in column) for column in zip(*rows, strict=True)]
    lefts = [0, *accumulate(widths)]
    whole = Box(lefts[-1])
    baselines = []
    top = 0.0
    for row, boxes in zip(element, rows, strict=True):
        baselines.append(top - max(box.height for box in boxes))
        bottom = baselines[-1] - max(box.depth for box in boxes)
        for cell, box, left, width in zip(row, boxes, lefts, widths, strict=False):
            whole.put(box, left + _SPARE_ON_LEFT[cell.attrib["class"][0]] * (width - box.width), baselines[-1])
            _draw_rules(whole, cell, (top, left + width, bottom, left), style)
        top = bottom
    if "align" in element.attrib:
        return whole.raised(-baselines[0 if element.get("align") == "baseline 1" else -1])
    return whole.centred_on(font.measure("AXIS_HEIGHT", style))


def _draw_rules(whole: Box, cell: Element, edges: tuple[float, ...], style: Style) -> None:
    top, right, bottom, left = edges
    for side, edge in zip(_SIDES, edges, strict=True):
        if not (width := _rule_width(cell, side)):
            continue
        start = edge - width if side in ("top", "right") else edge
        for position in sorted({start, start + width - RULE} if width > RULE else {start}):
            if side in ("top", "bottom"):
                whole.rule(left, position, right - left, RULE, style.colour)
            else:
                whole.rule(position, bottom, RULE, top - bottom, style.colour)
