"""Figures of variables against time."""

from typing import Protocol

from report_builder.core.records import Interval
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.runs.findings import Run
from report_builder.plotting import labels
from report_builder.plotting.extents import extent_of
from report_builder.plotting.plot import Line, Panel, Plot
from report_builder.project.models import DescribedModel
from report_builder.project.populations import looks_like_reagents

# Variables share an axis only if none is so much smaller than another that it would look flat.
_GREATEST_RATIO = 30
# Several variables from several starts share a panel only while their curves can be told apart.
_MOST_MIXED_CURVES = 4
# The share of the time to a blow-up whose values set the range of an axis, and the room left around them.
_SHOWN_OF_BLOW_UP = 0.93
_MARGIN = 0.04
# A mark at an end of the span is this share of it clear of the frame.
_SIDE_MARGIN = 0.03
# A wild run is shown leaving the others by this share of their range.
_ROOM_FOR_WILD = 0.75
# In points, by the number of panels. More than two are made lower, to leave room on the page.
_PANEL_HEIGHTS = {1: 170, 2: 160}
_LOW_PANEL = 112


class HasSpan(Protocol):
    @property
    def span(self) -> Interval: ...


class TaskWithSpan(Protocol):
    @property
    def settings(self) -> HasSpan: ...

    @property
    def described(self) -> DescribedModel: ...


class HasRuns(Protocol):
    @property
    def runs(self) -> list[Run]: ...


def components(task: TaskWithSpan, result: HasRuns, index: int | None) -> Plot:
    """Each unknown, without its derivatives, in one panel if that is legible and else in a panel of its own."""
    runs = chosen_runs(result, index)
    model = task.described.model
    rows = [row for row, variable in enumerate(model.variables) if variable in model.orders]
    if _fit_one_panel(task.described, runs, rows):
        return stacked([_panel(task, runs, rows)])
    return stacked([_panel(task, runs, [row]) for row in rows])


def chosen_runs(result: HasRuns, index: int | None) -> list[Run]:
    return result.runs if index is None else [result.runs[index]]


def shared_axis(described: DescribedModel, rows: list[int] | None = None) -> str:
    """The label of an axis that shows the variables of `rows`, or else all."""
    variables = [name for row, name in enumerate(described.model.variables) if rows is None or row in rows]
    if len(variables) == 1:
        return labels.axis(described, variables[0])
    unit = described.variables[variables[0]].unit
    if described.populations and not looks_like_reagents(described):
        return labels.with_unit("population", unit)
    symbols = [labels.symbol(described, variable) for variable in variables]
    return labels.with_unit(", ".join(symbols), unit)


def tamed(runs: list[Run], rows: list[int]) -> Interval | None:
    """A range that one wild run does not set: it shows the bounded runs, or else the approach to a blow-up."""
    wild = [run for run in runs if run.dwarfs(runs)]
    if not wild and all(run.ending != "blow-up" for run in runs):
        return None
    shown = [0.0]
    for run in runs:
        for row in rows:
            shown += run.path.values[row][:1] if run in wild else _before_blow_up(run, row)
    low, high = min(shown), max(shown)
    room = _ROOM_FOR_WILD * (high - low)
    escaping = [value for run in wild for row in rows for value in run.path.values[row]]
    low, high = max(min([low, *escaping]), low - room), min(max([high, *escaping]), high + room)
    margin = _MARGIN * (high - low)
    return (low - margin, high + margin) if margin else None


def runs_off(run: Run, runs: list[Run], row: int) -> bool:
    """Whether a run leaves the tamed range of one variable."""
    shown = tamed(runs, [row])
    return shown is not None and not all(shown[0] <= value <= shown[1] for value in run.path.values[row])


def _before_blow_up(run: Run, row: int) -> list[float]:
    times = run.path.times
    last = times[-1]
    if run.ending == "blow-up":
        last = times[0] + _SHOWN_OF_BLOW_UP * (last - times[0])
    return [value for time, value in zip(times, run.path.values[row], strict=True) if time <= last]


def stacked(panels: list[Panel]) -> Plot:
    # Two columns would leave a hole beside the last of three panels.
    columns = 1 if len(panels) in (1, 3) else 2
    height = _PANEL_HEIGHTS.get(len(panels), _LOW_PANEL)
    return Plot(panels=_on_one_time_axis(panels), columns=columns, panel_height=height)


def _on_one_time_axis(panels: list[Panel]) -> list[Panel]:
    """A panel with marks has room at its sides, and one with a blow-up shows the whole span. So then do the others."""
    if not any(panel.marks or panel.bars or panel.x_range for panel in panels):
        return panels
    window = next((panel.x_range for panel in panels if panel.x_range), None)
    if window is None:
        begin, end = extent_of([line.x for panel in panels for line in panel.lines])
        room = _SIDE_MARGIN * (end - begin)
        window = (begin - room, end + room) if room else None
    return [panel.model_copy(update={"x_range": window}) for panel in panels]


def _fit_one_panel(described: DescribedModel, runs: list[Run], rows: list[int]) -> bool:
    count = len(rows)
    mixed = count > 1 and len(runs) > 1
    if mixed and count * len(runs) > _MOST_MIXED_CURVES:
        return False
    units = {described.variables[described.model.variables[row]].unit for row in rows}
    sizes = [_largest(runs, row) for row in rows]
    return len(units) == 1 and max(sizes) <= _GREATEST_RATIO * min(sizes)


def _largest(runs: list[Run], row: int) -> float:
    return max(max(map(abs, run.path.values[row])) for run in runs)


def _panel(task: TaskWithSpan, runs: list[Run], rows: list[int]) -> Panel:
    described = task.described
    lines = _curves(described, runs, rows)
    x_range = None
    y_range = tamed(runs, rows)
    if y_range is not None:
        x_range = task.settings.span
        lines += blow_up_marks(runs, y_range)
    y_label = shared_axis(described, rows)
    x_label = labels.axis(described, described.model.time)
    sketch = sketches.against_time(described.model)
    return Panel(x_label=x_label, y_label=y_label, lines=lines, x_range=x_range, y_range=y_range, sketch=sketch)


def _curves(described: DescribedModel, runs: list[Run], rows: list[int]) -> list[Line]:
    """Colour tells the variables apart or, if there is only one, the starts. Every curve has its own dashes."""
    several_variables = len(rows) > 1
    lines: list[Line] = []
    for number, run in enumerate(runs):
        for row in rows:
            words = []
            if several_variables:
                words.append(labels.named(described, described.model.variables[row]))
            if len(runs) > 1:
                words.append(labels.start(described, run.start))
            colour = row if several_variables else number
            line = Line(x=run.path.times, y=run.path.values[row], label=" ".join(words), colour=colour, dash=len(lines))
            lines.append(line)
    return lines


def blow_up_marks(runs: list[Run], y_range: Interval) -> list[Line]:
    times = [run.event_time for run in runs if run.ending == "blow-up" and run.event_time is not None]
    return [Line(x=[time, time], y=list(y_range), label="blow-up", colour="grey", dash=2, width=0.9) for time in times]
