"""Graphs of functions, phase lines and bifurcation diagrams."""

import math
from itertools import pairwise
from typing import Any

from .. import numbers
from ..tasks import windows
from ..tasks.base import Task
from ..tasks.bifurcation import Diagram
from ..tasks.curves import Family
from ..tasks.equilibria import Rest
from . import labels
from .planes import equilibrium_marks
from .plot import Line, Marker, Marks, Panel, Plot

_POINT_MARKERS: dict[str, Marker] = {
    "fold": "point",
    "transcritical": "square",
    "pitchfork": "triangle",
    "hopf": "undetermined",
}


def family(task: Task[Any], result: Family, index: int | None) -> Plot:
    subject, plan = task.subject, task.extra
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
    return Plot(panels=[Panel(x_label=labels.axis(subject, plan.variable), y_label=y_label, lines=lines)])


def rate(task: Task[Any], result: Rest, index: int | None) -> Plot:
    """The rate against the variable, with the phase line on the horizontal axis."""
    subject, model, variable = task.subject, task.model, task.model.variables[0]
    (x, y), (low, high) = result.graph or ([], []), result.window or (0, 1)
    shown = [point for point in result.points if low <= point.value <= high]
    cuts = sorted({low, high, *(point.value for point in shown), *(b for b in result.breaks if low < b < high)})
    flow = []
    for left, right in pairwise(cuts):
        middle = min(range(len(x)), key=lambda i: abs(x[i] - (left + right) / 2))
        if right - left > 0.03 * (high - low) and math.isfinite(y[middle]) and y[middle]:
            flow.append(((left + right) / 2, 1 if y[middle] > 0 else -1))
    finite = sorted(value for value in y if math.isfinite(value)) or [0.0]
    y_range = None
    if result.breaks:
        y_range = windows.around([0, finite[len(finite) // 12], finite[-1 - len(finite) // 12]])
    unit = subject.variables[variable].unit
    y_label = f"$d{model.symbols[variable]}/d{model.symbols[model.time]}$"
    panel = Panel(
        x_label=labels.axis(subject, variable),
        y_label=labels.with_unit(
            y_label, f"{unit} per {subject.time_unit.removesuffix('s')}" if unit and subject.time_unit else ""
        ),
        x_range=windows.padded((low, high), 0.02),
        y_range=y_range,
        lines=[Line(x=[low, high], y=[0, 0], colour="black", width=0.7), Line(x=x, y=y, label="rate of change")],
        marks=equilibrium_marks(shown),
        flow=flow,
    )
    return Plot(panels=[panel], panel_height=170)


def bifurcation(task: Task[Any], result: Diagram, index: int | None) -> Plot:
    subject, parameter, (low, high) = task.subject, task.extra, task.settings.range
    styles = {None: ("on the boundary", "grey", 2), False: ("unstable", "red", 1), True: ("stable", "blue", 0)}
    current, panels = task.model.values[parameter], []
    for row, variable in enumerate(task.model.variables[:2]):
        lines = [
            Line(x=branch.values, y=branch.states[row], label=label, colour=colour, dash=dash, width=1.5)
            for stable, (label, colour, dash) in styles.items()
            for branch in result.branches
            if branch.stable is stable
        ]
        # A branch that runs off to infinity must not flatten the rest.
        core = [y for line in lines for y in line.y[12:-12]] + [point.state[variable] for point in result.points]
        bottom, top = windows.around(core)
        seen = [y for line in lines for y in line.y if 2 * bottom - top <= y <= 2 * top - bottom] + core
        y_range = (
            windows.padded((min(seen), max(seen)), 0.06)
            if seen and max(seen) - min(seen) > 1e-9 * (top - bottom)
            else (bottom, top)
        )
        if low <= current <= high:
            label = f"${task.model.symbols[parameter]} = {numbers.tex(current)}$"
            lines.append(Line(x=[current] * 2, y=list(y_range), label=label, colour="grey", dash=2, width=0.9))
        groups = (
            (kind, marker, [p for p in result.points if p.type == kind]) for kind, marker in _POINT_MARKERS.items()
        )
        marks = [
            Marks(
                x=[p.value for p in group],
                y=[p.state[variable] for p in group],
                marker=marker,
                label=kind.replace("hopf", "Hopf"),
                colour="black",
            )
            for kind, marker, group in groups
            if group
        ]
        x_label = f"parameter {labels.symbol(subject, parameter)}"
        y_label = labels.axis(subject, variable)
        panels.append(
            Panel(x_label=x_label, y_label=y_label, x_range=(low, high), y_range=y_range, lines=lines, marks=marks)
        )
    return Plot(panels=panels, columns=len(panels))
