"""Graphs of functions, phase lines and bifurcation diagrams."""

from report_builder.core import numbers
from report_builder.kinds.curves.findings import Findings
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot


def family(task: CurvesTask, result: Findings, index: int | None) -> Plot:
    described, plan = task.described, task.prepared
    inner = len(list(task.settings.vary.values())[-1]) if len(task.settings.vary) > 1 else 0
    lines = [
        Line(
            x=result.x,
            y=member.values,
            label=", ".join(f"${task.model.symbols[key]} = {numbers.tex(v)}$" for key, v in member.parameters.items()),
            colour=n // inner if inner else n,
            dash=n % inner if inner else n,
            # Weight repeats what colour says, for pages printed in grey.
            width=0.8 + 0.55 * (n // inner % 3) if inner else 1.3,
        )
        for n, member in enumerate(result.members)
    ]
    y_label = f"${task.model.tex(plan.function)}$" if plan.function.op == "defined" else "value of the function"
    return Plot(panels=[Panel(x_label=labels.axis(described, plan.variable), y_label=y_label, lines=lines)])


FIGURES = {"family": family}
