import math
from itertools import pairwise

from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.points.figures import equilibrium_marks
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot


def rate(task: EquilibriaTask, result: Findings, index: int | None) -> Plot:
    """The rate against the variable, with the phase line on the horizontal axis."""
    described, model, variable = task.described, task.model, task.model.variables[0]
    (x, y), (low, high) = result.graph or ([], []), result.window or (0, 1)
    shown = [point for point in result.points if low <= point.value <= high]
    cuts = sorted({low, high, *(point.value for point in shown), *(b for b in result.breaks if low < b < high)})
    flow = []
    for left, right in pairwise(cuts):
        middle = min(range(len(x)), key=lambda i: abs(x[i] - (left + right) / 2))
        if right - left > 0.03 * (high - low) and math.isfinite(y[middle]) and y[middle]:
            flow.append(((left + right) / 2, 1 if y[middle] > 0 else -1))
    finite = sorted(value for value in y if math.isfinite(value)) or [0.0]
    y_range = None
    if result.breaks:
        y_range = windows.around([0, finite[len(finite) // 12], finite[-1 - len(finite) // 12]])
    unit = described.variables[variable].unit
    y_label = f"$d{model.symbols[variable]}/d{model.symbols[model.time]}$"
    panel = Panel(
        x_label=labels.axis(described, variable),
        y_label=labels.with_unit(
            y_label, f"{unit} per {described.time_unit.removesuffix('s')}" if unit and described.time_unit else ""
        ),
        x_range=windows.padded((low, high), 0.02),
        y_range=y_range,
        lines=[Line(x=[low, high], y=[0, 0], colour="black", width=0.7), Line(x=x, y=y, label="rate of change")],
        marks=equilibrium_marks(shown),
        flow=flow,
    )
    return Plot(panels=[panel], panel_height=170)


FIGURES = {"rate": rate}
