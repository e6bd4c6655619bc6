"""Arrows as single compound paths, which are several times quicker to draw than `quiver`.

Positions and lengths are in points on the page.
"""

import numpy as np
from matplotlib.path import Path

from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array

# The proportions of an arrow, as shares of its length.
_BARB_LENGTH = 0.3
_BARB_SPREAD = 0.13
_HEAD_SPREAD = 0.36
_HEAD_NOTCH = 0.22

_HEAD_LENGTH = 6.5
# A curve shorter than two heads would be hidden by one.
_SHORTEST_CURVE = 14
_CURVE_PER_HEAD = 60
# Heads sit off the even divisions of a curve, where curves tend to cross or turn.
_FIRST_HEAD = 0.37
_SPARE_INTERVAL = 0.07


def _unit(vectors: Array) -> Array:
    # Scaled down first, so that the length of a huge vector does not overflow.
    scaled = vectors / np.abs(vectors).max(axis=1, keepdims=True, initial=TINY)
    lengths = np.hypot(*scaled.T)
    return scaled / np.maximum(lengths[:, None], TINY)


def _sideways(vectors: Array, share: float) -> Array:
    return vectors[:, ::-1] * (share, -share)


def _repeated(corners: list[Array], codes: list[np.uint8]) -> Path:
    """One shape many times over. Each of `corners` holds that corner of every copy."""
    vertices = np.stack(corners, axis=1).reshape(-1, 2)
    return Path(vertices, np.tile(codes, len(corners[0])))


def field_arrows(centers: Array, vectors: Array, length: float) -> Path:
    """Open arrows, all of one length."""
    along = _unit(vectors) * length
    across = _sideways(along, _BARB_SPREAD)
    tail = centers - along / 2
    tip = centers + along / 2
    barb = tip - _BARB_LENGTH * along
    corners = [tail, tip, barb + across, tip, barb - across]
    return _repeated(corners, [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO])


def heads(centers: Array, vectors: Array, length: float = _HEAD_LENGTH) -> Path:
    """Solid arrowheads without shafts."""
    along = _unit(vectors) * length
    across = _sideways(along, _HEAD_SPREAD)
    tip = centers + along / 2
    back = centers - along / 2
    notch = back + _HEAD_NOTCH * along
    corners = [tip, back + across, notch, back - across, tip]
    return _repeated(corners, [Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY])


def heads_along(points: Array, count: int, low: Array, high: Array) -> Path | None:
    """Arrowheads spread over the part of a curve that lies between the corners `low` and `high`."""
    steps = np.diff(points, axis=0)
    middles = (points[1:] + points[:-1]) / 2
    visible = ((middles >= low) & (middles <= high)).all(axis=1)
    lengths = np.where(visible, np.hypot(*steps.T), 0)
    travelled = np.cumsum(np.nan_to_num(lengths))
    if not len(travelled) or travelled[-1] < _SHORTEST_CURVE:
        return None

    total = travelled[-1]
    count = int(min(count, 1 + total // _CURVE_PER_HEAD))
    distances = total * (np.arange(count) + _FIRST_HEAD) / (count + _SPARE_INTERVAL)
    chosen = np.searchsorted(travelled, distances)
    return heads(middles[chosen], steps[chosen])
