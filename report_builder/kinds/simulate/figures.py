"""The figures of a simulation: its curves against time, and its orbits in the plane and in space."""

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.runs.figures import tamed
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.simulate.curves import curves, models_of, run_label
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.plotting import labels, projection
from report_builder.plotting.plot import Line, Marks, Panel, Plot

_ARROWS = 3
# In points: taller than a plot against time, so that a closed orbit is not squashed.
_HEIGHT = 200
_FEW_TURNS = 6
_WINDING_WIDTH = 0.5


def orbits(task: SimulateTask, result: Findings, index: int | None) -> Plot:
    """The motion of the first two variables."""
    described = task.described
    across, up = task.model.variables[:2]
    runs = result.of_start(index)
    lines = []
    for number, run in enumerate(runs):
        x, y = run.path.values[:2]
        label = _label(task, run)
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
        sketch=sketches.in_plane(models_of(task, runs)),
    )
    return Plot(panels=[panel], panel_height=_HEIGHT)


def _label(task: SimulateTask, run: Run) -> str:
    return run_label(task, run, names_start=len(task.settings.starts) > 1 or not run.parameters)


def space(task: SimulateTask, result: Findings, index: int | None) -> Plot:
    """The motion of three variables."""
    variables = task.model.variables
    if len(variables) != 3:
        raise InputError("An orbit in space needs three variables.", "Use the figure 'orbits' or 'curves'.")
    runs = result.of_start(index)
    names = [labels.axis(task.described, variable) for variable in variables]
    box = projection.Space(tuple(projection.Axis.over(name, _extent(runs, row)) for row, name in enumerate(names)))
    lines = []
    for number, run in enumerate(runs):
        x, y = box.project(run.path.first_lap(run.fate))
        # Dashes and arrowheads would only clutter an orbit that winds over itself.
        winds = any(len(peaks) > _FEW_TURNS for peaks in run.peaks.values()) and run.fate.kind != "periodic"
        style = {"width": _WINDING_WIDTH} if winds else {"width": 1, "dash": number, "arrows": _ARROWS}
        lines.append(Line(x=x, y=y, label=_label(task, run), colour=number).model_copy(update=style))
    x, y = box.project([[run.start[variable] for run in runs] for variable in variables])
    starts = Marks(x=x, y=y, marker="start", label="start", colour="black")
    empty = box.panel()
    panel = empty.model_copy(update={"lines": [*empty.lines, *lines], "marks": [starts]})
    return Plot(panels=[panel], panel_height=projection.HEIGHT, wide=True)


def _extent(runs: list[Run], row: int) -> Interval:
    values = [value for run in runs for value in run.path.values[row] if abs(value) < limits.MAGNITUDE]
    return tamed(runs, [row]) or (min(values, default=0), max(values, default=0))


FIGURES = {"curves": curves, "orbits": orbits, "space": space}
