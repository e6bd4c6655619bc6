"""Zeros on the straight segments between steps, sought by a scan and then by thirds."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from report_builder.mathematics.field import Array

# These two are part of the rule: what counts as a zero beside the ends, and as rounding beside the state.
_ZERO, _ROUNDING = 1e-10, 1e-14
_SCANNED = 48
_NARROWINGS = 90


def segments_with_a_zero(read: Callable[..., Array], points: Array, values: list[float]) -> set[int]:
    """The numbers of those whose ends do not show it. `values` are what `read` gives at the columns of `points`."""
    left, right = np.array(values[:-1]), np.array(values[1:])
    strides, signs = np.diff(points), np.sign(right)

    def height(share: Array | float, chosen: slice | NDArray[np.intp]) -> Array:
        there = signs[chosen] * read(*(points[:, :-1][:, chosen] + share * strides[:, chosen]))[0]
        return np.where(np.isnan(there), np.inf, there)

    least, greatest, best = np.abs(left), np.abs(left), np.zeros(len(left))
    for share in np.linspace(0, 1, _SCANNED + 1)[1:]:
        there = height(share, slice(None))
        best = np.where(there < least, share, best)
        least, greatest = np.minimum(least, there), np.maximum(greatest, there)
    stands_out = np.maximum(abs(left), abs(right)) > _ROUNDING * abs(points[1:, 1:]).max(axis=0)
    [near] = np.nonzero(stands_out & (right != 0) & (least <= greatest - least))
    least = least[near]
    low, high = np.clip([best[near] - 1 / _SCANNED, best[near] + 1 / _SCANNED], 0, 1)
    for _ in range(_NARROWINGS if len(near) else 0):
        early, late = (2 * low + high) / 3, (low + 2 * high) / 3
        first, second = height(early, near), height(late, near)
        low, high = np.where(first <= second, low, early), np.where(first <= second, late, high)
        least = np.minimum(least, np.minimum(first, second))
    allowed = _ZERO * np.where(left == 0, -abs(right), np.minimum(abs(left), abs(right)))
    return set(near[least <= allowed[near]].tolist())
