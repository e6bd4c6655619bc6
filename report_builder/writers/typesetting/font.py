"""The glyphs and measures of the mathematical font, whose MATH table HarfBuzz reads."""

from functools import cache
from itertools import pairwise
from typing import Any

import uharfbuzz

from report_builder.plotting.canvas import Outline, Segment, outline
from report_builder.writers import fonts
from report_builder.writers.typesetting.boxes import Box, Glyph, Style

UNITS_PER_EM = 1000
# The most pieces that a delimiter is built of, which is many pages' worth.
_MOST_REPEATS = 500


@cache
def _font() -> Any:
    return uharfbuzz.Font(uharfbuzz.Face(fonts.MATHEMATICS.data()))


@cache
def _constant(name: str) -> float:
    return _font().get_math_constant(uharfbuzz.OTMathConstant[name]) / UNITS_PER_EM


def share(name: str) -> float:
    """One of the constants that are percentages."""
    return _constant(name) * UNITS_PER_EM / 100


def size(style: Style) -> float:
    if not style.level:
        return 1
    return share("SCRIPT_PERCENT_SCALE_DOWN" if style.level == 1 else "SCRIPT_SCRIPT_PERCENT_SCALE_DOWN")


def measure(name: str, style: Style) -> float:
    """One of the constants of OpenType's MATH table."""
    return _constant(name) * size(style)


@cache
def has(character: str) -> bool:
    return bool(_font().get_nominal_glyph(ord(character)))


@cache
def glyph_number(character: str, in_script: bool = False) -> int:
    """In a script, the font has sturdier letters, and primes that are not raised already."""
    return fonts.script_form(_font(), character) if in_script else _font().get_nominal_glyph(ord(character))


@cache
def _metrics(number: int) -> tuple[float, ...]:
    font = _font()
    extents = font.get_glyph_extents(number)
    units = (
        font.get_glyph_h_advance(number),
        extents.y_bearing,
        -extents.y_bearing - extents.height,
        font.get_math_glyph_italics_correction(number),
        font.get_math_glyph_top_accent_attachment(number),
        extents.x_bearing,
        extents.width,
    )
    return tuple(value / UNITS_PER_EM for value in units)


def glyph_box(number: int, style: Style) -> Box:
    scale = size(style)
    width, height, depth, slant, accent_at, _, _ = (value * scale for value in _metrics(number))
    return Box(width, height, depth, [(Glyph(number, scale, style.colour), 0, 0)], slant, accent_at)


def inked_box(number: int, style: Style, width: float = 0) -> Box:
    """As wide as its ink, since a combining accent has no width of its own; or else drawn out to `width`."""
    box = glyph_box(number, style)
    left, natural = (value * size(style) for value in _metrics(number)[-2:])
    widening = max(width / natural, 1)
    ink = Glyph(number, size(style), style.colour, widening)
    return Box(natural * widening, box.height, box.depth, [(ink, -left * widening, 0)])


def stretched(character: str, extent: float, style: Style, upright: bool) -> Box:
    """The smallest form of `character` that is `extent` tall, if `upright`, or else that wide."""
    number = glyph_number(character)
    direction = "TTB" if upright else "LTR"
    wanted = extent / size(style) * UNITS_PER_EM
    for variant in _font().get_math_glyph_variants(number, direction):
        number = variant.glyph
        if variant.advance >= wanted:
            return glyph_box(number, style) if upright else inked_box(number, style)
    parts, _ = _font().get_math_glyph_assembly(glyph_number(character), direction)
    if parts:
        return _assembled(parts, wanted, style, upright)
    return glyph_box(number, style) if upright else inked_box(number, style, extent)


def _assembled(parts: list[Any], wanted: float, style: Style, upright: bool) -> Box:
    """Its pieces overlap evenly, and those that are extenders repeat as often as is needed."""
    least_overlap = _font().get_math_min_connector_overlap("TTB" if upright else "LTR")
    for repeats in range(1, _MOST_REPEATS):
        pieces = [part for part in parts for _ in range(repeats if part.flags else 1)]
        spare = sum(piece.full_advance for piece in pieces) - wanted
        if spare >= least_overlap * (len(pieces) - 1):
            break
    joints = [min(a.end_connector_length, b.start_connector_length) for a, b in pairwise(pieces)]
    overlap = max(least_overlap, min([spare / max(len(joints), 1), *joints]))

    box = Box(height=-wanted, depth=-wanted)
    position = 0.0
    for piece in pieces:
        if upright:
            part = glyph_box(piece.glyph, style)
            box.put(part, 0, position + part.depth)
        else:
            box.put(inked_box(piece.glyph, style), position)
        position += (piece.full_advance - overlap) * size(style) / UNITS_PER_EM
    return box


@cache
def glyph_outline(number: int, fallback: Any = None) -> Outline:
    segments: list[Segment] = []
    pen = uharfbuzz.DrawFuncs()
    pen.set_move_to_func(lambda x, y, _: segments.append(("M", (x, y))))
    pen.set_line_to_func(lambda x, y, _: segments.append(("L", (x, y))))
    pen.set_quadratic_to_func(lambda *points: segments.append(("Q", points[:4])))
    pen.set_cubic_to_func(lambda *points: segments.append(("C", points[:6])))
    pen.set_close_path_func(lambda _: segments.append(("Z", ())))
    (fallback or _font()).draw_glyph(number, pen, None)
    # Font units are whole numbers.
    return outline(segments, places=0)
