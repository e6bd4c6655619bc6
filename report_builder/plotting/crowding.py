"""Keeping the markers of close equilibria apart. Positions and sizes are in points on the page."""

from itertools import combinations

import numpy as np

from report_builder.mathematics.field import Array

# Markers nearer than this would touch, and are drawn small.
CROWDED = 8.0
SMALL_MARKER = 3.8
SMALL_EDGE = 0.8
# The least distance between small markers. Two that coincide each move by half of it, and so still touch their place.
_LEAST_GAP = 4.8
# Parting one pair may crowd another; a few rounds settle any cluster that can be read at all.
_ROUNDS = 8
# More markers than this form a pattern, which moving them would spoil.
_MOST_MOVED = 40
# No side of a phase plane is shorter.
_LEAST_SIDE = 160


def crowded(points: Array) -> list[bool]:
    """Which of the points, one to a row, have a neighbour too near."""
    distances = np.linalg.norm(points[:, None] - points[None, :], axis=2)
    np.fill_diagonal(distances, np.inf)
    return [bool(row.min() < CROWDED) for row in distances]


def may_be_parted(shares: Array) -> bool:
    """Whether `parted` could move any of the points, given as shares of the sides of a phase plane."""
    points = shares * _LEAST_SIDE
    return not np.array_equal(parted(points), points)


def parted(points: Array) -> Array:
    """The points, with each pair that would overlap moved apart along the line that joins them."""
    moved = points.copy()
    if len(points) > _MOST_MOVED:
        return moved
    for _ in range(_ROUNDS):
        for first, second in combinations(moved, 2):
            gap = second - first
            distance = np.hypot(*gap)
            if 0 < distance < _LEAST_GAP:
                push = gap / distance * (_LEAST_GAP - distance) / 2
                first -= push
                second += push
    return moved
