"""An expression along the path of a solution, as a curve to draw."""

import math
from itertools import pairwise

from report_builder.core.records import Interval
from report_builder.kinds.shared.runs.figures import tamed
from report_builder.kinds.shared.runs.path import Path
from report_builder.kinds.shared.runs.run import Run
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import divisors
from report_builder.model.system import Model
from report_builder.plotting import windows
from report_builder.plotting.plot import Line

# A path resolves the state. An expression that holds the time gets at least so many points.
_EVEN_POINTS = 1500
# Values within this share of the span from a pole do not set the range of an axis.
_CLEAR_OF_A_POLE = 0.02


def curve_of(model: Model, node: Node, path: Path) -> Line:
    """It is broken where the expression has no value, and at its poles."""
    if node.op == "name" and node.text in model.variables:
        return Line(x=path.times, y=path.values[model.variables.index(node.text)])
    points = list(zip(path.times, *path.values, strict=True))
    if model.time in node.expanded().names():
        points = _filled_in(points)
    heights = _values(model, node, points)
    for divisor in divisors(node, model):
        for position, (before, after) in enumerate(pairwise(_values(model, divisor, points))):
            if before * after < 0:
                heights[position] = math.nan
    return Line(x=[point[0] for point in points], y=heights)


def _filled_in(points: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    longest = (points[-1][0] - points[0][0]) / _EVEN_POINTS or math.inf
    filled = points[:1]
    for before, after in pairwise(points):
        count = math.ceil((after[0] - before[0]) / longest)
        for share in (step / count for step in range(1, count)):
            filled.append(tuple(low + share * (high - low) for low, high in zip(before, after, strict=True)))
        filled.append(after)
    return filled


def _values(model: Model, node: Node, points: list[tuple[float, ...]]) -> list[float]:
    function = compiled((node,), (model.time, *model.variables, *model.values))

    def value_at(point: tuple[float, ...]) -> float:
        try:
            value = float(function(*point, *model.values.values())[0])
        except (ArithmeticError, ValueError):
            return math.nan
        return value if math.isfinite(value) else math.nan

    return list(map(value_at, points))


def window_of(curves: list[tuple[Run, Line]]) -> Interval | None:
    """A range that neither a pole nor a wild run sets, or None if the curves can be shown whole."""
    if any(math.isnan(height) for _, line in curves for height in line.y):
        return windows.around(height for _, line in curves for height in _clear_of_breaks(line))
    return tamed([run.model_copy(update={"path": Path(times=line.x, values=[line.y])}) for run, line in curves], [0])


def _clear_of_breaks(line: Line) -> list[float]:
    pairs = zip(line.x[1:], pairwise(line.y), strict=True)
    breaks = [time for time, (before, after) in pairs if math.isnan(before) != math.isnan(after)]
    gap = _CLEAR_OF_A_POLE * (line.x[-1] - line.x[0])
    points = zip(line.x, line.y, strict=True)
    return [y for x, y in points if not math.isnan(y) and all(abs(x - time) > gap for time in breaks)]
