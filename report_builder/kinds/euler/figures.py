"""Figures of fixed-step methods."""

from bisect import bisect_left, bisect_right

from report_builder.core.records import Interval
from report_builder.kinds.euler.animation import animation, stage
from report_builder.kinds.euler.curves import curves
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.panels import FAINT, THIN, models_of, plane_panel, run_line, true_line
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask, with_values
from report_builder.kinds.euler.study import Study
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.runs.findings import Path
from report_builder.kinds.shared.runs.upright import with_upright_jumps
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot

_COLUMNS = 2
# Heights of a panel, in points.
_ONE_ROW_HEIGHT = 175
_TWO_ROW_HEIGHT = 130
_PLANE_HEIGHT = 210
_DRIFT_HEIGHT = 165
# A close-up reaches this many steps to each side, and no less than this share of the span. Its margin is a share too.
_ZOOM_STEPS = 1.2
_ZOOM_SHARE = 0.02
_ZOOM_MARGIN = 0.06


def solutions(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study = result.studies[index or 0]
    panels = [_time_panel(task, study, row) for row in range(study.panel_count)]
    coarsest = study.zoomed_run
    if coarsest and coarsest.errors:
        window = _zoom_window(coarsest.errors.largest_at, coarsest.step, task.settings.span)
        whole = panels[0].model_copy(update={"title": "Whole interval"})
        panels = [whole, _zoomed(whole, window)]
    height = _ONE_ROW_HEIGHT if len(panels) <= _COLUMNS else _TWO_ROW_HEIGHT
    return Plot(panels=panels, columns=min(len(panels), _COLUMNS), panel_height=height)


def _time_panel(task: EulerTask, study: Study, row: int) -> Panel:
    times = study.true_path.times
    true_values = study.true_path.values[row]
    lines = []
    for run in study.runs:
        path = _drawn(task, run)
        lines.append(run_line(task, study, run, path.times, path.values[row]))
    lines.append(true_line(study, times, true_values))
    y_label = labels.axis(task.described, task.model.variables[row])
    sketch = sketches.against_time(models_of(task, [study]))
    return Panel(x_label=_time_label(task), y_label=y_label, lines=lines, y_range=_frame(study, row), sketch=sketch)


def _drawn(task: EulerTask, run: StepRun) -> Path:
    return with_upright_jumps(run.path, with_values(task, run.parameters).model, task.settings.span, run.step)


def _frame(study: Study, row: int) -> Interval | None:
    """A window, where the end of the true solution or a wild run would otherwise flatten everything else."""
    times = study.true_path.times
    values = study.true_path.values[row]
    if study.ending == "blow-up":
        early = times[0] + BEFORE_BLOW_UP * (times[-1] - times[0])
        return windows.padded(windows.around(values[: bisect_left(times, early)]))
    if study.truth.dies_in_span and not study.true_final:
        return windows.around(values)
    if not study.wild_runs:
        return None
    tame = [run for run in study.runs if run not in study.wild_runs]
    return windows.around([*values, *(value for run in tame for value in run.path.values[row])])


def _time_label(task: EulerTask) -> str:
    return labels.axis(task.described, task.model.time)


def _zoom_window(middle: float, step: float, span: Interval) -> Interval:
    begin, end = span
    reach = max(_ZOOM_STEPS * step, _ZOOM_SHARE * (end - begin))
    return max(middle - reach, begin), min(middle + reach, end)


def _zoomed(panel: Panel, window: Interval) -> Panel:
    low, high = window
    lines = []
    seen = []
    for line in panel.lines:
        first = bisect_left(line.x, low)
        beyond = bisect_right(line.x, high)
        seen += [y for y in line.y[first:beyond] if not panel.y_range or panel.y_range[0] <= y <= panel.y_range[1]]
        # One more point on each side carries the line to the frame.
        part = slice(max(first - 1, 0), beyond + 1)
        lines.append(line.model_copy(update={"x": line.x[part], "y": line.y[part]}))
    bottom, top = min(seen), max(seen)
    y_range = windows.padded((bottom, top), _ZOOM_MARGIN) if top > bottom else None
    changes = {"lines": lines, "x_range": window, "y_range": y_range, "title": "Near the largest error"}
    return panel.model_copy(update=changes)


def errors(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study = result.studies[index or 0]
    lines = []
    for run in study.runs:
        if run.errors and run.errors.path.times:
            path = run.errors.path
            lines.append(run_line(task, study, run, path.times, path.values[0]))
    if result.tolerance:
        level = [result.tolerance, result.tolerance]
        lines.append(Line(x=list(task.settings.span), y=level, label="tolerance", colour="grey", width=FAINT))
    units = {entry.unit for entry in task.described.variables.values()}
    y_label = labels.with_unit("absolute error", units.pop() if len(units) == 1 else "")
    return Plot(panels=[Panel(x_label=_time_label(task), y_label=y_label, lines=lines, log_y=True)])


def plane(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study = result.studies[index or 0]
    lines = []
    for run in study.runs:
        x, y = _drawn(task, run).values[:2]
        line = run_line(task, study, run, x, y)
        lines.append(line.model_copy(update={"width": THIN, "arrows": 3}))
    x, y = study.true_path.first_lap(study.fate)[:2]
    lines.append(true_line(study, x, y, arrows=2, dash=_dash_beside(lines)))
    window = {"x_range": _frame(study, 0), "y_range": _frame(study, 1)}
    return Plot(panels=[plane_panel(task, study, lines).model_copy(update=window)], panel_height=_PLANE_HEIGHT)


def drift(task: EulerTask, result: Findings, index: int | None) -> Plot:
    study = result.studies[index or 0]
    lines = []
    for run in study.runs:
        if run.drift:
            levels = run.drift.values[0]
            changes = [level - levels[0] for level in levels]
            lines.append(run_line(task, study, run, run.drift.times, changes))
    span = list(task.settings.span)
    lines.append(Line(x=span, y=[0, 0], label="true solution", colour="black", width=THIN, dash=_dash_beside(lines)))
    panel = Panel(x_label=_time_label(task), y_label="change in the conserved quantity", lines=lines)
    return Plot(panels=[panel], panel_height=_DRIFT_HEIGHT)


def _dash_beside(run_lines: list[Line]) -> int:
    """A lone run is drawn solid, so the true solution beside it is dashed."""
    return 1 if len(run_lines) == 1 else 0


FIGURES = {
    "solutions": solutions,
    "curves": curves,
    "errors": errors,
    "plane": plane,
    "drift": drift,
    "animation": animation,
    "stage": stage,
}
