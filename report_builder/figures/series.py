"""Figures of variables against time."""

from typing import Any

from ..project.models import Subject
from ..tasks.base import Task
from ..tasks.compare import Comparison
from ..tasks.fit import Fit
from ..tasks.runs import Run
from . import labels
from .plot import Line, Marker, Marks, Panel, Plot

_DATA_MARKERS: tuple[Marker, ...] = ("point", "square", "triangle")


def _shared_axis(subject: Subject) -> str:
    variables = subject.model.variables
    if len(variables) == 1:
        return labels.axis(subject, variables[0])
    names = "population" if subject.populations else ", ".join(labels.symbol(subject, v) for v in variables)
    return labels.with_unit(names, subject.variables[variables[0]].unit)


def _fit_one_axis(subject: Subject, runs: list[Run]) -> bool:
    sizes = [max(max(map(abs, run.path.values[index])) for run in runs) for index in range(len(subject.variables))]
    return len({entry.unit for entry in subject.variables.values()}) == 1 and max(sizes) <= 30 * min(sizes)


def _tamed(runs: list[Run], indices: list[int]) -> tuple[float, float] | None:
    """A range that shows the approach to a blow-up instead of its last enormous value."""
    if all(run.ending != "blow-up" for run in runs):
        return None
    shown = [0.0]
    for run in runs:
        times = run.path.times
        last = times[0] + 0.93 * (times[-1] - times[0]) if run.ending == "blow-up" else times[-1]
        shown += [x for index in indices for t, x in zip(times, run.path.values[index], strict=True) if t <= last]
    margin = 0.04 * (max(shown) - min(shown))
    return min(shown) - margin, max(shown) + margin


def components(task: Task[Any], result: Any, index: int | None) -> Plot:
    subject, variables = task.subject, task.model.variables
    runs: list[Run] = result.runs if index is None else [result.runs[index]]
    time = labels.axis(subject, task.model.time)
    together = _fit_one_axis(subject, runs) and (len(runs) * len(variables) <= 4 or 1 in (len(runs), len(variables)))
    groups = [list(range(len(variables)))] if together else [[row] for row in range(len(variables))]
    panels = []
    for group in groups:
        lines = []
        for number, run in enumerate(runs):
            for row in group:
                parts = [labels.named(subject, variables[row])] * (len(group) > 1)
                parts += [labels.start(subject, run.start)] * (len(runs) > 1)
                colour, dash = (row, number * len(group) + row) if len(group) > 1 else (number, number)
                lines.append(
                    Line(x=run.path.times, y=run.path.values[row], label=" ".join(parts), colour=colour, dash=dash)
                )
        blow_ups = [run.event_time for run in runs if run.ending == "blow-up" and run.event_time is not None]
        y_range = _tamed(runs, group)
        for when in blow_ups if y_range else []:
            lines.append(Line(x=[when, when], y=list(y_range or ()), label="blow-up", colour="grey", dash=2, width=0.9))
        y_label = _shared_axis(subject) if together else labels.axis(subject, variables[group[0]])
        x_range = (task.settings.span[0], task.settings.span[1]) if blow_ups else None
        panels.append(Panel(x_label=time, y_label=y_label, lines=lines, x_range=x_range, y_range=y_range))
    return _stacked(panels)


def _stacked(panels: list[Panel]) -> Plot:
    columns = 1 if len(panels) in (1, 3) else 2
    return Plot(panels=panels, columns=columns, panel_height={1: 170, 2: 160}.get(len(panels), 112))


def orbits(task: Task[Any], result: Any, index: int | None) -> Plot:
    subject, (x, y, *_) = task.subject, task.model.variables
    runs: list[Run] = result.runs if index is None else [result.runs[index]]
    lines = [
        Line(
            x=r.path.values[0],
            y=r.path.values[1],
            label=labels.start(subject, r.start),
            colour=n,
            dash=n,
            arrows=3,
            width=1,
        )
        for n, r in enumerate(runs)
    ]
    starts = Marks(
        x=[r.start[x] for r in runs], y=[r.start[y] for r in runs], marker="start", label="start", colour="black"
    )
    panel = Panel(
        x_label=labels.axis(subject, x),
        y_label=labels.axis(subject, y),
        lines=lines,
        marks=[starts],
        x_range=_tamed(runs, [0]),
        y_range=_tamed(runs, [1]),
    )
    return Plot(panels=[panel], panel_height=200)


def comparison(task: Task[Any], result: Comparison, index: int | None) -> Plot:
    pairs = list(zip(task.subjects, (entry.run for entry in result.entries), strict=True))
    return _stacked(
        [
            Panel(
                x_label=labels.axis(task.subject, task.model.time),
                y_label=labels.axis(task.subject, variable),
                y_range=_tamed([run for _, run in pairs], [row]),
                lines=[
                    Line(x=run.path.times, y=run.path.values[row], label=labels.title(subject), colour=n, dash=n)
                    for n, (subject, run) in enumerate(pairs)
                ],
            )
            for row, variable in enumerate(task.model.variables)
        ]
    )


def _observed(times: list[float], values: list[float | None], row: int, label: str) -> Marks:
    pairs = [(time, value) for time, value in zip(times, values, strict=True) if value is not None]
    x, y = [time for time, _ in pairs], [value for _, value in pairs]
    return Marks(x=x, y=y, marker=_DATA_MARKERS[row % 3], label=label, colour=row)


def fit(task: Task[Any], result: Fit, index: int | None) -> Plot:
    subject, table = task.subject, task.extra
    lines, marks = [], []
    for variable, column in table.columns.items():
        row, name = task.model.variables.index(variable), labels.named(subject, variable)
        lines.append(Line(x=result.path.times, y=result.path.values[row], label=f"{name}, model", colour=row, dash=row))
        marks.append(_observed(table.times, column, row, f"{name}, data"))
    return Plot(
        panels=[
            Panel(x_label=labels.words(task.settings.time), y_label=_shared_axis(subject), lines=lines, marks=marks)
        ]
    )


def residuals(task: Task[Any], result: Fit, index: int | None) -> Plot:
    subject, times = task.subject, task.extra.times
    marks = [
        _observed(times, column, task.model.variables.index(variable), labels.named(subject, variable))
        for variable, column in result.residuals.items()
    ]
    lines = [Line(x=[times[0], times[-1]], y=[0, 0], colour="grey", width=0.6)]
    lines += [Line(x=m.x, y=m.y, colour=m.colour, width=0.5, dash=n) for n, m in enumerate(marks)]
    unit = subject.variables[next(iter(result.residuals))].unit
    y_label = "ln(data / model)" if task.settings.loss == "log" else labels.with_unit("residual", unit)
    panel = Panel(x_label=labels.words(task.settings.time), y_label=y_label, lines=lines, marks=marks)
    return Plot(panels=[panel], panel_height=150)
