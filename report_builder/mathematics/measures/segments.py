"""Whether an expression reaches zero on the straight segment between two steps that both lie on one side of it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from report_builder.mathematics.field import Array

# A segment is cut into so many parts, and then the two beside its lowest point are, until only rounding is left.
_PARTS, _ROUNDS = 32, 14
# This share of the value at an end counts as zero.
_TOUCHES = 1e-10
# Values below this share of the state are rounding, and so is their shape.
_NOISE = 1e-14
_SEGMENTS_AT_ONCE = 4096


def dips(read: Callable[..., Array], points: Array, gap: Array) -> NDArray[np.bool_]:
    """For each segment. `points` has a row of times and one for each variable, and `read` gives `gap` from them."""
    before, after = np.abs(gap[:-1]), np.abs(gap[1:])
    side = np.sign(gap[1:])
    # A segment that begins at a zero has to pass to the other side to meet another.
    margin = _TOUCHES * np.where(before == 0, -after, np.minimum(before, after))
    is_clear = np.maximum(before, after) > _NOISE * np.abs(points[1:, 1:]).max(axis=0)
    [candidates] = np.nonzero(is_clear & np.isfinite(before + after) & (side != 0) & (side * gap[:-1] >= 0))
    found = np.zeros(len(side), dtype=bool)
    for at in range(0, len(candidates), _SEGMENTS_AT_ONCE):
        some = candidates[at : at + _SEGMENTS_AT_ONCE]
        found[some] = _sinks(read, points[:, some], points[:, some + 1], side[some], margin[some])
    return found


def _sinks(read: Callable[..., Array], begin: Array, end: Array, side: Array, margin: Array) -> NDArray[np.bool_]:
    found = np.zeros(len(side), dtype=bool)
    pending = np.arange(len(side))
    shares = np.linspace(0, 1, _PARTS + 1)
    for _ in range(_ROUNDS):
        cuts = begin[..., None] + (end - begin)[..., None] * shares
        heights = side[pending, None] * read(*cuts)[0]
        lowest = np.where(np.isnan(heights), np.inf, heights).argmin(axis=1)
        least = np.fmin.reduce(heights, axis=1)
        found[pending] = least <= margin[pending]
        # Between two cuts it is taken to fall by no more than it varies over them all.
        [near] = np.nonzero(~found[pending] & (2 * least <= np.fmax.reduce(heights, axis=1)))
        if not len(near):
            break
        begin = cuts[:, near, np.maximum(lowest[near] - 1, 0)]
        end = cuts[:, near, np.minimum(lowest[near] + 1, _PARTS)]
        pending = pending[near]
    return found
