"""Direction fields and phase planes."""

from typing import Any

from report_builder.kinds.shared.points.figures import ORBIT_COLOURS, equilibrium_marks
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Marks, Panel, Plot
from report_builder.project.tasks import Task


def phase_plane(task: Task[Any, Any], result: Any, index: int | None) -> Plot:
    described, (x, y) = task.described, task.model.variables
    lines = [
        Line(
            x=cx,
            y=cy,
            label=f"{kind}-nullclines (${task.model.symbols[variable]}' = 0$)",
            colour=colour,
            dash=dash,
            width=1.2,
        )
        for variable, curves, kind, colour, dash in zip(
            (x, y), result.nullclines, "vh", ("red", "blue"), (1, 3), strict=True
        )
        for cx, cy in curves
    ]
    background = [
        Line(x=cx, y=cy, label=label, colour=colour, width=0.8, arrows=1)
        for name, label, colour in (("typical", "orbits", "grey"), ("separatrices", "separatrices", "teal"))
        for cx, cy in getattr(result, name, [])
    ]
    runs = getattr(result, "runs", [])
    for n, run in enumerate(runs):
        across, up = run.path.first_lap(run.fate)
        label = f"orbit {labels.start(described, run.start)}"
        lines.append(
            Line(x=across, y=up, label=label, colour=ORBIT_COLOURS[n % 5], dash=(0, 5, 4, 2, 6)[n % 5], arrows=3)
        )
    marks = equilibrium_marks(result.shown)
    if runs:
        starts = [run.start for run in runs]
        marks.append(
            Marks(x=[s[x] for s in starts], y=[s[y] for s in starts], marker="start", label="start", colour="black")
        )
    panel = Panel(
        x_label=labels.axis(described, x),
        y_label=labels.axis(described, y),
        x_range=windows.padded(result.window[0]),
        y_range=windows.padded(result.window[1]),
        lines=background + lines,
        marks=marks,
        field=result.directions,
        square=True,
    )
    return Plot(panels=[panel], panel_height=250)
