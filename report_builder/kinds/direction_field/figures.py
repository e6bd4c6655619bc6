"""The figure of a direction field."""

from report_builder.core.records import Interval
from report_builder.kinds.direction_field.findings import Findings, height_of
from report_builder.kinds.direction_field.settings import DirectionFieldTask
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.points.figures import ORBIT_COLOURS
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.upright import with_upright_jumps
from report_builder.mathematics.solutions.plane_findings import StraightLine
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot

# There are no nullclines here, so blue and red are free. Black, the colour of the axes, comes last.
SOLUTION_COLOURS = ("blue", "red", *ORBIT_COLOURS[1:], "black")
EQUILIBRIUM_DASHES = {"stable": 0, "unstable": 1}
OTHER_EQUILIBRIUM_DASH = 2
IMPULSE_DASH = 1
# A share of the window, so that an equilibrium on its edge is not hidden by the frame.
MARGIN = 0.02
PANEL_HEIGHT = 215
PAIRED_PANEL_HEIGHT = 175


def slopes(task: DirectionFieldTask, findings: Findings, index: int | None) -> Plot:
    described = task.described
    span = task.settings.span
    low, high = windows.padded(findings.window, MARGIN)
    levels = [_equilibrium_line(point, span) for point in findings.shown]
    levels += [_constant_line(value, span) for value in findings.shown_constants]
    levels += [_straight_line(line, span) for line in findings.lines]
    levels += [_impulse_line(time, (low, high)) for time, _ in findings.jumps]
    solutions = [_solution_line(task, run, number) for number, run in enumerate(findings.runs)]
    panel = Panel(
        x_label=labels.axis(described, task.model.time),
        y_label=labels.axis(described, task.model.variables[0]),
        x_range=span,
        y_range=(low, high),
        lines=levels + solutions,
        field=findings.directions,
        sketch=sketches.against_time(task.model),
    )
    if findings.close_up is None:
        return Plot(panels=[panel], panel_height=PANEL_HEIGHT)
    close_up = panel.model_copy(update={"x_range": findings.close_up.span, "field": findings.close_up.directions})
    if not solutions:
        return Plot(panels=[close_up], panel_height=PANEL_HEIGHT)
    # Arrows across the whole span would show a pattern that is not there.
    whole = panel.model_copy(update={"field": None})
    return Plot(panels=[close_up, whole], panel_height=PAIRED_PANEL_HEIGHT)


def _equilibrium_line(point: Equilibrium, span: Interval) -> Line:
    return Line(
        x=list(span),
        y=[point.value, point.value],
        label=f"{point.if_non_negative or point.verdict} equilibrium",
        colour="green",
        dash=EQUILIBRIUM_DASHES.get(point.meaningful_stability, OTHER_EQUILIBRIUM_DASH),
        width=0.8,
    )


def _constant_line(value: float, span: Interval) -> Line:
    return Line(x=list(span), y=[value, value], label="constant solution", colour="green", width=0.8)


def _straight_line(line: StraightLine, span: Interval) -> Line:
    heights = [height_of(line, time) for time in span]
    return Line(x=list(span), y=heights, label="straight-line solution", colour="green", width=0.8)


def _impulse_line(time: float, window: Interval) -> Line:
    return Line(x=[time, time], y=list(window), label="impulse", colour="grey", dash=IMPULSE_DASH, width=0.6)


def _solution_line(task: DirectionFieldTask, run: Run, number: int) -> Line:
    path = with_upright_jumps(run.path, task.model, task.settings.span, run.step) if run.step else run.path
    return Line(
        x=path.times,
        y=path.values[0],
        label=labels.start(task.described, run.start),
        colour=SOLUTION_COLOURS[number % len(SOLUTION_COLOURS)],
        dash=number,
        width=1.6,
    )


FIGURES = {"field": slopes}
