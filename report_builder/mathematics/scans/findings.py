"""The shapes that a scan can find, and how precisely its samples place them."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

# NaN where there is no value.
Curve = Callable[[float], float]

# The error of a measure, as a share of its size. The solver's tolerance is some ten times smaller.
NOISE = 1e-11
# Values that differ by less than this share of their size count as equal.
TIED = 1e-9
# No more digits are printed than the second integrator confirms.
MOST_DIGITS = 6
# The change across a cell may hide a jump if it is this many times that of the cells beside it.
_ABRUPT = 3
# A jump keeps this share of the change across its cell, within this share of the cell's width.
LASTING_CHANGE = 0.2
NARROW = 1e-3
# So many peaks, and so many abrupt cells, are looked into.
MOST_SEARCHES = 8

# Where a function is higher than nearby:
# - smooth: at a rounded peak, placed by five evenly spaced values.
# - sharp: at a corner or a very flat peak, placed between two lower values.
# - end: at an end of the range.
# - level: along a stretch on which it does not change.
# - jump, edge: as it nears a jump, or values for which it has no result.
# - unbounded: it grows ever faster towards one place.
# - sampled: at one of the samples, with no search between them.
Shape = Literal["smooth", "sharp", "end", "level", "jump", "edge", "unbounded", "sampled"]


class Turn(NamedTuple):
    """`beside` are the places whose values bear the shape out."""

    shape: Shape
    at: float
    beside: tuple[float, ...] = ()


class Vertex(NamedTuple):
    at: float
    error: float
    # By what share the curvature over the outer samples differs from that over the inner.
    unevenness: float


def are_tied(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=TIED)


def digits_within(value: float, error: float) -> int:
    """How many significant digits of `value` hold, if it may be out by `error`."""
    if not value or not error:
        return MOST_DIGITS
    digits = math.floor(math.log10(abs(value))) - math.ceil(math.log10(2 * error)) + 1
    return max(1, min(digits, MOST_DIGITS))


def vertex(places: Sequence[float], heights: Sequence[float]) -> Vertex:
    """Where the slope vanishes, near the middle of five evenly spaced samples.

    Comparing heights places a peak only to the square root of their error. Differences place it to the error itself.
    """
    far_left, left, middle, right, far_right = heights
    step = places[3] - places[2]
    inner_bend = left - 2 * middle + right
    outer_bend = (far_left - 2 * middle + far_right) / 4
    bend = (4 * inner_bend - outer_bend) / 3
    if not (inner_bend and bend):
        return Vertex(places[2], math.inf, math.inf)
    inner_slope = (right - left) / 2
    twist = (far_right - far_left) / 2 - (right - left)
    shift = -(inner_slope - twist / 6) / bend
    shift -= twist * shift**2 / (2 * bend)
    unevenness = abs(outer_bend / inner_bend - 1)
    truncation = (abs(twist / bend) + abs(shift)) * unevenness
    return Vertex(places[2] + shift * step, step * (truncation + NOISE * abs(middle / bend)), unevenness)


def crests(heights: Sequence[float]) -> list[tuple[int, int]]:
    """The first and last position of each run of equal samples that no neighbour exceeds, highest first."""
    labels = [0]
    for position in range(1, len(heights)):
        labels.append(labels[-1] if are_tied(heights[position], heights[labels[-1]]) else position)
    runs = [list(run) for _, run in groupby(range(len(heights)), key=labels.__getitem__)]
    padded = [math.nan, *heights, math.nan]
    found = [
        (run[0], run[-1])
        for run in runs
        if math.isfinite(heights[run[0]])
        and not (padded[run[0]] > heights[run[0]] or padded[run[-1] + 2] > heights[run[-1]])
    ]
    return sorted(found, key=lambda run: -heights[run[0]])


def abrupt_cells(heights: Sequence[float]) -> list[int]:
    """The samples after which the function changes far more than beside them, or sharply against its trend."""
    changes = [heights[cell + 1] - heights[cell] for cell in range(len(heights) - 1)]
    found = []
    for cell, change in enumerate(changes):
        beside = [changes[other] for other in (cell - 1, cell + 1) if 0 <= other < len(changes)]
        beside = list(filter(math.isfinite, beside))
        if not (beside and math.isfinite(change)) or are_tied(heights[cell], heights[cell + 1]):
            continue
        is_reversal = len(beside) == 2 and all(other * change < 0 for other in beside)
        if is_reversal or abs(change) > _ABRUPT * max(map(abs, beside)):
            found.append(cell)
    return sorted(sorted(found, key=lambda cell: -abs(changes[cell]))[:MOST_SEARCHES])
