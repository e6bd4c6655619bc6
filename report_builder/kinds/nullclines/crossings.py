"""Whether two drawn curves meet."""

from itertools import pairwise, product

from report_builder.mathematics.solutions.findings import Curve

Point = tuple[float, float]
Segment = tuple[Point, Point]


def cross(first: Curve, second: Curve) -> bool:
    pairs = product(_segments_beside(first, second), _segments_beside(second, first))
    return any(_straddles(one, other) and _straddles(other, one) for one, other in pairs)


def _segments_beside(curve: Curve, other: Curve) -> list[Segment]:
    """The segments of `curve` that reach into the smallest box around `other`."""
    segments = list(pairwise(zip(*curve, strict=True)))
    for axis, values in enumerate(other):
        low, high = min(values), max(values)
        segments = [(a, b) for a, b in segments if min(a[axis], b[axis]) <= high and max(a[axis], b[axis]) >= low]
    return segments


def _straddles(segment: Segment, line: Segment) -> bool:
    """Whether the ends of `segment` are on different sides of `line`, or just one is on it."""
    first, second = (_side(point, line) for point in segment)
    return first != second and first * second <= 0


def _side(point: Point, line: Segment) -> float:
    (x0, y0), (x1, y1) = line
    return (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)
