"""Lines, areas and markers on a canvas. Positions are in points, with y upwards."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from report_builder.mathematics.field import Array
from report_builder.plotting.canvas import Box, Canvas, Colour, Segment, outline
from report_builder.plotting.style import MarkerLook

# For each of matplotlib's codes, the command and how many vertices it takes.
_COMMANDS = {
    int(Path.MOVETO): ("M", 1),
    int(Path.LINETO): ("L", 1),
    int(Path.CURVE3): ("Q", 2),
    int(Path.CURVE4): ("C", 3),
    int(Path.CLOSEPOLY): ("Z", 1),
}
_WHITE = "#ffffff"


def segments(cleaned: Path) -> Iterator[Segment]:
    """Those of a path that `Path.cleaned` returned."""
    coordinates = np.ravel(cleaned.vertices).tolist()
    codes = np.asarray(cleaned.codes).tolist()
    index = 0
    while codes[index] in _COMMANDS:
        command, count = _COMMANDS[codes[index]]
        yield command, [] if command == "Z" else coordinates[2 * index : 2 * (index + count)]
        index += count


def stroke(
    canvas: Canvas, path: Path, colour: str, width: float, dashes: Sequence[float] = (), clip: Box | None = None
) -> None:
    """A line is cut at the page's edge and thinned out, either of which would spoil a filled shape."""
    if not (len(path) and width):
        return
    page = (0, 0, canvas.width, canvas.height)
    cleaned = path.cleaned(_flip(canvas), remove_nans=True, clip=page, simplify=path.should_simplify, curves=True)
    canvas.path(outline(segments(cleaned)), stroke=_channels(colour), width=width, dashes=dashes, clip=clip)


def fill(canvas: Canvas, path: Path, colour: str, clip: Box | None = None) -> None:
    cleaned = path.cleaned(_flip(canvas), remove_nans=True, curves=True)
    canvas.path(outline(segments(cleaned)), fill=_channels(colour), clip=clip)


def mark(canvas: Canvas, points: Array, look: MarkerLook, colour: str) -> None:
    for part, is_coloured in _parts(look):
        inside = _channels(colour if is_coloured else _WHITE)
        for x, y in points.tolist():
            cleaned = part.cleaned(Affine2D.from_values(1, 0, 0, -1, x, canvas.height - y), curves=True)
            canvas.path(outline(segments(cleaned)), fill=inside, stroke=_channels(colour), width=look.edge)


@cache
def _parts(look: MarkerLook) -> list[tuple[Path, bool]]:
    """The whole marker or its two halves, about the origin, and whether each is in colour."""
    marker = MarkerStyle(look.shape, "full" if look.filled == "none" else look.filled)
    size = Affine2D().scale(look.size)
    parts = [(marker.get_path().transformed(marker.get_transform() + size), look.filled != "none")]
    if other_half := marker.get_alt_path():
        parts.append((other_half.transformed(marker.get_alt_transform() + size), False))
    return parts


def _flip(canvas: Canvas) -> Affine2D:
    """The canvas's y runs downwards."""
    return Affine2D.from_values(1, 0, 0, -1, 0, canvas.height)


@cache
def _channels(colour: str) -> Colour:
    return [channel / 255 for channel in bytes.fromhex(colour.removeprefix("#"))]
