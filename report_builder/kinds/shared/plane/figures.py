"""The figure of a phase plane."""

from collections.abc import Sequence
from typing import NamedTuple

from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.names import nullcline_letters
from report_builder.kinds.shared.plane.settings import PlaneTask
from report_builder.kinds.shared.points.figures import ORBIT_COLOURS, equilibrium_marks
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.solutions.plane_findings import LimitCycle, RestingCurve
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
WIDE_PANEL_HEIGHT = 225
# A plot is wide if its ranges are in one unit, and their ratio lies between these. Beyond them the scales just differ.
WIDE_RATIOS = (1.8, 8)
# So is one that has more equilibria than this side by side.
MOST_ABREAST = 4

# In points. The orbits are the subject, so the nullclines give way to them.
NULLCLINE_WIDTH = 1.2
NULLCLINE_WIDTH_AMONG_ORBITS = 0.9
ORBIT_WIDTH = 1.4
CYCLE_WIDTH = 2.2
RESTING_WIDTH = 2.6
# Solid attracts and broken repels, as a filled marker does and an open one.
RESTING_DASHES = {"attracting": 0, "repelling": 4, "undetermined": 2}
REPELLING_DASH = 4


def phase_plane(task: PlaneTask, plane: Plane, background: Sequence[Line] = ()) -> Plot:
    """The field, the nullclines, the equilibria and the orbits, drawn over any `background` curves."""
    described = task.described
    across, up = task.model.variables
    orbits = [_orbit_line(described, run, number) for number, run in enumerate(plane.orbits)]
    marks = equilibrium_marks(plane.shown)
    if plane.orbits:
        marks.append(_start_marks(task.model, plane.orbits))
    has_orbits = bool(orbits or background)
    nullclines = _nullcline_lines(task.model, plane, NULLCLINE_WIDTH_AMONG_ORBITS if has_orbits else NULLCLINE_WIDTH)
    cycles = [_cycle_line(cycle) for cycle in plane.drawn_cycles]
    wide = _is_wide(task, plane)
    panel = Panel(
        x_label=labels.axis(described, across),
        y_label=labels.axis(described, up),
        x_range=windows.padded(plane.window[0]),
        y_range=windows.padded(plane.window[1]),
        lines=[*background, *nullclines, *map(_resting_line, plane.resting), *orbits, *cycles],
        marks=marks,
        field=plane.directions,
        square=not wide,
        sketch=sketches.in_plane(task.model),
    )
    return Plot(panels=[panel], panel_height=WIDE_PANEL_HEIGHT if wide else PANEL_HEIGHT, wide=wide)


def _is_wide(task: PlaneTask, plane: Plane) -> bool:
    width, height = (high - low for low, high in plane.window)
    units = {variable.unit for variable in task.described.variables.values()}
    asked_wide = (
        len(task.settings.window) == 2 and len(units) == 1 and WIDE_RATIOS[0] <= width / height <= WIDE_RATIOS[1]
    )
    columns, rows = ({point.values[index] for point in plane.shown} for index in range(2))
    return asked_wide or len(columns) > max(MOST_ABREAST, 2 * len(rows))


def _resting_line(curve: RestingCurve) -> Line:
    label = "equilibria" if curve.nearby == "undetermined" else f"{curve.nearby} equilibria"
    return Line(
        x=curve.x, y=curve.y, label=label, colour="green", dash=RESTING_DASHES[curve.nearby], width=RESTING_WIDTH
    )


def _cycle_line(cycle: LimitCycle) -> Line:
    label = f"{cycle.stability} limit cycle"
    dash = 0 if cycle.stable else REPELLING_DASH
    return Line(x=cycle.x, y=cycle.y, label=label, colour="green", dash=dash, width=CYCLE_WIDTH, arrows=3)


def _nullcline_lines(model: Model, plane: Plane, width: float) -> list[Line]:
    lines = []
    for index, (curves, style) in enumerate(zip(plane.nullclines, NULLCLINE_STYLES, strict=True)):
        label = _nullcline_label(model, index)
        for x, y in curves:
            lines.append(Line(x=x, y=y, label=label, colour=style.colour, dash=style.dash, width=width))
    return lines


def _nullcline_label(model: Model, index: int) -> str:
    letters = nullcline_letters(model)
    name = f"{letters[index]}-nullclines" if letters else "nullclines"
    return f"{name} (${model.symbols[model.variables[index]]}' = 0$)"


def _orbit_line(described: DescribedModel, run: Run, number: int) -> Line:
    x, y = run.path.first_lap(run.fate)
    label = f"orbit {labels.start(described, run.start)}"
    style = number % len(ORBIT_COLOURS)
    return Line(
        x=x, y=y, label=label, colour=ORBIT_COLOURS[style], dash=ORBIT_DASHES[style], width=ORBIT_WIDTH, arrows=3
    )


def _start_marks(model: Model, runs: list[Run]) -> Marks:
    across, up = model.variables
    x = [run.start[across] for run in runs]
    y = [run.start[up] for run in runs]
    return Marks(x=x, y=y, marker="start", label="start", colour="black")
