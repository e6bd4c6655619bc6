from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.runs.figures import shared_axis
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marker, Marks, Panel, Plot

_DATA_MARKERS: tuple[Marker, ...] = ("point", "square", "triangle")


def _observed(times: list[float], values: list[float | None], row: int, label: str) -> Marks:
    pairs = [(time, value) for time, value in zip(times, values, strict=True) if value is not None]
    x, y = [time for time, _ in pairs], [value for _, value in pairs]
    return Marks(x=x, y=y, marker=_DATA_MARKERS[row % 3], label=label, colour=row)


def fit(task: FitTask, result: Findings, index: int | None) -> Plot:
    described, table = task.described, task.prepared
    lines, marks = [], []
    for variable, column in table.columns.items():
        row, name = task.model.variables.index(variable), labels.named(described, variable)
        lines.append(Line(x=result.path.times, y=result.path.values[row], label=f"{name}, model", colour=row, dash=row))
        marks.append(_observed(table.times, column, row, f"{name}, data"))
    return Plot(
        panels=[
            Panel(x_label=labels.words(task.settings.time), y_label=shared_axis(described), lines=lines, marks=marks)
        ]
    )


def residuals(task: FitTask, result: Findings, index: int | None) -> Plot:
    described, times = task.described, task.prepared.times
    marks = [
        _observed(times, column, task.model.variables.index(variable), labels.named(described, variable))
        for variable, column in result.residuals.items()
    ]
    lines = [Line(x=[times[0], times[-1]], y=[0, 0], colour="grey", width=0.6)]
    lines += [Line(x=m.x, y=m.y, colour=m.colour, width=0.5, dash=n) for n, m in enumerate(marks)]
    unit = described.variables[next(iter(result.residuals))].unit
    y_label = "ln(data / model)" if task.settings.loss == "log" else labels.with_unit("residual", unit)
    panel = Panel(x_label=labels.words(task.settings.time), y_label=y_label, lines=lines, marks=marks)
    return Plot(panels=[panel], panel_height=150)


FIGURES = {"fit": fit, "residuals": residuals}
