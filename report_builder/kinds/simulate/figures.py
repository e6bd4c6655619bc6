from typing import Any

from report_builder.kinds.shared.runs.figures import components, tamed
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marks, Panel, Plot


def orbits(task: SimulateTask, result: Any, index: int | None) -> Plot:
    described, (x, y, *_) = task.described, task.model.variables
    runs: list[Run] = result.runs if index is None else [result.runs[index]]
    lines = [
        Line(
            x=r.path.values[0],
            y=r.path.values[1],
            label=labels.start(described, r.start),
            colour=n,
            dash=n,
            arrows=3,
            width=1,
        )
        for n, r in enumerate(runs)
    ]
    starts = Marks(
        x=[r.start[x] for r in runs], y=[r.start[y] for r in runs], marker="start", label="start", colour="black"
    )
    panel = Panel(
        x_label=labels.axis(described, x),
        y_label=labels.axis(described, y),
        lines=lines,
        marks=[starts],
        x_range=tamed(runs, [0]),
        y_range=tamed(runs, [1]),
    )
    return Plot(panels=[panel], panel_height=200)


FIGURES = {"curves": components, "orbits": orbits}
