"""Figures of variables against time."""

from typing import Any

from report_builder.kinds.shared.runs.findings import Run
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task


def shared_axis(described: DescribedModel) -> str:
    variables = described.model.variables
    if len(variables) == 1:
        return labels.axis(described, variables[0])
    names = "population" if described.populations else ", ".join(labels.symbol(described, v) for v in variables)
    return labels.with_unit(names, described.variables[variables[0]].unit)


def _fit_one_axis(described: DescribedModel, runs: list[Run]) -> bool:
    sizes = [max(max(map(abs, run.path.values[index])) for run in runs) for index in range(len(described.variables))]
    return len({entry.unit for entry in described.variables.values()}) == 1 and max(sizes) <= 30 * min(sizes)


def tamed(runs: list[Run], indices: list[int]) -> tuple[float, float] | None:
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


def components(task: Task[Any, Any], result: Any, index: int | None) -> Plot:
    described, variables = task.described, task.model.variables
    runs: list[Run] = result.runs if index is None else [result.runs[index]]
    time = labels.axis(described, task.model.time)
    together = _fit_one_axis(described, runs) and (len(runs) * len(variables) <= 4 or 1 in (len(runs), len(variables)))
    groups = [list(range(len(variables)))] if together else [[row] for row in range(len(variables))]
    panels = []
    for group in groups:
        lines = []
        for number, run in enumerate(runs):
            for row in group:
                parts = [labels.named(described, variables[row])] * (len(group) > 1)
                parts += [labels.start(described, run.start)] * (len(runs) > 1)
                colour, dash = (row, number * len(group) + row) if len(group) > 1 else (number, number)
                lines.append(
                    Line(x=run.path.times, y=run.path.values[row], label=" ".join(parts), colour=colour, dash=dash)
                )
        blow_ups = [run.event_time for run in runs if run.ending == "blow-up" and run.event_time is not None]
        y_range = tamed(runs, group)
        for when in blow_ups if y_range else []:
            lines.append(Line(x=[when, when], y=list(y_range or ()), label="blow-up", colour="grey", dash=2, width=0.9))
        y_label = shared_axis(described) if together else labels.axis(described, variables[group[0]])
        x_range = (task.settings.span[0], task.settings.span[1]) if blow_ups else None
        panels.append(Panel(x_label=time, y_label=y_label, lines=lines, x_range=x_range, y_range=y_range))
    return stacked(panels)


def stacked(panels: list[Panel]) -> Plot:
    columns = 1 if len(panels) in (1, 3) else 2
    return Plot(panels=panels, columns=columns, panel_height={1: 170, 2: 160}.get(len(panels), 112))
