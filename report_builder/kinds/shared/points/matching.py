import math

from report_builder.mathematics.derivations.findings import Factoring
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model


def symbolic_values(model: Model, factoring: Factoring | None) -> list[list[float]]:
    """The coordinates of each equilibrium in symbols at the model's values; NaN if it does not exist there."""
    return [[evaluate(x, model.values) for x in point.coordinates] for point in (factoring.points if factoring else [])]


def matching(values: list[float], points: list[Equilibrium]) -> int | None:
    def distance(index: int) -> float:
        return math.dist(values, points[index].values)

    nearest = min(range(len(points)), key=distance, default=None)
    size = max([abs(x) for point in points for x in point.values], default=0)
    return nearest if nearest is not None and distance(nearest) <= 1e-7 * size + 1e-14 else None
