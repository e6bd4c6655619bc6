"""The figure of a comparison: a panel for each variable or chosen curve, with a curve for each model."""

from collections.abc import Iterable

from report_builder.core.records import Interval
from report_builder.kinds.compare.findings import Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.measures.marks import Reading, marked, readings_on
from report_builder.kinds.shared.measures.panels import curve_axis
from report_builder.kinds.shared.measures.subjects import shown_curves
from report_builder.kinds.shared.runs.expression_curves import curve_of, window_of
from report_builder.kinds.shared.runs.figures import blow_up_marks, stacked, tamed
from report_builder.kinds.shared.runs.findings import Run
from report_builder.model.expressions.tree import Node
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot

# The axis runs on by this share past the last stop, so that a mark there is whole.
_PAST_THE_STOP = 0.03


def comparison(task: CompareTask, result: Findings, index: int | None) -> Plot:
    if task.settings.is_plain:
        return stacked([_panel(task, result.runs, row) for row in range(len(task.model.variables))])
    panels = [_chosen_panel(task, result.runs, nodes, number) for number, nodes in enumerate(_chosen_curves(task))]
    # The names of measures are too long for a legend at the side.
    return stacked(panels).model_copy(update={"wide": bool(task.settings.measure)})


def _chosen_curves(task: CompareTask) -> list[dict[int, Node]]:
    """For each panel, what it shows by the position of the model. One name may have another formula in each."""
    panels: dict[str, dict[int, Node]] = {}
    for position, (described, plan) in enumerate(zip(task.described_models, task.prepared, strict=True)):
        for node in shown_curves(described.model, plan.curves, task.settings.measures_of(position).values()):
            panels.setdefault(described.model.tex(node, inline=True), {})[position] = node
    return list(panels.values())


def _chosen_panel(task: CompareTask, runs: list[Run], nodes: dict[int, Node], number: int) -> Panel:
    lines = {}
    for position, node in nodes.items():
        described = task.described_models[position]
        style = {"label": labels.title(described), "colour": position, "dash": position}
        lines[position] = curve_of(described.model, node, runs[position].path).model_copy(update=style)
    y_range = window_of([(runs[position], line) for position, line in lines.items()])
    first = min(nodes)
    panel = Panel(
        x_label=labels.axis(task.described, task.model.time),
        y_label=curve_axis(task.described_models[first], nodes[first], number),
        x_range=_followed(task.settings.span, runs),
        y_range=y_range,
        lines=[*lines.values(), *(blow_up_marks(runs, y_range) if y_range else [])],
        sketch=sketches.against_time(_models(task, nodes), nodes.values()),
    )
    readings = [_readings(task, position, runs[position], node, lines[position]) for position, node in nodes.items()]
    return marked(panel, [reading for of_run in readings for reading in of_run], alone=False)


def _followed(span: Interval, runs: list[Run]) -> Interval:
    """The span, without the empty part after all the runs have stopped."""
    begin, end = span
    length = max(run.end_time for run in runs) - begin
    if length == 0 or any(run.ending != "stopped" for run in runs):
        return span
    return begin, min(end, begin + (1 + _PAST_THE_STOP) * length)


def _readings(task: CompareTask, position: int, run: Run, node: Node, line: Line) -> list[Reading]:
    model = task.described_models[position].model
    measures = task.settings.measures_of(position)
    return readings_on(node, line, task.described, model, measures, run.measures, task.settings.span)


def _panel(task: CompareTask, runs: list[Run], row: int) -> Panel:
    lines = []
    for number, run in enumerate(runs):
        title = labels.title(task.described_models[number])
        lines.append(Line(x=run.path.times, y=run.path.values[row], label=title, colour=number, dash=number))
    y_range = tamed(runs, [row])
    if y_range is not None:
        lines += blow_up_marks(runs, y_range)
    return Panel(
        x_label=labels.axis(task.described, task.model.time),
        y_label=labels.axis(task.described, task.model.variables[row]),
        y_range=y_range,
        lines=lines,
        sketch=sketches.against_time(_models(task, range(len(runs)))),
    )


def _models(task: CompareTask, positions: Iterable[int]) -> sketches.Models:
    """By their titles, as in the legend, unless two have the same."""
    chosen = [task.described_models[position] for position in positions]
    by_title = {described.title or described.name.replace("_", " "): described.model for described in chosen}
    return by_title if len(by_title) == len(chosen) else {described.name: described.model for described in chosen}


FIGURES = {"curves": comparison}
