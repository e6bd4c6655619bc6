"""The content of one panel, in three layers: its field and areas, its curves and arrows, and its marks and notes."""

import math

import numpy as np
from matplotlib.path import Path

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Directions
from report_builder.plotting import arrows, crowding, pen, style
from report_builder.plotting.axes import Axes
from report_builder.plotting.lettering import Text
from report_builder.plotting.plot import Line, Marks, Note, Panel

# The share of its grid cell that a field's arrow spans, which keeps neighbours from touching.
_ARROW_SHARE = 0.66
# In points.
_LONGEST_ARROW = 12
_ARROW_WIDTH = 0.5
_FLOW_HEAD_LENGTH = 7.5
_EDGE_ALLOWANCE = 1


def paint_below_axes(axes: Axes, panel: Panel) -> None:
    if panel.field and panel.field.x:
        _draw_field(axes, panel.field)
    for line in panel.lines:
        if line.filled:
            _draw_area(axes, line)


def paint_curves(axes: Axes, panel: Panel) -> None:
    curves = [(line, axes.on_page(line.x, line.y)) for line in panel.lines if not line.filled]
    for line, points in curves:
        pen.stroke(axes.canvas, Path(points), style.colour(line.colour), line.width, style.dash(line.dash), axes.frame)
    for line, points in curves:
        heads = arrows.heads_along(points, line.arrows, axes.low, axes.high) if line.arrows else None
        if heads is not None:
            pen.fill(axes.canvas, heads, style.colour(line.colour))
    if panel.flow:
        _draw_flow(axes, panel.flow)


def paint_above_axes(axes: Axes, panel: Panel) -> None:
    _draw_equilibria(axes, [marks for marks in panel.marks if marks.marker in style.EQUILIBRIUM_MARKERS])
    for marks in panel.marks:
        if marks.marker not in style.EQUILIBRIUM_MARKERS:
            pen.mark(axes.canvas, _in_frame(axes, marks), style.MARKERS[marks.marker], style.colour(marks.colour))
    for note in panel.notes:
        _draw_note(axes, note)


def samples_of(panels: list[Panel]) -> dict[str, Line | Marks]:
    """The first layer that bears each label."""
    samples: dict[str, Line | Marks] = {}
    for panel in panels:
        layers: list[Line | Marks] = [*panel.lines, *panel.marks]
        for layer in layers:
            samples.setdefault(layer.label, layer)
    return samples


def _draw_field(axes: Axes, field: Directions) -> None:
    centers = axes.on_page(field.x, field.y)
    vectors = np.column_stack([field.dx, field.dy]) * axes.points_per_unit
    cell = math.sqrt(np.prod(axes.high - axes.low) / len(centers))
    length = min(_ARROW_SHARE * cell, _LONGEST_ARROW)
    pen.stroke(axes.canvas, arrows.field_arrows(centers, vectors, length), style.colour("field"), _ARROW_WIDTH)


def _draw_area(axes: Axes, outline: Line) -> None:
    corners = axes.on_page(outline.x, outline.y)
    corners = corners[np.isfinite(corners).all(axis=1)]
    if not len(corners):
        return
    # A closed path ignores its last vertex.
    if (corners[0] != corners[-1]).any():
        corners = np.vstack([corners, corners[0]])
    pen.fill(axes.canvas, Path(corners, closed=True), style.tint(outline.colour), axes.frame)


def _draw_flow(axes: Axes, flow: list[tuple[float, int]]) -> None:
    centers = axes.on_page([x for x, _ in flow], np.zeros(len(flow)))
    vectors = np.array([(direction, 0.0) for _, direction in flow])
    pen.fill(axes.canvas, arrows.heads(centers, vectors, _FLOW_HEAD_LENGTH), style.colour("black"))


def _in_frame(axes: Axes, marks: Marks) -> Array:
    """Marks outside the frame are left out instead of clipped, so that one on its edge is drawn whole."""
    points = axes.on_page(marks.x, marks.y)
    is_inside = (axes.low - _EDGE_ALLOWANCE <= points) & (points <= axes.high + _EDGE_ALLOWANCE)
    return points[is_inside.all(axis=1)]


def _draw_equilibria(axes: Axes, groups: list[Marks]) -> None:
    """Markers that would hide each other are drawn small, and side by side."""
    placed = [(marks, point) for marks in groups for point in _in_frame(axes, marks)]
    if not placed:
        return
    points = np.array([point for _, point in placed])
    for (marks, _), point, small in zip(placed, crowding.parted(points), crowding.crowded(points), strict=True):
        look = style.MARKERS[marks.marker]
        if small:
            look = look._replace(size=crowding.SMALL_MARKER, edge=crowding.SMALL_EDGE)
        pen.mark(axes.canvas, point[None], look, style.colour(marks.colour))


def _draw_note(axes: Axes, note: Note) -> None:
    [(x, y)] = axes.on_page([note.x], [note.y]).tolist()
    if not (math.isfinite(x) and math.isfinite(y)):
        return
    text = Text(note.text, style.SMALL_SIZE if note.small else style.TEXT_SIZE)
    if note.flush_right:
        turn = math.radians(note.angle)
        x -= (text.width * abs(math.cos(turn)) + text.height * abs(math.sin(turn))) / 2
    text.draw(axes.canvas, x, y, "center", text.height / 2, note.angle)
