"""Each element of our MathML as a box, by the rules of TeX and of MathML Core, which browsers follow."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import TOKENS, length
from report_builder.document.formulas.symbols import styled
from report_builder.writers.typesetting import fallback, font, scripts
from report_builder.writers.typesetting.boxes import Bar, Box, Stroke, Style
from report_builder.writers.typesetting.font import measure
from report_builder.writers.typesetting.tables import RULE, table

# A fence's height as a multiple of how far its content reaches from the axis. As in TeX, it covers nine tenths,
# and a tall one falls short by no more than so many ems.
_FENCE_HEIGHT = 1.8
_FENCE_SHORTFALL = 0.3
# In ems, as in formulas.css: beside a fraction, within a frame, and between a line and what it is over or under.
_FRACTION_MARGIN = 0.08
_FRAME_PADDING = 0.25
_LINE_GAP = 0.12
# Or else the stroke that cancels a minus would lie along it.
_LOWEST_STRIKE = 0.55
# A wide hat may fall this much short of its base.
_ACCENT_COVERS = 0.85
_DEEPEST_LEVEL = 2


def laid_out(formula: Element, display: bool) -> Box:
    return _box(formula, Style(display))


def _box(element: Element, style: Style) -> Box:
    return _LAYOUTS[element.tag](element, _own_style(element, style))


def _own_style(element: Element, style: Style) -> Style:
    if "displaystyle" in element.attrib:
        style = replace(style, display=element.get("displaystyle") == "true")
    if "scriptlevel" in element.attrib:
        style = replace(style, level=int(element.attrib["scriptlevel"]))
    if "mathcolor" in element.attrib:
        style = replace(style, colour=element.attrib["mathcolor"])
    return style


def _smaller(style: Style) -> Style:
    return Style(False, min(style.level + 1, _DEEPEST_LEVEL), style.colour)


def _token(element: Element, style: Style) -> Box:
    text = element.text or ""
    if not all(map(font.has, text)):
        return fallback.text_box(text, style)
    if "largeop" in element.attrib:
        wanted = measure("DISPLAY_OPERATOR_MIN_HEIGHT", style) if style.display else 0
        return font.stretched(text, wanted, style, upright=True).centred_on(measure("AXIS_HEIGHT", style))
    if element.tag == "mi" and len(text) == 1 and "mathvariant" not in element.attrib:
        text = styled(text, "italic")
    glyphs = [font.glyph_box(font.glyph_number(character, style.level > 0), style) for character in text]
    if len(glyphs) == 1:
        return glyphs[0]
    box = Box()
    for character, glyph in zip(text, glyphs, strict=True):
        if unicodedata.combining(character):
            mark = font.inked_box(font.glyph_number(character), style)
            box.put(mark, (box.width - mark.width) / 2 if len(text) == 2 else box.width - mark.width)
        else:
            box.put(glyph, box.width)
    return box


def _space(element: Element, style: Style) -> Box:
    width, height, depth = (length(element, name) * font.size(style) for name in ("width", "height", "depth"))
    colour = element.get("mathbackground")
    return Box(width, height, depth, [(Bar(width, height, colour), 0, 0)] if colour and width and height else [])


def _is_fence(element: Element) -> bool:
    return element.get("symmetric") == "true"


def _reach(boxes: Iterable[Box], style: Style) -> float:
    """How far they extend from the axis."""
    axis = measure("AXIS_HEIGHT", style)
    return max((max(box.height - axis, box.depth + axis) for box in boxes if box.ink or box.height), default=0)


def _covering(reach: float) -> float:
    return max(_FENCE_HEIGHT * reach, 2 * reach - _FENCE_SHORTFALL)


def fence_height(row: Element, display: bool) -> float:
    """What brackets around `row` grow to, in its own ems."""
    style = _own_style(row, Style(display))
    reach = _reach((_box(child, style) for child in row if not _is_fence(child)), style)
    return _covering(reach) / font.size(style)


def _row(element: Element, style: Style) -> Box:
    content = {child: _box(child, style) for child in element if not _is_fence(child)}
    if len(element) == len(content) == 1:
        return content[element[0]]
    reach = _reach(content.values(), style)
    row = Box()
    x = 0.0
    previous = None
    for child in element:
        box = content.get(child) or _fence(child, reach, _own_style(child, style))
        # A leaning letter would touch an upright sign after it.
        if previous is not None and previous.tag == "mi" and child.tag != "mi":
            x += content[previous].slant
        row.put(box, x)
        x += box.width
        previous = child
    row.width = x + (content[previous].slant if previous is not None and previous.tag == "mi" else 0)
    return row


def _fence(element: Element, reach: float, style: Style) -> Box:
    """At the size that the author chose, or else tall enough for the row."""
    wanted = length(element, "minsize") * font.size(style) or _covering(reach)
    natural = font.glyph_box(font.glyph_number(element.text or ""), style)
    if wanted <= natural.height + natural.depth:
        return natural
    return font.stretched(element.text or "", wanted, style, upright=True).centred_on(measure("AXIS_HEIGHT", style))


def _fraction(element: Element, style: Style) -> Box:
    inner = replace(style, display=False) if style.display else _smaller(style)
    top, bottom = _box(element[0], inner), _box(element[1], inner)
    thickness = measure("FRACTION_RULE_THICKNESS", style)
    if "linethickness" in element.attrib:
        thickness = length(element, "linethickness") * font.size(style)
    rise, drop = _fraction_shifts(top, bottom, thickness, style) if thickness else _stack_shifts(top, bottom, style)

    width = max(top.width, bottom.width)
    box = Box(width + 2 * _FRACTION_MARGIN)
    box.put(top, (box.width - top.width) / 2, rise)
    box.put(bottom, (box.width - bottom.width) / 2, -drop)
    if thickness:
        box.rule(_FRACTION_MARGIN, measure("AXIS_HEIGHT", style) - thickness / 2, width, thickness, style.colour)
    return box


def _fraction_shifts(top: Box, bottom: Box, thickness: float, style: Style) -> tuple[float, float]:
    kind = "DISPLAY_STYLE_" if style.display else ""
    gap_above = measure("FRACTION_NUM_DISPLAY_STYLE_GAP_MIN" if kind else "FRACTION_NUMERATOR_GAP_MIN", style)
    gap_below = measure("FRACTION_DENOM_DISPLAY_STYLE_GAP_MIN" if kind else "FRACTION_DENOMINATOR_GAP_MIN", style)
    axis = measure("AXIS_HEIGHT", style)
    return (
        max(measure(f"FRACTION_NUMERATOR_{kind}SHIFT_UP", style), axis + thickness / 2 + gap_above + top.depth),
        max(measure(f"FRACTION_DENOMINATOR_{kind}SHIFT_DOWN", style), thickness / 2 + gap_below + bottom.height - axis),
    )


def _stack_shifts(top: Box, bottom: Box, style: Style) -> tuple[float, float]:
    kind = "DISPLAY_STYLE_" if style.display else ""
    rise, drop = measure(f"STACK_TOP_{kind}SHIFT_UP", style), measure(f"STACK_BOTTOM_{kind}SHIFT_DOWN", style)
    lacking = max(measure(f"STACK_{kind}GAP_MIN", style) - (rise - top.depth + drop - bottom.height), 0)
    return rise + lacking / 2, drop + lacking / 2


def _root(element: Element, style: Style) -> Box:
    radicand = _row(element, style) if element.tag == "msqrt" else _box(element[0], style)
    thickness = measure("RADICAL_RULE_THICKNESS", style)
    gap = measure("RADICAL_DISPLAY_STYLE_VERTICAL_GAP" if style.display else "RADICAL_VERTICAL_GAP", style)
    needed = radicand.height + radicand.depth + gap + thickness
    sign = font.stretched("√", needed, style, upright=True)
    # As in TeX, a sign that is taller than needed shares the rest between its top and its foot.
    top = radicand.height + gap + thickness + max(sign.height + sign.depth - needed, 0) / 2
    sign = sign.raised(top - sign.height)

    box = Box()
    x = 0.0
    if element.tag == "mroot":
        index = _box(element[1], replace(style, display=False, level=_DEEPEST_LEVEL))
        before = measure("RADICAL_KERN_BEFORE_DEGREE", style)
        rise = font.share("RADICAL_DEGREE_BOTTOM_RAISE_PERCENT") * (sign.height + sign.depth) - sign.depth
        box.put(index, before, rise + index.depth)
        x = max(before + index.width + measure("RADICAL_KERN_AFTER_DEGREE", style), 0)
    box.put(sign, x)
    box.put(radicand, x + sign.width)
    box.rule(x + sign.width, top - thickness, radicand.width + radicand.slant, thickness, style.colour)
    return box


def _script_boxes(element: Element, style: Style) -> tuple[Box | None, Box | None]:
    has_below = element.tag not in ("msup", "mover")
    has_above = element.tag not in ("msub", "munder")
    below = _box(element[1], _smaller(style)) if has_below else None
    return below, _box(element[-1], _smaller(style)) if has_above else None


def _scripts(element: Element, style: Style) -> Box:
    base = element[0]
    is_large = "largeop" in base.attrib
    # The scripts of an accented letter sit where the plain letter's would.
    letter = base[0] if base.get("accent") and base[1].get("stretchy") == "false" else base
    is_letter = letter.tag in TOKENS and not is_large
    return scripts.beside(_box(base, style), *_script_boxes(element, style), style, is_letter, is_large)


def _stack(element: Element, style: Style) -> Box:
    if "accent" in element.attrib or "accentunder" in element.attrib:
        return _accent(element, style)
    below, above = _script_boxes(element, style)
    if element[0].get("stretchy") == "true":
        width = max(label.width for label in (below, above) if label)
        base = font.stretched(element[0].text or "", width, style, upright=False)
    else:
        base = _box(element[0], style)
    return scripts.limits(base, below, above, style, "largeop" in element[0].attrib)


def _accent(element: Element, style: Style) -> Box:
    base = _box(element[0], style)
    character = element[1].text or ""
    if element[1].get("stretchy") == "true":
        covers = _ACCENT_COVERS if character in "\u0302\u0303" else 1
        sign = font.stretched(character, covers * base.width, style, upright=False)
    else:
        sign = font.inked_box(font.glyph_number(character), style)
    return scripts.accented(base, sign, style, is_below=element.tag == "munder")


def _enclosure(element: Element, style: Style) -> Box:
    content = _row(element, style)
    notation = element.get("notation", "")
    if notation in ("", "box"):
        return _framed(element, content, style)
    box = Box()
    box.put(content, 0)
    if notation == "top":
        box.rule(0, content.height + _LINE_GAP, content.width + content.slant, RULE, style.colour)
    if notation == "bottom":
        box.rule(0, -content.depth - _LINE_GAP - RULE, content.width, RULE, style.colour)
    top = max(content.height, _LOWEST_STRIKE)
    foot = min(-content.depth, 0)
    tall = top - foot
    if "updiagonalstrike" in notation:
        box.ink.append((Stroke(content.width, tall, style.colour), 0, foot))
    if "downdiagonalstrike" in notation:
        box.ink.append((Stroke(content.width, -tall, style.colour), 0, top))
    return box


def _framed(element: Element, content: Box, style: Style) -> Box:
    margin = _FRAME_PADDING + RULE
    box = Box(content.width + 2 * margin, content.height + margin, content.depth + margin)
    width, tall, foot = box.width, box.height + box.depth, -box.depth
    if background := element.get("mathbackground"):
        box.rule(0, foot, width, tall, background)
    box.put(content, margin)
    if "notation" in element.attrib:
        colour = element.get("style", style.colour).removeprefix("border-color:")
        for y in (foot, foot + tall - RULE):
            box.rule(0, y, width, RULE, colour)
        for x in (0, width - RULE):
            box.rule(x, foot, RULE, tall, colour)
    return box


def _phantom(element: Element, style: Style) -> Box:
    return replace(_row(element, style), ink=[])


def _padded(element: Element, style: Style) -> Box:
    box = _row(element, style).raised(length(element, "voffset") * font.size(style))
    if len(element) and (lap := re.search(r"translateX\((-\d+)%", element[0].get("style", ""))):
        box.ink = [(ink, x + int(lap[1]) / 100 * box.width, y) for ink, x, y in box.ink]
    for name in ("width", "height", "depth"):
        if name in element.attrib:
            setattr(box, name, length(element, name) * font.size(style))
    return box


def _table(element: Element, style: Style) -> Box:
    return table(element, [[_row(cell, style) for cell in row] for row in element], style)


_LAYOUTS: dict[str, Callable[[Element, Style], Box]] = {
    **dict.fromkeys(TOKENS, _token),
    **dict.fromkeys(("msqrt", "mroot"), _root),
    **dict.fromkeys(("msub", "msup", "msubsup"), _scripts),
    **dict.fromkeys(("munder", "mover", "munderover"), _stack),
    "mspace": _space,
    "mrow": _row,
    "mfrac": _fraction,
    "menclose": _enclosure,
    "mphantom": _phantom,
    "mpadded": _padded,
    "mtable": _table,
}
