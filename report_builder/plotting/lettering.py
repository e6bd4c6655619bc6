"""Text as outlines, which matplotlib supplies, placed on a canvas. Positions are in points, with y upwards."""

import math
import re
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from report_builder.core.memo import recall
from report_builder.core.records import Record
from report_builder.mathematics.field import Array
from report_builder.plotting.canvas import Canvas, Outline, outline
from report_builder.plotting.pen import segments

# Glyphs are outlined about ten times as large as they are shown, so one decimal place is enough.
_GLYPH_PLACES = 1
# Any size will do to choose the font: outlines always come at matplotlib's reference size.
_NOMINAL_SIZE = 10
# More distinct texts than the figures of a long report hold.
_TEXTS_KEPT = 2000
# Between dollar signs that are not the author's own.
_MATHEMATICS = re.compile(r"(?<!\\)\$.*?(?<!\\)\$")

Side = Literal["left", "center", "right"]
# How much of a line's width lies before the point that it is aligned on.
_SHARES: dict[Side, float] = {"left": 0, "center": 0.5, "right": 1}

_glyphs: dict[str, Outline] = {}
# Not matplotlib's shared one, which remembers formulas as they were set under the caller's rcParams.
text_to_path = TextToPath()


class _Placed(NamedTuple):
    """A glyph or a fraction bar within a text."""

    shape: Outline
    x: float
    y: float
    scale: float


class _Lettering(Record):
    """A text at matplotlib's reference size. Its `extent` is its width, height and descent."""

    extent: tuple[float, float, float]
    placed: list[_Placed]


def _glyph_outline(vertices: Array, codes: Array) -> Outline:
    if not len(vertices):
        return Outline("", "")
    return outline(segments(Path(vertices, codes).cleaned(remove_nans=True, curves=True)), _GLYPH_PLACES)


@cache
def _properties(size: float) -> FontProperties:
    return FontProperties(size=size)


def _with_close_primes(text: str) -> str:
    """The font's prime is small and raised already, so as a superscript it would float far from its letter."""
    return _MATHEMATICS.sub(lambda found: found[0].replace("'", r"{\prime}"), text)


@lru_cache(maxsize=_TEXTS_KEPT)
def _lettering(text: str, is_math: bool) -> _Lettering:
    def make() -> _Lettering:
        properties = _properties(text_to_path.FONT_SCALE)
        extent = text_to_path.get_text_width_height_descent(_with_close_primes(text), properties, is_math)
        return _Lettering(extent=extent, placed=_layout(text, is_math))

    # Setting up the parser of formulas takes longer than drawing several figures.
    return recall(("lettering", text), _Lettering, make) if is_math else make()


def _layout(text: str, is_math: bool) -> list[_Placed]:
    """The glyphs and rules of a text at matplotlib's reference size."""
    properties = _properties(_NOMINAL_SIZE)
    # matplotlib reads only the keys, to skip the glyphs that we have already, and adds entries of its own.
    known: dict[str, Any] = dict(_glyphs)
    if is_math:
        positions, new_glyphs, rules = text_to_path.get_glyphs_mathtext(
            properties, _with_close_primes(text), known, True
        )
    else:
        font = get_font(findfont(properties))
        font.set_size(text_to_path.FONT_SCALE, text_to_path.DPI)
        positions, new_glyphs, rules = text_to_path.get_glyphs_with_font(font, text, known, True)
    for key, (vertices, codes) in new_glyphs.items():
        _glyphs[key] = _glyph_outline(vertices, codes)

    placed = [_Placed(_glyphs[key], x, y, scale) for key, x, y, scale in positions]
    for corners, commands in rules:
        bar = _glyph_outline(np.asarray(corners), np.asarray(commands))
        placed.append(_Placed(bar, 0, 0, 1))
    return placed


def measure(text: str, size: float, is_math: bool) -> tuple[float, float, float]:
    """The width, height and descent of a text."""
    width, height, descent = _lettering(text, is_math).extent
    scale = size / text_to_path.FONT_SCALE
    return width * scale, height * scale, descent * scale


@cache
def _font_spacing(size: float) -> tuple[float, float, float]:
    """The least ascent and descent of a line, and the gap between two."""
    font: Any = get_font(findfont(_properties(size)))
    table = font.get_sfnt_table("OS/2")
    unit = size / font.units_per_EM
    return unit * table["sTypoAscender"], -unit * table["sTypoDescender"], unit * table["sTypoLineGap"]


class _Row(NamedTuple):
    text: str
    is_math: bool
    width: float
    ascent: float
    descent: float


def _row(text: str, size: float, is_alone: bool) -> _Row:
    dollars = text.count("$") - text.count(r"\$")
    is_math = dollars > 0 and dollars % 2 == 0
    if not is_math:
        text = text.replace(r"\$", "$")
    width, height, descent = measure(text, size, is_math) if text else (0, 0, 0)
    least_ascent, least_descent, gap = _font_spacing(size)
    margin = 0 if is_alone else gap / 2
    ascent = max(height - descent, least_ascent)
    return _Row(text, is_math, width, ascent + margin, max(descent, least_descent) + margin)


class Text:
    """One line or several. `ascent` is that of the first, and `descent` that of the last."""

    def __init__(self, text: str, size: float) -> None:
        lines = text.split("\n")
        self._rows = [_row(line, size, is_alone=len(lines) == 1) for line in lines] if text else []
        self._size = size
        self.width = max((row.width for row in self._rows), default=0)
        self.height = sum(row.ascent + row.descent for row in self._rows)
        self.ascent = self._rows[0].ascent if text else 0
        self.descent = self._rows[-1].descent if text else 0

    def draw(self, canvas: Canvas, x: float, y: float, side: Side, drop: float, angle: float = 0) -> None:
        """The point lies on its `side`, and `drop` below its top. It is turned about that point, anticlockwise."""
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        above = drop
        for row in self._rows:
            above -= row.ascent
            along = -_SHARES[side] * row.width
            self._draw_row(canvas, row, (x + along * cos - above * sin, y + along * sin + above * cos), cos, sin)
            above -= row.descent

    def _draw_row(self, canvas: Canvas, row: _Row, origin: tuple[float, float], cos: float, sin: float) -> None:
        size = self._size / text_to_path.FONT_SCALE
        cos, sin = size * cos, size * sin
        x, y = origin[0], canvas.height - origin[1]
        transformed = []
        for shape, along, above, scale in _lettering(row.text, row.is_math).placed:
            rotation = (scale * cos, -scale * sin, -scale * sin, -scale * cos)
            place = (x + along * cos - above * sin, y - along * sin - above * cos)
            transformed.append((shape, rotation + place))
        canvas.glyphs(transformed, row.text)
