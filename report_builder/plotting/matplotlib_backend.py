"""A matplotlib renderer that paints on a Canvas."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Affine2D, Transform

from report_builder.mathematics.field import Array
from report_builder.plotting.canvas import Box, Canvas, Colour, Outline, Segment, outline

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C", Path.CLOSEPOLY: "Z"}
# Glyphs are outlined about ten times as large as they are shown, so one decimal place is enough.
_GLYPH_PLACES = 1
# Any size will do to choose the font: outlines always come at matplotlib's reference size.
_NOMINAL_SIZE = 10
# More distinct texts than the figures of a long report hold.
_TEXTS_KEPT = 2000
# Between dollar signs that are not the author's own.
_MATHEMATICS = re.compile(r"(?<!\\)\$.*?(?<!\\)\$")

_glyphs: dict[str, Outline] = {}
# Not matplotlib's shared one, which remembers formulas as they were set under the caller's rcParams.
text_to_path = TextToPath()


class _Placed(NamedTuple):
    """A glyph or a fraction bar within a text."""

    shape: Outline
    x: float
    y: float
    scale: float


def _segments(pieces: Iterable[tuple[Array, np.uint8]]) -> Iterable[Segment]:
    for points, code in pieces:
        if code == Path.CLOSEPOLY:
            yield "Z", []
        else:
            yield _COMMANDS[code], points.tolist()


def _glyph_outline(vertices: Array, codes: Array) -> Outline:
    if not len(vertices):
        return Outline("", "")
    pieces = Path(vertices, codes).iter_segments(simplify=False)
    return outline(_segments(pieces), _GLYPH_PLACES)


@cache
def _properties(size: float) -> FontProperties:
    return FontProperties(size=size)


def _with_close_primes(text: str) -> str:
    """The font's prime is small and raised already, so as a superscript it would float far from its letter."""
    return _MATHEMATICS.sub(lambda found: found[0].replace("'", r"{\prime}"), text)


@lru_cache(maxsize=_TEXTS_KEPT)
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


@lru_cache(maxsize=_TEXTS_KEPT)
def measure(text: str, size: float, is_math: bool) -> tuple[float, float, float]:
    """The width, height and descent of a text."""
    return text_to_path.get_text_width_height_descent(_with_close_primes(text), _properties(size), is_math)


def _unless_transparent(colour: Colour | None) -> Colour | None:
    if colour is None or (len(colour) == 4 and colour[3] == 0):
        return None
    return colour


def _dashes(gc: GraphicsContextBase) -> Sequence[float]:
    _, pattern = gc.get_dashes()
    return [] if pattern is None else np.asarray(pattern).tolist()


class Renderer(RendererBase):
    """The names of the methods and of their arguments are matplotlib's."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas = canvas
        # matplotlib's y runs upwards, and the canvas's downwards.
        self.flip = Affine2D().scale(1, -1).translate(0, canvas.height)

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.canvas.width, self.canvas.height

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: bool | str
    ) -> tuple[float, float, float]:
        return measure(s, prop.get_size_in_points(), bool(ismath))

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        fill = _unless_transparent(rgbFace)
        on_canvas = transform + self.flip
        if fill is None:
            # Only a line may be cut at the page's edge or thinned out: either would spoil a filled shape.
            page = (0, 0, self.canvas.width, self.canvas.height)
            pieces = path.iter_segments(on_canvas, clip=page, simplify=path.should_simplify)
        else:
            pieces = path.iter_segments(on_canvas, simplify=False)
        width = gc.get_linewidth()
        self.canvas.path(
            outline(_segments(pieces)),
            fill=fill,
            stroke=_unless_transparent(gc.get_rgb()) if width else None,
            width=width,
            dashes=_dashes(gc),
            clip=self._clip(gc),
        )

    def _clip(self, gc: GraphicsContextBase) -> Box | None:
        box = gc.get_clip_rectangle()
        if box is None:
            return None
        return box.x0, self.canvas.height - box.y1, box.width, box.height

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: bool | str = False,
        mtext: Text | None = None,
    ) -> None:
        size = prop.get_size_in_points() / text_to_path.FONT_SCALE
        cos = size * math.cos(math.radians(angle))
        sin = size * math.sin(math.radians(angle))
        transformed = []
        for shape, along, above, scale in _layout(s, bool(ismath)):
            rotation = (scale * cos, -scale * sin, -scale * sin, -scale * cos)
            origin = (x + along * cos - above * sin, y - along * sin - above * cos)
            transformed.append((shape, rotation + origin))
        self.canvas.glyphs(transformed, s)
