"""Figures of fixed-step methods."""

from bisect import bisect_left, bisect_right
from typing import Any

from report_builder.core import numbers
from report_builder.kinds.euler.findings import METHOD_NAMES, Findings, StepRun, Study
from report_builder.kinds.euler.settings import EulerTask
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Animation, Line, Marks, Panel, Plot


def _line(task: EulerTask, study: Study, run: StepRun, x: list[float], y: list[float], **style: Any) -> Line:
    steps, methods = task.settings.steps, task.settings.methods
    name = f"{METHOD_NAMES[run.method]}, ${task.model.step_symbol} = {numbers.tex(run.step)}$"
    colour = list(map(str, methods)).index(run.method) if len(methods) > 1 else steps.index(run.step)
    position = next(index for index, other in enumerate(study.runs) if other is run)
    return Line(x=x, y=y, label=name, colour=colour, dash=position + (len(study.runs) > 1), **style)


def _true(study: Study, x: list[float], y: list[float], **style: Any) -> Line:
    return Line(x=x, y=y, label="exact" if study.has_formula else "adaptive solver", colour="black", width=0.8, **style)


def solutions(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study, described = result.studies[index or 0], task.described
    time, panels = labels.axis(described, task.model.time), []
    for row, variable in enumerate(task.model.variables[:4]):
        lines = [_line(task, study, run, run.path.times, run.path.values[row]) for run in study.runs]
        y_range = None
        if study.ending == "blow-up":
            early = study.true_path.times[0] + 0.9 * (study.true_path.times[-1] - study.true_path.times[0])
            y_range = windows.padded(
                windows.around(study.true_path.values[row][: bisect_left(study.true_path.times, early)])
            )
        lines.append(_true(study, study.true_path.times, study.true_path.values[row]))
        panels.append(Panel(x_label=time, y_label=labels.axis(described, variable), lines=lines, y_range=y_range))
    coarsest = max(study.runs, key=lambda run: run.max_error or 0)
    if len(panels) == 1 and coarsest.errors and coarsest.steps > 12:
        panels.append(_zoomed(panels[0], coarsest, task.settings.span))
        panels[0] = panels[0].model_copy(update={"title": "Whole interval"})
    return Plot(panels=panels, columns=min(len(panels), 2), panel_height=175 if len(panels) <= 2 else 130)


def _zoomed(panel: Panel, run: StepRun, span: tuple[float, float]) -> Panel:
    middle, reach = run.errors.largest_at if run.errors else span[0], max(1.2 * run.step, 0.02 * (span[1] - span[0]))
    low, high = max(middle - reach, span[0]), min(middle + reach, span[1])
    lines = []
    for line in panel.lines:
        part = slice(max(bisect_left(line.x, low) - 1, 0), bisect_right(line.x, high) + 1)
        lines.append(line.model_copy(update={"x": line.x[part], "y": line.y[part]}))
    seen = [y for line in lines for x, y in zip(line.x, line.y, strict=True) if low <= x <= high]
    y_range = windows.padded((min(seen), max(seen)), 0.06) if max(seen) > min(seen) else None
    return panel.model_copy(
        update={"lines": lines, "x_range": (low, high), "y_range": y_range, "title": "Near the largest error"}
    )


def errors(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study, described = result.studies[index or 0], task.described
    lines = [_line(task, study, r, r.errors.path.times, r.errors.path.values[0]) for r in study.runs if r.errors]
    if result.tolerance:
        lines.append(
            Line(x=list(task.settings.span), y=[result.tolerance] * 2, label="tolerance", colour="grey", width=0.7)
        )
    y_label = labels.with_unit("absolute error", described.variables[task.model.variables[0]].unit)
    return Plot(
        panels=[Panel(x_label=labels.axis(described, task.model.time), y_label=y_label, lines=lines, log_y=True)]
    )


def _plane(task: EulerTask, study: Study, lines: list[Line], **more: Any) -> Panel:
    x, y = task.model.variables[:2]
    start = Marks(x=[study.start[x]], y=[study.start[y]], marker="start", label="start", colour="black")
    return Panel(
        x_label=labels.axis(task.described, x),
        y_label=labels.axis(task.described, y),
        lines=lines,
        marks=[start],
        **more,
    )


def plane(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study = result.studies[index or 0]
    lines = [_line(task, study, run, *run.path.values[:2], width=0.8, arrows=3) for run in study.runs]
    true = _true(study, *study.true_path.first_lap(study.fate)[:2], arrows=2, dash=int(len(study.runs) == 1))
    return Plot(panels=[_plane(task, study, [*lines, true])], panel_height=210)


def drift(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study, described = result.studies[index or 0], task.described
    paths = [(run, run.drift) for run in study.runs if run.drift]
    lines = [
        _line(task, study, run, path.times, [v - path.values[0][0] for v in path.values[0]]) for run, path in paths
    ]
    lines.append(
        Line(
            x=list(task.settings.span),
            y=[0, 0],
            label="true solution",
            colour="black",
            width=0.8,
            dash=int(len(paths) == 1),
        )
    )
    panel = Panel(
        x_label=labels.axis(described, task.model.time), y_label="change in the conserved quantity", lines=lines
    )
    return Plot(panels=[panel], panel_height=165)


def stage(task: EulerTask, result: Findings, index: int | None) -> Plot:
    """The faint whole path, over which the HTML moves the tail."""
    study = result.studies[index or 0]
    x, y = study.runs[0].path.values
    x_range, y_range = (windows.padded((min(v), max(v))) if max(v) > min(v) else windows.around(v) for v in (x, y))
    whole = Line(x=x, y=y, label="whole path", colour="pale", width=0.7)
    return Plot(panels=[_plane(task, study, [whole], x_range=x_range, y_range=y_range)], panel_height=200)


def tail_points(task: EulerTask, run: StepRun) -> int:
    """The length of the tail in points of the path, which a long run has had thinned."""
    return max(1, round(task.settings.animate * (len(run.path.times) - 1) / run.steps))


def animation(task: EulerTask, result: Findings, index: int | None) -> Animation:
    run = result.studies[index or 0].runs[0]
    return Animation(
        still=_still(task, result, index),
        stage=stage(task, result, index),
        times=run.path.times,
        values=run.path.values,
        tail=tail_points(task, run),
    )


def _still(task: EulerTask, result: Findings, index: int | None) -> Plot:
    """One frame for the PDF: the moment at which the tail is longest."""
    plot, run = stage(task, result, index), result.studies[index or 0].runs[0]
    panel, (x, y), length = plot.panels[0], run.path.values, tail_points(task, run)
    width, height = (high - low for low, high in (panel.x_range or (0, 1), panel.y_range or (0, 1)))

    def reach(end: int) -> float:
        return abs(x[end] - x[max(end - length, 0)]) / width + abs(y[end] - y[max(end - length, 0)]) / height

    end = max(range(len(x)), key=reach)
    part = slice(max(end - length, 0), end + 1)
    tail = Line(x=x[part], y=y[part], label=f"last {task.settings.animate} steps", width=2)
    head = Marks(
        x=[x[end]],
        y=[y[end]],
        marker="point",
        colour=0,
        label=f"at {labels.symbol(task.described, task.model.time)} = {numbers.plain(run.path.times[end])}",
    )
    return plot.model_copy(
        update={"panels": [panel.model_copy(update={"lines": [*panel.lines, tail], "marks": [*panel.marks, head]})]}
    )


FIGURES = {
    "solutions": solutions,
    "errors": errors,
    "plane": plane,
    "drift": drift,
    "animation": animation,
    "stage": stage,
}
