"""The figure of a family of curves."""

from report_builder.core import numbers
from report_builder.kinds.curves.findings import Findings
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot

# Weight repeats what colour says, for pages printed in grey. Widths are in points, and three can be told apart.
_THINNEST = 0.8
_WIDTH_STEP = 0.55
_WEIGHTS = 3


def family(task: CurvesTask, result: Findings, index: int | None) -> Plot:
    plan = task.prepared
    lines = [_line(task, result, position) for position in range(len(result.members))]
    is_named = plan.function.op == "defined"
    y_label = f"${task.model.tex(plan.function)}$" if is_named else "value of the function"
    return Plot(panels=[Panel(x_label=labels.axis(task.described, plan.variable), y_label=y_label, lines=lines)])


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
