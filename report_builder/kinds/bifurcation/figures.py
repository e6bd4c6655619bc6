"""The bifurcation diagram."""

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.mathematics.bifurcations.findings import Bifurcation, BifurcationType, Branch
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Marker, Marks, Panel, Plot

_SOLID = 0
_DASHED = 1
_DOTTED = 2

# Label, colour and dash by stability, in drawing order: a branch shows through the gaps of one that lies on it.
_BRANCH_STYLES = {
    True: ("stable", "blue", _SOLID),
    False: ("unstable", "red", _DASHED),
    None: ("not decided by eigenvalues", "grey", _DOTTED),
}
_POINT_STYLES: dict[BifurcationType, tuple[str, Marker]] = {
    "fold": ("fold", "point"),
    "transcritical": ("transcritical", "square"),
    "pitchfork": ("pitchfork", "triangle"),
    "hopf": ("Hopf", "undetermined"),
}

# One for each unknown, as far as they fit side by side.
_MOST_PANELS = 2
# The share of its height that is left free above and below the branches.
_MARGIN = 0.06
# Branches that vary by less than this share of the window are level, apart from rounding.
_LEVEL_SHARE = 1e-9


def diagram(task: BifurcationTask, result: Findings, index: int | None) -> Plot:
    """A derivative is zero at every equilibrium, so it gets no panel."""
    rows = [task.model.variables.index(unknown) for unknown in task.model.orders][:_MOST_PANELS]
    return Plot(panels=[_panel(task, result, row) for row in rows], columns=len(rows))


def _panel(task: BifurcationTask, result: Findings, row: int) -> Panel:
    parameter = task.prepared
    variable = task.model.variables[row]
    period = result.scope.lengths.get(variable)
    central = result.scope.central_periods.get(variable)
    y_range = windows.padded(central, _MARGIN) if central else _vertical_range(result, row, variable)
    shifts = _shifts(result.branches, row, period) if period else [0.0]
    lines = [line for shift in shifts for line in _branch_lines(result.branches, row, shift)]
    for line in result.lines:
        if line.direction[variable]:
            x = [line.value, line.value]
            lines.append(Line(x=x, y=list(y_range), label="line of equilibria", colour="black", width=1.5))

    low, high = task.settings.range
    current = task.model.values[parameter]
    if low <= current <= high:
        label = f"${task.model.symbols[parameter]} = {numbers.tex(current)}$"
        lines.append(Line(x=[current, current], y=list(y_range), label=label, colour="grey", dash=_DOTTED, width=0.9))

    return Panel(
        x_label=f"parameter {labels.symbol(task.described, parameter)}",
        y_label=labels.axis(task.described, variable),
        x_range=(low, high),
        y_range=y_range,
        lines=lines,
        marks=_point_marks(_with_copies(result.shown, variable, shifts, y_range), variable),
    )


def _shifts(branches: list[Branch], row: int, period: float) -> list[float]:
    """The whole periods that can bring a part of some branch into the central period."""
    turns = 1 + round(max((abs(y) for branch in branches for y in branch.states[row]), default=0) / period)
    return [turn * period for turn in range(-turns, turns + 1)]


def _with_copies(points: list[Bifurcation], variable: str, shifts: list[float], window: Interval) -> list[Bifurcation]:
    low, high = window
    places = ((point, point.state[variable] + shift) for point in points for shift in shifts)
    return [point.model_copy(update={"state": point.state | {variable: y}}) for point, y in places if low <= y <= high]


def _branch_lines(branches: list[Branch], row: int, shift: float) -> list[Line]:
    lines = []
    for stable, (label, colour, dash) in _BRANCH_STYLES.items():
        for branch in branches:
            if branch.stable is stable:
                y = [state + shift for state in branch.states[row]]
                lines.append(Line(x=branch.values, y=y, label=label, colour=colour, dash=dash, width=1.5))
    return lines


def _point_marks(points: list[Bifurcation], variable: str) -> list[Marks]:
    marks = []
    for bifurcation_type, (label, marker) in _POINT_STYLES.items():
        group = [point for point in points if point.type == bifurcation_type]
        if group:
            x = [point.value for point in group]
            y = [point.state[variable] for point in group]
            marks.append(Marks(x=x, y=y, marker=marker, label=label, colour="black"))
    return marks


def _vertical_range(result: Findings, row: int, variable: str) -> Interval:
    """A branch that runs off to infinity must not flatten the rest, so its ends count only while they stay near."""
    essential = [point.state[variable] for point in result.shown]
    for branch in result.branches:
        essential += branch.without_ends(row)
    bottom, top = windows.around(essential)

    shown = list(essential)
    for branch in result.branches:
        shown += [y for y in branch.states[row] if 2 * bottom - top <= y <= 2 * top - bottom]
    if shown and max(shown) - min(shown) > _LEVEL_SHARE * (top - bottom):
        return windows.padded((min(shown), max(shown)), _MARGIN)
    return bottom, top


FIGURES = {"diagram": diagram}
