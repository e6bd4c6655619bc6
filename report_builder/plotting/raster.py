"""A drawing as a PNG, for programs that show no vector pictures.

It replays the PDF operators that canvas.py wrote, so a drawing from the cache need not be plotted again.
"""

import io
from dataclasses import dataclass, field, replace

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from report_builder.plotting.canvas import Drawing

_POINTS_PER_INCH = 72
_PATH_CODES = {"m": Path.MOVETO, "l": Path.LINETO, "c": Path.CURVE4}
_BLACK = (0.0, 0.0, 0.0)


@dataclass
class _State:
    """What PDF's q saves and Q restores."""

    transform: Affine2D
    fill: tuple[float, ...] = _BLACK
    stroke: tuple[float, ...] = _BLACK
    width: float = 1
    dashes: list[float] = field(default_factory=list)
    clip: Bbox | None = None


def as_png(drawing: Drawing, dots_per_inch: int) -> bytes:
    player = _Player(drawing, dots_per_inch)
    operands: list[float] = []
    for word in drawing.pdf.replace("[", " ").replace("]", " ").split():
        if word.isalpha():
            player.perform(word, operands)
            operands = []
        else:
            operands.append(float(word))
    ink = Image.fromarray(np.asarray(player.renderer.buffer_rgba()))
    paper = Image.new("RGB", ink.size, "white")
    paper.paste(ink, mask=ink)
    data = io.BytesIO()
    paper.save(data, "PNG", dpi=(dots_per_inch, dots_per_inch))
    return data.getvalue()


class _Player:
    def __init__(self, drawing: Drawing, dots_per_inch: int) -> None:
        scale = dots_per_inch / _POINTS_PER_INCH
        height = round(drawing.height * scale)
        self.renderer = RendererAgg(round(drawing.width * scale), height, dots_per_inch)
        # The drawing's y runs downwards, and matplotlib's upwards.
        self._states = [_State(Affine2D().scale(scale, -scale).translate(0, height))]
        self._points: list[tuple[float, float]] = []
        self._codes: list[np.uint8] = []

    def perform(self, operator: str, operands: list[float]) -> None:
        match operator:
            case "m" | "l" | "c":
                points = list(zip(operands[::2], operands[1::2], strict=True))
                self._points += points
                self._codes += [_PATH_CODES[operator]] * len(points)
            case "h":
                self._points.append((0, 0))
                self._codes.append(Path.CLOSEPOLY)
            case "f" | "S" | "B":
                self._paint(fills=operator != "S", strokes=operator != "f")
            case "q":
                self._states.append(replace(self._states[-1]))
            case "Q":
                self._states.pop()
            case _:
                _change(self._states[-1], operator, operands)

    def _paint(self, fills: bool, strokes: bool) -> None:
        state = self._states[-1]
        pen = self.renderer.new_gc()
        pen.set_snap(False)
        pen.set_foreground(state.stroke)  # type: ignore[arg-type]
        pen.set_linewidth(state.width if strokes else 0)
        pen.set_dashes(0, state.dashes or None)
        pen.set_clip_rectangle(state.clip)
        path = Path(self._points, self._codes)
        path.should_simplify = False
        self.renderer.draw_path(pen, path, state.transform, state.fill if fills else None)
        self._points, self._codes = [], []


def _change(state: _State, operator: str, operands: list[float]) -> None:
    match operator:
        case "cm":
            state.transform = Affine2D(state.transform.get_matrix() @ Affine2D.from_values(*operands).get_matrix())
        case "re":
            # The canvas draws a rectangle only to clip by it.
            corners = Bbox.from_bounds(*operands).transformed(state.transform)
            state.clip = Bbox.from_extents(corners.xmin, corners.ymin, corners.xmax, corners.ymax)
        case "g":
            state.fill = (operands[0],) * 3
        case "rg":
            state.fill = tuple(operands)
        case "RG":
            state.stroke = tuple(operands)
        case "w":
            state.width = operands[0]
        case "d":
            state.dashes = operands[:-1]
        case "W" | "n" | "j":
            # The clip is set already, and matplotlib's joins are round as it is.
            pass
        case _:
            raise ValueError(f"The PDF operator {operator} cannot be drawn as a bitmap.")
