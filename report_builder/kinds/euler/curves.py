"""The figure of the curves that an author chose, for all the runs from one start, with the measures marked."""

import math
from dataclasses import replace

import numpy as np

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.panels import THIN, models_of, run_line, true_line
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask, with_values
from report_builder.kinds.euler.study import Study
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.measures.marks import Reading, marked, readings_on
from report_builder.kinds.shared.measures.panels import curve_axis
from report_builder.kinds.shared.measures.subjects import shown_curves
from report_builder.kinds.shared.runs.expression_curves import curve_of, window_of
from report_builder.kinds.shared.runs.figures import stacked
from report_builder.kinds.shared.runs.upright import with_upright_jumps
from report_builder.mathematics.measures.on_steps import Steps
from report_builder.model.expressions.tree import Node
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot


def curves(task: EulerTask, result: Findings, index: int | None) -> Plot:
    """`index` picks the start."""
    studies = result.of_start(index or 0)
    nodes = shown_curves(task.model, task.prepared.curves, task.settings.measure.values())
    plot = stacked([_panel(task, studies, node, number) for number, node in enumerate(nodes)])
    # The names of runs and measures are too long for a legend at the side.
    return plot.model_copy(update={"wide": True})


def _panel(task: EulerTask, studies: list[Study], node: Node, number: int) -> Panel:
    lines: list[Line] = []
    readings: list[Reading] = []
    tame: list[float] = []
    for place, study in enumerate(studies):
        own = with_values(task, study.parameters)
        for run in study.runs:
            line = _run_curve(own, study, run, node)
            if study.parameters:
                line = line.model_copy(update={"colour": place, "label": ""})
            lines.append(line)
            readings += _readings(own, run, node, line)
            tame += [] if run in study.wild_runs else line.y
    accurate = [_true_curve(task, study, node, place) for place, study in enumerate(studies)]
    panel = Panel(
        x_label=labels.axis(task.described, task.model.time),
        y_label=curve_axis(task.described, node, number),
        lines=[*lines, *_legend(task, studies), *accurate],
        y_range=_frame(studies, accurate, tame),
        sketch=sketches.against_time(models_of(task, studies), [node]),
    )
    return marked(panel, readings, alone=len(lines) == 1)


def _run_curve(task: EulerTask, study: Study, run: StepRun, node: Node) -> Line:
    """Straight from step to step, which is also how a value between two of them is taken."""
    path = with_upright_jumps(run.path, task.model, task.settings.span, run.step)
    heights = Steps(task.model, np.array(path.times), np.array(path.values)).values(node)
    return run_line(task, study, run, path.times, np.where(np.isfinite(heights), heights, np.nan).tolist())


def _true_curve(task: EulerTask, study: Study, node: Node, place: int) -> Line:
    curve = curve_of(with_values(task, study.parameters).model, node, study.true_path)
    line = true_line(study, curve.x, curve.y, dash=1 if len(study.runs) == 1 else 0)
    return line.model_copy(update={"label": "", "colour": place}) if study.parameters else line


def _legend(task: EulerTask, studies: list[Study]) -> list[Line]:
    """Where a parameter is varied, colour tells its values apart and dashes tell the runs."""
    first = studies[0]
    if not first.parameters:
        return []
    values = [Line(x=[], y=[], label=_values(task, study), colour=place) for place, study in enumerate(studies)]
    runs = [
        run_line(task, first, run, [], []).model_copy(update={"colour": "grey", "width": THIN}) for run in first.runs
    ]
    accurate = true_line(first, [], [], dash=1 if len(runs) == 1 else 0)
    return [*values, *runs, accurate.model_copy(update={"label": "accurate", "colour": "grey"})]


def _values(task: EulerTask, study: Study) -> str:
    model = task.model
    return ", ".join(
        labels.formula(f"{model.symbols[name]} = {model.tex(typed, inline=True)}")
        or f"${model.symbols[name]} = {numbers.tex(study.parameters[name])}$"
        for name, typed in task.prepared.variation.typed(study.parameters).items()
    )


def _frame(studies: list[Study], accurate: list[Line], tame: list[float]) -> Interval | None:
    """A window, where a blow-up, a pole or a wild run would otherwise flatten everything else."""
    if window := window_of([(study.truth, line) for study, line in zip(studies, accurate, strict=True)]):
        return window
    if not any(study.wild_runs for study in studies):
        return None
    return windows.around(filter(math.isfinite, [*tame, *(y for line in accurate for y in line.y)]))


def _readings(task: EulerTask, run: StepRun, node: Node, line: Line) -> list[Reading]:
    """Of a run that is not drawn whole, only the points that lie on its curve are marked."""
    span, end = task.settings.span, line.x[-1]
    return [
        replace(reading, is_on_steps=True)
        for reading in readings_on(node, line, task.described, task.model, task.settings.measure, run.measures, span)
        if end == span[1] or (reading.found.time is not None and reading.found.time <= end)
    ]
