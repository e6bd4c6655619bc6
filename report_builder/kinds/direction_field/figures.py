from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import DirectionFieldTask
from report_builder.kinds.shared.points.figures import ORBIT_COLOURS
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot


def slopes(task: DirectionFieldTask, result: Findings, index: int | None) -> Plot:
    described, span, window = task.described, task.settings.span, windows.padded(result.window, 0.02)
    lines = [
        Line(
            x=list(span),
            y=[point.value] * 2,
            label=f"{point.verdict} equilibrium",
            colour="green",
            dash={"stable": 0, "unstable": 1}.get(point.stability, 2),
            width=0.8,
        )
        for point in result.points
        if window[0] <= point.value <= window[1]
    ]
    colours = ("blue", "red", *ORBIT_COLOURS[1:], "black")
    curves = [
        Line(
            x=r.path.times,
            y=r.path.values[0],
            label=labels.start(described, r.start),
            colour=colours[n % 7],
            dash=n,
            width=1.6,
        )
        for n, r in enumerate(result.runs)
    ]
    panel = Panel(
        x_label=labels.axis(described, task.model.time),
        y_label=labels.axis(described, task.model.variables[0]),
        x_range=span,
        y_range=window,
        lines=lines + curves,
        field=result.directions,
    )
    return Plot(panels=[panel], panel_height=215)


FIGURES = {"field": slopes}
