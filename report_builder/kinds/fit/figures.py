"""Figures of a fit: the data with the model, and the residuals."""

from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.settings import Column, FitTask
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.runs.figures import shared_axis
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marker, Marks, Panel, Plot

_DATA_MARKERS: tuple[Marker, ...] = ("point", "square", "triangle")
# In points. The lines among the residuals only guide the eye.
_ZERO_WIDTH = 0.6
_JOIN_WIDTH = 0.5
_RESIDUALS_HEIGHT = 150


def _observed(times: list[float], column: Column, row: int, label: str) -> Marks:
    x = [time for time, value in zip(times, column, strict=True) if value is not None]
    y = [value for value in column if value is not None]
    return Marks(x=x, y=y, marker=_DATA_MARKERS[row % len(_DATA_MARKERS)], label=label, colour=row)


def fit(task: FitTask, result: Findings, index: int | None) -> Plot:
    table = task.prepared
    path = result.path
    lines = []
    marks = []
    for variable, column in table.columns.items():
        row = task.model.variables.index(variable)
        name = labels.named(task.described, variable)
        lines.append(Line(x=path.times, y=path.values[row], label=f"{name}, model", colour=row, dash=row))
        marks.append(_observed(table.times, column, row, f"{name}, data"))
    x_label = _time_label(task)
    y_label = shared_axis(task.described, [task.model.variables.index(variable) for variable in table.columns])
    sketch = sketches.against_time(task.model.with_values(result.parameters))
    return Plot(panels=[Panel(x_label=x_label, y_label=y_label, lines=lines, marks=marks, sketch=sketch)])


def residuals(task: FitTask, result: Findings, index: int | None) -> Plot:
    times = task.prepared.times
    lines = [Line(x=[times[0], times[-1]], y=[0, 0], colour="grey", width=_ZERO_WIDTH)]
    marks = []
    for position, (variable, column) in enumerate(result.residuals.items()):
        row = task.model.variables.index(variable)
        points = _observed(times, column, row, labels.named(task.described, variable))
        marks.append(points)
        lines.append(Line(x=points.x, y=points.y, colour=row, width=_JOIN_WIDTH, dash=position))
    panel = Panel(x_label=_time_label(task), y_label=_residual_label(task), lines=lines, marks=marks)
    return Plot(panels=[panel], panel_height=_RESIDUALS_HEIGHT)


def _time_label(task: FitTask) -> str:
    table = task.prepared
    if table.counting:
        return f"{labels.symbol(task.described, task.model.time)} ({table.counting.label})"
    return labels.words(table.time_label)


def _residual_label(task: FitTask) -> str:
    if task.settings.loss == "log":
        return "ln(data / model)"
    first_observed = next(iter(task.prepared.columns))
    return labels.with_unit("residual", task.described.variables[first_observed].unit)


FIGURES = {"fit": fit, "residuals": residuals}
