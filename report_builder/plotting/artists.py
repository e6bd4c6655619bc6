"""The content of one panel as matplotlib artists: its field, lines, flow arrows and marks."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Directions
from report_builder.plotting import arrows, crowding, style
from report_builder.plotting.plot import Line, Marks, Panel

# matplotlib draws lines at level 2.
_HEAD_LEVEL = 2.5
_MARK_LEVEL = 3

# The share of its grid cell that a field's arrow spans, which keeps neighbours from touching.
_ARROW_SHARE = 0.66
# In points.
_LONGEST_ARROW = 12
_ARROW_WIDTH = 0.5
_FLOW_HEAD_LENGTH = 7.5
_EDGE_ALLOWANCE = 1
_AREA_SAMPLE = 6


def paint(axes: Axes, panel: Panel) -> dict[str, Line2D]:
    """Draw the panel's content, and return the first artist of each legend entry."""
    handles: dict[str, Line2D] = {}
    if panel.field and panel.field.x:
        _add_field(axes, panel.field)
    for line in panel.lines:
        handles.setdefault(line.label, _add_line(axes, line))
    if panel.flow:
        _add_flow(axes, panel.flow)
    for marks in panel.marks:
        handles.setdefault(marks.label, _marker_line(marks, np.empty((0, 2))))
    _add_equilibria(axes, [marks for marks in panel.marks if marks.marker in style.EQUILIBRIUM_MARKERS])
    for marks in panel.marks:
        if marks.marker not in style.EQUILIBRIUM_MARKERS:
            _add_marks(axes, marks, _in_frame(axes, marks))
    for note in panel.notes:
        size = style.SMALL_SIZE if note.small else style.TEXT_SIZE
        side = "right" if note.flush_right else "center"
        axes.text(note.x, note.y, note.text, size=size, ha=side, va="center", rotation=note.angle)
    return handles


def _on_page(axes: Axes, x: list[float], y: list[float]) -> Array:
    return axes.transData.transform(np.column_stack([x, y]))


def _page_patch(path: Path) -> PathPatch:
    """A patch whose coordinates are already points on the page."""
    return PathPatch(path, transform=IdentityTransform(), clip_on=False)


def _add_heads(axes: Axes, heads: Path, colour: str) -> None:
    patch = _page_patch(heads)
    patch.set(facecolor=colour, linewidth=0, zorder=_HEAD_LEVEL)
    axes.add_artist(patch)


def _add_field(axes: Axes, field: Directions) -> None:
    centers = _on_page(axes, field.x, field.y)
    points_per_unit = np.diag(axes.transData.get_affine().get_matrix())[:2]
    vectors = np.column_stack([field.dx, field.dy]) * points_per_unit
    cell = math.sqrt(axes.bbox.width * axes.bbox.height / len(centers))
    length = min(_ARROW_SHARE * cell, _LONGEST_ARROW)

    patch = _page_patch(arrows.field_arrows(centers, vectors, length))
    patch.set(fill=False, edgecolor=style.colour("field"), linewidth=_ARROW_WIDTH)
    axes.add_artist(patch)


def _add_area(axes: Axes, outline: Line) -> Line2D:
    """Returns a broad stroke, which stands for the area in the legend."""
    tint = style.tint(outline.colour)
    corners = np.column_stack([outline.x, outline.y])
    axes.add_artist(Polygon(corners[np.isfinite(corners).all(axis=1)], facecolor=tint, linewidth=0))
    return Line2D([], [], color=tint, linewidth=_AREA_SAMPLE)


def _add_line(axes: Axes, line: Line) -> Line2D:
    if line.filled:
        return _add_area(axes, line)
    colour = style.colour(line.colour)
    artist = Line2D(line.x, line.y, color=colour, linestyle=style.dash(line.dash), linewidth=line.width)
    axes.add_artist(artist)
    if line.arrows and len(line.x) > 1:
        low, high = axes.bbox.get_points()
        heads = arrows.heads_along(_on_page(axes, line.x, line.y), line.arrows, low, high)
        if heads is not None:
            _add_heads(axes, heads, colour)
    return artist


def _add_flow(axes: Axes, flow: list[tuple[float, int]]) -> None:
    centers = axes.transData.transform([(x, 0) for x, _ in flow])
    vectors = np.array([(direction, 0.0) for _, direction in flow])
    _add_heads(axes, arrows.heads(centers, vectors, _FLOW_HEAD_LENGTH), "black")


def _in_frame(axes: Axes, marks: Marks) -> Array:
    """Marks outside the frame are left out instead of clipped, so that one on its edge is drawn whole."""
    frame = axes.bbox.padded(_EDGE_ALLOWANCE)
    points = _on_page(axes, marks.x, marks.y)
    return points[[frame.contains(*point) for point in points]]


def _add_equilibria(axes: Axes, groups: list[Marks]) -> None:
    """Markers that would hide each other are drawn small, and side by side."""
    placed = [(marks, point) for marks in groups for point in _in_frame(axes, marks)]
    if not placed:
        return
    points = np.array([point for _, point in placed])
    for (marks, _), point, small in zip(placed, crowding.parted(points), crowding.crowded(points), strict=True):
        artist = _add_marks(axes, marks, point[None])
        if small:
            artist.set(markersize=crowding.SMALL_MARKER, markeredgewidth=crowding.SMALL_EDGE)


def _marker_line(marks: Marks, points: Array) -> Line2D:
    x, y = points.T
    colour = style.colour(marks.colour)
    return Line2D(x, y, color=colour, linestyle="", zorder=_MARK_LEVEL, **style.MARKERS[marks.marker])


def _add_marks(axes: Axes, marks: Marks, points: Array) -> Line2D:
    artist = _marker_line(marks, points)
    axes.add_artist(artist)
    artist.set(transform=IdentityTransform(), clip_on=False)
    return artist
