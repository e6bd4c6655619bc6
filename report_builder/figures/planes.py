"""Direction fields and phase planes."""

from typing import Any

from ..dynamics.findings import Equilibrium
from ..tasks import windows
from ..tasks.base import Task
from ..tasks.direction_field import Slopes
from . import labels
from .plot import Line, Marks, Panel, Plot

_ORBIT_COLOURS = ("black", "purple", "orange", "brown", "teal")
STABILITY_LABELS = {
    "stable": "stable",
    "neutral": "neutrally stable",
    "semi-stable": "semi-stable",
    "unstable": "unstable",
    "undetermined": "undetermined",
}


def equilibrium_marks(points: list[Equilibrium]) -> list[Marks]:
    """In the plane or, for one variable, on the horizontal axis."""
    groups = (
        (stability, label, [p for p in points if p.stability == stability])
        for stability, label in STABILITY_LABELS.items()
    )
    return [
        Marks.model_validate(
            {
                "x": [p.value for p in group],
                "y": [(*p.values, 0)[1] for p in group],
                "marker": stability,
                "label": label,
            }
        )
        for stability, label, group in groups
        if group
    ]


def slopes(task: Task[Any], result: Slopes, index: int | None) -> Plot:
    subject, span, window = task.subject, task.settings.span, windows.padded(result.window, 0.02)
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
    colours = ("blue", "red", *_ORBIT_COLOURS[1:], "black")
    curves = [
        Line(
            x=r.path.times,
            y=r.path.values[0],
            label=labels.start(subject, r.start),
            colour=colours[n % 7],
            dash=n,
            width=1.6,
        )
        for n, r in enumerate(result.runs)
    ]
    panel = Panel(
        x_label=labels.axis(subject, task.model.time),
        y_label=labels.axis(subject, task.model.variables[0]),
        x_range=span,
        y_range=window,
        lines=lines + curves,
        field=result.directions,
    )
    return Plot(panels=[panel], panel_height=215)


def phase_plane(task: Task[Any], result: Any, index: int | None) -> Plot:
    subject, (x, y) = task.subject, task.model.variables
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
        label = f"orbit {labels.start(subject, run.start)}"
        lines.append(
            Line(x=across, y=up, label=label, colour=_ORBIT_COLOURS[n % 5], dash=(0, 5, 4, 2, 6)[n % 5], arrows=3)
        )
    marks = equilibrium_marks(result.shown)
    if runs:
        starts = [run.start for run in runs]
        marks.append(
            Marks(x=[s[x] for s in starts], y=[s[y] for s in starts], marker="start", label="start", colour="black")
        )
    panel = Panel(
        x_label=labels.axis(subject, x),
        y_label=labels.axis(subject, y),
        x_range=windows.padded(result.window[0]),
        y_range=windows.padded(result.window[1]),
        lines=background + lines,
        marks=marks,
        field=result.directions,
        square=True,
    )
    return Plot(panels=[panel], panel_height=250)
