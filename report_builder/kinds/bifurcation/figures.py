from report_builder.core import numbers
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.plotting import labels, windows
from report_builder.plotting.plot import Line, Marker, Marks, Panel, Plot

_POINT_MARKERS: dict[str, Marker] = {
    "fold": "point",
    "transcritical": "square",
    "pitchfork": "triangle",
    "hopf": "undetermined",
}


def bifurcation(task: BifurcationTask, result: Findings, index: int | None) -> Plot:
    described, parameter, (low, high) = task.described, task.prepared, task.settings.range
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
        x_label = f"parameter {labels.symbol(described, parameter)}"
        y_label = labels.axis(described, variable)
        panels.append(
            Panel(x_label=x_label, y_label=y_label, x_range=(low, high), y_range=y_range, lines=lines, marks=marks)
        )
    return Plot(panels=panels, columns=len(panels))


FIGURES = {"diagram": bifurcation}
