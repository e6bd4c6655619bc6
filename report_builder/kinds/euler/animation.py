"""The first run as a point that moves through the phase plane, trailing its last steps."""

import math

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.panels import FAINT, plane_panel
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Animation, Line, Marks, Plot

# In points.
_STAGE_HEIGHT = 200
_TAIL_WIDTH = 2


def stage(task: EulerTask, result: Findings, index: int | None) -> Plot:
    """The faint whole path, over which the HTML moves the tail."""
    study = result.studies[index or 0]
    x, y = study.runs[0].path.values
    whole = Line(x=x, y=y, label="whole path", colour="pale", width=FAINT)
    panel = plane_panel(task, study, [whole])
    framed = panel.model_copy(update={"x_range": _window(x), "y_range": _window(y)})
    return Plot(panels=[framed], panel_height=_STAGE_HEIGHT)


def animation(task: EulerTask, result: Findings, index: int | None) -> Animation:
    run = result.studies[index or 0].runs[0]
    backdrop = stage(task, result, index)
    tail = _tail_points(task, run)
    return Animation(
        still=_still(task, run, backdrop, tail),
        stage=backdrop,
        times=run.path.times,
        values=run.path.values,
        tail=tail,
    )


def _window(values: list[float]) -> Interval:
    low, high = min(values), max(values)
    return windows.padded((low, high)) if high > low else windows.around(values)


def _tail_points(task: EulerTask, run: StepRun) -> int:
    """The length of the tail in points of the path, which a long run has had thinned."""
    kept_steps = len(run.path.times) - 1
    drawn_steps = max(1, math.ceil((run.path.times[-1] - run.path.times[0]) / run.step))
    return max(1, round(task.settings.animate * kept_steps / min(drawn_steps, run.steps)))


def _longest_tail(x: list[float], y: list[float], length: int) -> slice:
    """The stretch of `length` points whose ends are furthest apart on the page."""
    left, right = _window(x)
    bottom, top = _window(y)

    def reach(end: int) -> float:
        begin = max(end - length, 0)
        return abs(x[end] - x[begin]) / (right - left) + abs(y[end] - y[begin]) / (top - bottom)

    end = max(range(len(x)), key=reach)
    return slice(max(end - length, 0), end + 1)


def _still(task: EulerTask, run: StepRun, backdrop: Plot, length: int) -> Plot:
    """One frame for the PDF: the moment at which the tail is longest."""
    x, y = run.path.values
    part = _longest_tail(x, y, length)
    tail = Line(x=x[part], y=y[part], label=f"last {task.settings.animate} steps", width=_TAIL_WIDTH)
    time = run.path.times[part][-1]
    moment = f"at {labels.symbol(task.described, task.model.time)} = {numbers.plain(time)}"
    head = Marks(x=tail.x[-1:], y=tail.y[-1:], marker="point", colour=0, label=moment)
    panel = backdrop.panels[0]
    frame = panel.model_copy(update={"lines": [*panel.lines, tail], "marks": [*panel.marks, head]})
    return backdrop.model_copy(update={"panels": [frame]})
