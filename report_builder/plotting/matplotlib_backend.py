"""A matplotlib renderer that paints on a Canvas."""

import math
from functools import cache, lru_cache
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from report_builder.plotting.canvas import Canvas, Outline, outline

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C", Path.CLOSEPOLY: "Z"}
_glyphs: dict[str, Outline] = {}


def _outline(path: Path, places: int, **options: Any) -> Outline:
    segments = path.iter_segments(**options)
    return outline(
        ((_COMMANDS[code], [] if code == Path.CLOSEPOLY else points.tolist()) for points, code in segments), places
    )


@cache
def _properties(size: float) -> FontProperties:
    return FontProperties(size=size)


@lru_cache(maxsize=2000)
def _layout(text: str, is_math: bool) -> tuple[list[Any], list[Any]]:
    """The glyphs and rules of a text at matplotlib's reference size."""
    properties = _properties(10)
    known: dict[str, Any] = dict(_glyphs)
    if is_math:
        placed, shapes, rules = text_to_path.get_glyphs_mathtext(properties, text, known, True)
    else:
        font = get_font(findfont(properties))
        font.set_size(text_to_path.FONT_SCALE, text_to_path.DPI)
        placed, shapes, rules = text_to_path.get_glyphs_with_font(font, text, known, True)
    for key, (vertices, codes) in shapes.items():
        _glyphs[key] = _outline(Path(vertices, codes), 1, simplify=False) if len(vertices) else Outline("", "")
    bars = [(_outline(Path(vertices, codes), 1), 0, 0, 1) for vertices, codes in rules]
    return [(_glyphs[key], x, y, scale) for key, x, y, scale in placed], bars


@lru_cache(maxsize=2000)
def measure(text: str, size: float, is_math: bool) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, _properties(size), is_math)


class Renderer(RendererBase):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas = canvas
        self.flip = Affine2D().scale(1, -1).translate(0, canvas.height)

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.canvas.width, self.canvas.height

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        return measure(s, prop.get_size_in_points(), bool(ismath))

    def draw_path(self, gc: Any, path: Path, transform: Any, rgbFace: Any = None) -> None:
        filled = rgbFace is not None and (len(rgbFace) < 4 or rgbFace[3] > 0)
        page = None if filled else (0, 0, self.canvas.width, self.canvas.height)
        shape = _outline(
            path, 2, transform=transform + self.flip, clip=page, simplify=path.should_simplify and not filled
        )
        box, dashes = gc.get_clip_rectangle(), gc.get_dashes()[1]
        self.canvas.path(
            shape,
            fill=rgbFace if filled else None,
            stroke=gc.get_rgb() if gc.get_linewidth() and gc.get_rgb()[3] else None,
            width=gc.get_linewidth(),
            dashes=[] if dashes is None else np.asarray(dashes).tolist(),
            clip=None if box is None else (box.x0, self.canvas.height - box.y1, box.width, box.height),
        )

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        size = prop.get_size_in_points() / text_to_path.FONT_SCALE
        cos, sin = size * math.cos(math.radians(angle)), size * math.sin(math.radians(angle))
        glyphs, rules = _layout(s, bool(ismath))
        self.canvas.glyphs(
            (
                (shape, (k * cos, -k * sin, -k * sin, -k * cos, x + dx * cos - dy * sin, y - dx * sin - dy * cos))
                for shape, dx, dy, k in (*glyphs, *rules)
            ),
            s,
        )
