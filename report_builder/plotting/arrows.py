"""Arrows as single compound paths, which are several times quicker to draw than `quiver`."""

import numpy as np
from matplotlib.path import Path

from report_builder.mathematics.field import Array


def _unit(vectors: Array) -> Array:
    vectors = vectors / np.abs(vectors).max(axis=1, keepdims=True, initial=1e-300)
    return vectors / np.maximum(np.hypot(*vectors.T)[:, None], 1e-300)


def _strokes(shapes: list[Array], codes: list[np.uint8]) -> Path:
    return Path(np.stack(shapes, axis=1).reshape(-1, 2), np.tile(codes, len(shapes[0])))


def field_arrows(centers: Array, vectors: Array, length: float) -> Path:
    """Arrows of one length. All arguments are in points on the page."""
    along = _unit(vectors) * length
    across, tip = along[:, ::-1] * (0.13, -0.13), centers + along / 2
    barb = tip - 0.3 * along
    shapes = [centers - along / 2, tip, barb + across, tip, barb - across]
    return _strokes(shapes, [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO])


def heads(centers: Array, vectors: Array, length: float = 6.5) -> Path:
    along = _unit(vectors) * length
    across, tip, back = along[:, ::-1] * (0.36, -0.36), centers + along / 2, centers - along / 2
    shapes = [tip, back + across, back + 0.22 * along, back - across, tip]
    return _strokes(shapes, [Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY])


def heads_along(points: Array, count: int, low: Array, high: Array) -> Path | None:
    """Arrowheads spread over the part of a curve that lies between the corners `low` and `high`."""
    steps, middles = np.diff(points, axis=0), (points[1:] + points[:-1]) / 2
    lengths = np.where(((middles >= low) & (middles <= high)).all(axis=1), np.hypot(*steps.T), 0)
    travelled = np.cumsum(np.nan_to_num(lengths))
    if not len(travelled) or travelled[-1] < 14:
        return None
    count = int(min(count, 1 + travelled[-1] // 60))
    chosen = np.searchsorted(travelled, travelled[-1] * (np.arange(count) + 0.37) / (count + 0.07))
    return heads(middles[chosen], steps[chosen])
