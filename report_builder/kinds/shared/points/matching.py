"""Pairing the equilibria derived in symbols with those found in numbers."""

import math

from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# A share of the largest coordinate. Near a double root a formula evaluated in doubles keeps only half its digits.
SAME_POINT = 1e-7
# What rounding may leave of a coordinate that is zero, where no other point gives a scale.
ROUNDED_ZERO = 1e-14


def symbolic_values(model: Model, factoring: Factoring | None) -> list[list[float]]:
    """The coordinates of each equilibrium in symbols at the model's values; NaN if it does not exist there."""
    if factoring is None:
        return []
    states = []
    for point in factoring.points:
        states.append([evaluate(coordinate, model.values) for coordinate in point.coordinates])
    return states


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
