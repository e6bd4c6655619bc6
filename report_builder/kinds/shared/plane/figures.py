"""The figure of a phase plane."""

from collections.abc import Sequence
from typing import NamedTuple

from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.names import nullcline_letters
from report_builder.kinds.shared.plane.settings import PlaneTask
from report_builder.kinds.shared.points.figures import ORBIT_COLOURS, equilibrium_marks
from report_builder.kinds.shared.runs.findings import Run
from report_builder.model.system import Model
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Marks, Panel, Plot
from report_builder.project.models import DescribedModel


class NullclineStyle(NamedTuple):
    colour: str
    dash: int


NULLCLINE_STYLES = (NullclineStyle("red", dash=1), NullclineStyle("blue", dash=3))
# One for each of ORBIT_COLOURS. None is a nullcline's, so that a print in grey tells them apart.
ORBIT_DASHES = (0, 5, 4, 2, 6)
PANEL_HEIGHT = 250


def phase_plane(task: PlaneTask, plane: Plane, background: Sequence[Line] = ()) -> Plot:
    """The field, the nullclines, the equilibria and the orbits, drawn over any `background` curves."""
    described = task.described
    across, up = task.model.variables
    orbits = [_orbit_line(described, run, number) for number, run in enumerate(plane.orbits)]
    marks = equilibrium_marks(plane.shown)
    if plane.orbits:
        marks.append(_start_marks(task.model, plane.orbits))
    panel = Panel(
        x_label=labels.axis(described, across),
        y_label=labels.axis(described, up),
        x_range=windows.padded(plane.window[0]),
        y_range=windows.padded(plane.window[1]),
        lines=[*background, *_nullcline_lines(task.model, plane), *orbits],
        marks=marks,
        field=plane.directions,
        square=True,
    )
    return Plot(panels=[panel], panel_height=PANEL_HEIGHT)


def _nullcline_lines(model: Model, plane: Plane) -> list[Line]:
    lines = []
    for index, (curves, style) in enumerate(zip(plane.nullclines, NULLCLINE_STYLES, strict=True)):
        label = _nullcline_label(model, index)
        for x, y in curves:
            lines.append(Line(x=x, y=y, label=label, colour=style.colour, dash=style.dash, width=1.2))
    return lines


def _nullcline_label(model: Model, index: int) -> str:
    letters = nullcline_letters(model)
    name = f"{letters[index]}-nullclines" if letters else "nullclines"
    return f"{name} (${model.symbols[model.variables[index]]}' = 0$)"


def _orbit_line(described: DescribedModel, run: Run, number: int) -> Line:
    x, y = run.path.first_lap(run.fate)
    label = f"orbit {labels.start(described, run.start)}"
    style = number % len(ORBIT_COLOURS)
    return Line(x=x, y=y, label=label, colour=ORBIT_COLOURS[style], dash=ORBIT_DASHES[style], arrows=3)


def _start_marks(model: Model, runs: list[Run]) -> Marks:
    across, up = model.variables
    x = [run.start[across] for run in runs]
    y = [run.start[up] for run in runs]
    return Marks(x=x, y=y, marker="start", label="start", colour="black")
