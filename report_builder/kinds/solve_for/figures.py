"""The measure against the parameter, with its level and the solutions."""

from report_builder.core import numbers
from report_builder.kinds.shared.scans.figures import across, measure_panel
from report_builder.kinds.solve_for.findings import Findings
from report_builder.kinds.solve_for.settings import SolveForTask, level_at
from report_builder.plotting.plot import Line, Marks, Plot

_HEIGHT = 170
_THIN = 0.8


def search(task: SolveForTask, result: Findings, index: int | None) -> Plot:
    breaks = [(each.before.value + each.after.value) / 2 for each in result.breaks]
    panel = measure_panel(task, result.target, result.points, [root.point for root in result.roots], breaks)
    values = task.prepared.values
    heights = [level_at(task, value) for value in values]
    level = Line(x=across(task, values), y=heights, label="required", colour="grey", dash=1, width=_THIN)
    marks = list(panel.marks)
    if found := result.values:
        symbol = task.model.symbols[task.prepared.parameter]
        label = f"${symbol} = {numbers.tex(result.only.value, result.only.digits)}$" if result.only else "solutions"
        heights = [level_at(task, value) for value in found]
        marks.append(Marks(x=across(task, found), y=heights, marker="diamond", label=label, colour="red"))
    panel = panel.model_copy(update={"lines": [*panel.lines, level], "marks": marks})
    return Plot(panels=[panel], panel_height=_HEIGHT)


FIGURES = {"search": search}
