"""The figure of a family of curves."""

import math

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.poles import poles_of
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.model.expressions.evaluate import evaluate
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Panel, Plot

# Weight repeats what colour says, for pages printed in grey. Widths are in points, and three can be told apart.
_THINNEST = 0.8
_WIDTH_STEP = 0.55
_WEIGHTS = 3
# Values within this share of the range from a pole do not set the window.
_CLEAR_OF_A_POLE = 0.03


def family(task: CurvesTask, result: Findings, index: int | None) -> Plot:
    plan = task.prepared
    lines = [_line(task, result, position) for position in range(len(result.members))]
    poles = [_poles(task, result, member) for member in result.members]
    y_range = _window_beside_poles(lines, poles) if any(poles) else None
    lines = [_broken_at(line, places) for line, places in zip(lines, poles, strict=True)]
    y_label = _y_label(task)
    x_label = labels.axis(task.described, plan.variable)
    return Plot(panels=[Panel(x_label=x_label, y_label=y_label, lines=lines, y_range=y_range)])


def _y_label(task: CurvesTask) -> str:
    function = task.prepared.function
    if function.op != "defined":
        return "value of the function"
    if function.text in task.model.derived:
        return labels.axis(task.described, function.text)
    return f"${task.model.tex(function)}$"


def _poles(task: CurvesTask, result: Findings, member: Member) -> list[float]:
    plan = task.prepared
    values = task.model.values | member.parameters
    return poles_of(lambda x: evaluate(plan.function, values | {plan.variable: x}), result.x, member.values)


def _window_beside_poles(lines: list[Line], poles: list[list[float]]) -> Interval:
    shown = []
    for line, places in zip(lines, poles, strict=True):
        gap = _CLEAR_OF_A_POLE * (line.x[-1] - line.x[0])
        for x, y in zip(line.x, line.y, strict=True):
            if math.isfinite(y) and all(abs(x - place) > gap for place in places):
                shown.append(y)
    return windows.around(shown)


def _broken_at(line: Line, poles: list[float]) -> Line:
    """Without the sample nearest to each pole, so that no stroke joins its two sides."""
    nearest = {min(line.x, key=lambda x: abs(x - pole)) for pole in poles}
    heights = [math.nan if x in nearest else y for x, y in zip(line.x, line.y, strict=True)]
    return line.model_copy(update={"y": heights})


def _line(task: CurvesTask, result: Findings, position: int) -> Line:
    member = result.members[position]
    symbols = task.model.symbols
    label = ", ".join(f"${symbols[name]} = {numbers.tex(value)}$" for name, value in member.parameters.items())
    varied = list(task.settings.vary.values())
    if len(varied) < 2:
        return Line(x=result.x, y=member.values, label=label, colour=position, dash=position)
    # The dash tells the last parameter's value, and the colour those of the others.
    colour, dash = divmod(position, len(varied[-1]))
    width = _THINNEST + _WIDTH_STEP * (colour % _WEIGHTS)
    return Line(x=result.x, y=member.values, label=label, colour=colour, dash=dash, width=width)


FIGURES = {"family": family}
