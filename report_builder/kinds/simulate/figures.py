"""The figures of a simulation: its curves against time, and its orbits in the plane."""

from report_builder.kinds.shared.runs.figures import chosen_runs, components, tamed
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marks, Panel, Plot

_ARROWS = 3
# In points: taller than a plot against time, so that a closed orbit is not squashed.
_HEIGHT = 200


def orbits(task: SimulateTask, result: Findings, index: int | None) -> Plot:
    """The motion of the first two variables."""
    described = task.described
    across, up = task.model.variables[:2]
    runs = chosen_runs(result, index)
    lines = []
    for number, run in enumerate(runs):
        x, y = run.path.values[:2]
        label = labels.start(described, run.start)
        lines.append(Line(x=x, y=y, label=label, colour=number, dash=number, arrows=_ARROWS, width=1))
    starts = Marks(
        x=[run.start[across] for run in runs],
        y=[run.start[up] for run in runs],
        marker="start",
        label="start",
        colour="black",
    )
    panel = Panel(
        x_label=labels.axis(described, across),
        y_label=labels.axis(described, up),
        lines=lines,
        marks=[starts],
        x_range=tamed(runs, [0]),
        y_range=tamed(runs, [1]),
    )
    return Plot(panels=[panel], panel_height=_HEIGHT)


FIGURES = {"curves": components, "orbits": orbits}
