"""The figure of a comparison: a panel for each variable, with a curve for each model."""

from report_builder.kinds.compare.findings import Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.runs.figures import blow_up_marks, stacked, tamed
from report_builder.kinds.shared.runs.findings import Run
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot


def comparison(task: CompareTask, result: Findings, index: int | None) -> Plot:
    return stacked([_panel(task, result.runs, row) for row in range(len(task.model.variables))])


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
    )


FIGURES = {"curves": comparison}
