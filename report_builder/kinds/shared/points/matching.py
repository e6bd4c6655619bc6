"""Pairing the equilibria derived in symbols with those found in numbers."""

import math

from report_builder.mathematics.stability.findings import Equilibrium

# A share of the largest coordinate. Near a double root a formula evaluated in doubles keeps only half its digits.
SAME_POINT = 1e-7
# What rounding may leave of a coordinate that is zero, where no other point gives a scale.
ROUNDED_ZERO = 1e-14


def matching(values: list[float], points: list[Equilibrium]) -> int | None:
    """The index of the point that lies at `values`, if one does."""
    if not points:
        return None
    distances = [math.dist(values, point.values) for point in points]
    nearest = min(distances)
    size = max(max(map(abs, point.values)) for point in points)
    if nearest <= SAME_POINT * size + ROUNDED_ZERO:
        return distances.index(nearest)
    return None
