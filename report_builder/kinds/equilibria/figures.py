"""The figure of one equation's rate, with its phase line."""

import math
from itertools import pairwise

from report_builder.core.records import Interval
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.points.figures import equilibrium_marks
from report_builder.mathematics.solutions.findings import Curve
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot
from report_builder.project.models import DescribedModel

# Shares of the window: the narrowest stretch that has room for an arrowhead, and the margin at each side.
ARROW_ROOM = 0.03
MARGIN = 0.02
# Beside a pole the rate is enormous, so one value in this many is left off the top and off the bottom.
CLIPPED_ONE_IN = 12
PANEL_HEIGHT = 170


def rate(task: EquilibriaTask, findings: Findings, index: int | None) -> Plot:
    """The rate against the variable, with the phase line on the horizontal axis."""
    values, rates = findings.graph or ([], [])
    low, high = findings.window or (0, 1)
    shown = [point for point in findings.points if low <= point.value <= high]
    has_break = any(low <= value <= high for value in findings.breaks)
    axis = Line(x=[low, high], y=[0, 0], colour="black", width=0.7)
    panel = Panel(
        x_label=labels.axis(task.described, task.model.variables[0]),
        y_label=_rate_label(task.described),
        x_range=windows.padded((low, high), MARGIN),
        y_range=_clipped_range(rates) if has_break else None,
        lines=[axis, Line(x=values, y=rates, label="rate of change")],
        marks=equilibrium_marks(shown),
        flow=_flow_arrows((values, rates), (low, high), findings.landmarks),
    )
    return Plot(panels=[panel], panel_height=PANEL_HEIGHT)


def _flow_arrows(graph: Curve, window: Interval, cuts: list[float]) -> list[tuple[float, int]]:
    """The position and direction of an arrowhead in each stretch between the `cuts`, where the rate keeps its sign."""
    low, high = window
    inside = [cut for cut in cuts if low < cut < high]
    arrows = []
    for left, right in pairwise(sorted({low, high, *inside})):
        middle = (left + right) / 2
        rate_there = _rate_nearest(graph, middle)
        has_room = right - left > ARROW_ROOM * (high - low)
        if has_room and math.isfinite(rate_there) and rate_there != 0:
            arrows.append((middle, 1 if rate_there > 0 else -1))
    return arrows


def _rate_nearest(graph: Curve, position: float) -> float:
    values, rates = graph
    distances = [abs(value - position) for value in values]
    return rates[distances.index(min(distances))]


def _clipped_range(rates: list[float]) -> Interval:
    finite = sorted(filter(math.isfinite, rates)) or [0.0]
    clipped = len(finite) // CLIPPED_ONE_IN
    return windows.around([0, finite[clipped], finite[-1 - clipped]])


def _rate_label(described: DescribedModel) -> str:
    model = described.model
    variable = model.variables[0]
    derivative = f"$d{model.symbols[variable]}/d{model.symbols[model.time]}$"
    unit = described.variables[variable].unit
    if not (unit and described.time_unit):
        return derivative
    return labels.with_unit(derivative, f"{unit} per {described.time_unit.removesuffix('s')}")


FIGURES = {"rate": rate}
