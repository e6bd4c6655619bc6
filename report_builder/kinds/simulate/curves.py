"""The figure of the curves that an author chose, for each value of a varied parameter, with the measures marked."""

import math
from dataclasses import dataclass

from report_builder.core import limits, numbers
from report_builder.kinds.shared import sketches
from report_builder.kinds.shared.measures.marks import Reading, marked, readings_on
from report_builder.kinds.shared.measures.subjects import subjects
from report_builder.kinds.shared.runs.expression_curves import curve_of, window_of
from report_builder.kinds.shared.runs.figures import blow_up_marks, components, shared_axis, stacked
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import lone_name
from report_builder.model.system import Model
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot

# Curves share an axis only if none is so much smaller than another that it would look flat.
_GREATEST_RATIO = 12


def curves(task: SimulateTask, result: Findings, index: int | None) -> Plot:
    """`index` picks one start."""
    settings = task.settings
    if settings.is_plain:
        return components(task, result, index)
    figure = _Figure(task, result.of_start(index), names_starts=index is None and len(settings.starts) > 1)
    plot = stacked([figure.panel(group) for group in figure.groups()])
    # The names of measures are too long for a legend at the side.
    return plot.model_copy(update={"wide": bool(settings.measure)})


def run_label(task: SimulateTask, run: Run, names_start: bool) -> str:
    model = task.model
    typed = task.prepared.variation.typed(run.parameters)
    values = [
        labels.formula(f"{model.symbols[name]} = {model.tex(typed[name], inline=True)}")
        or f"${model.symbols[name]} = {numbers.tex(value)}$"
        for name, value in run.parameters.items()
    ]
    return ", ".join([*values, labels.start(task.described, run.start)] if names_start else values)


def models_of(task: SimulateTask, runs: list[Run]) -> sketches.Models:
    return sketches.varied(task.model, task.prepared.variation, [run.parameters for run in runs])


@dataclass(frozen=True)
class _Figure:
    task: SimulateTask
    runs: list[Run]
    names_starts: bool

    def model_of(self, run: Run) -> Model:
        return self.task.prepared.variation.model_for(self.task.model, run.parameters)

    def groups(self) -> list[list[Node]]:
        """The curves of each panel: those that were asked for, and then whatever else is measured."""
        asked = self.task.prepared.curves
        groups = [list(asked)] if self._can_share(asked) else [[node] for node in asked]
        for measure in self.task.settings.measure.values():
            missing = [node for node in subjects(measure, self.task.model) if all(node not in each for each in groups)]
            groups += [missing] if missing and self._can_share(missing) else [[node] for node in missing]
        return groups[: limits.VARIABLES]

    def _can_share(self, nodes: list[Node]) -> bool:
        """With several runs, colour and dash are taken up by telling those apart."""
        if len(self.runs) > 1:
            return False
        (run,) = self.runs
        units = {self.task.described.entry(lone_name(node)).unit for node in nodes}
        lines = [curve_of(self.model_of(run), node, run.path) for node in nodes]
        sizes = [max((abs(y) for y in line.y if math.isfinite(y)), default=0) for line in lines]
        return len(units) == 1 and max(sizes) <= _GREATEST_RATIO * min(sizes)

    def panel(self, nodes: list[Node]) -> Panel:
        described = self.task.described
        drawn = [(run, node, self._line(number, node, nodes)) for number, run in enumerate(self.runs) for node in nodes]
        lines = [line for _, _, line in drawn]
        y_range = window_of([(run, line) for run, _, line in drawn])
        panel = Panel(
            x_label=labels.axis(described, described.model.time),
            y_label=self._axis(nodes),
            lines=lines + (blow_up_marks(self.runs, y_range) if y_range else []),
            x_range=self.task.settings.span if y_range else None,
            y_range=y_range,
            sketch=sketches.against_time(models_of(self.task, self.runs), nodes),
        )
        readings = [reading for run, node, line in drawn for reading in self._readings(run, node, line)]
        return marked(panel, readings, alone=len(self.runs) == 1)

    def _line(self, number: int, node: Node, nodes: list[Node]) -> Line:
        run = self.runs[number]
        label = run_label(self.task, run, self.names_starts)
        if len(nodes) > 1:
            label, number = f"{self._name(node)} {label}".strip(), nodes.index(node)
        line = curve_of(self.model_of(run), node, run.path)
        return line.model_copy(update={"label": label, "colour": number, "dash": number})

    def _name(self, node: Node) -> str:
        if name := lone_name(node):
            return labels.named(self.task.described, name)
        asked = self.task.prepared.curves
        fallback = f"curve {asked.index(node) + 1}" if node in asked else "measured value"
        return labels.formula(self.task.model.tex(node, inline=True)) or fallback

    def _axis(self, nodes: list[Node]) -> str:
        described = self.task.described
        variables = described.model.variables
        names = list(map(lone_name, nodes))
        if all(name in variables for name in names):
            return shared_axis(described, list(map(variables.index, names)))
        if len(nodes) == 1:
            return labels.axis(described, names[0]) if names[0] else self._name(nodes[0])
        listed = labels.formula(", ".join(described.model.tex(node, inline=True) for node in nodes))
        return labels.with_unit(listed or "value", described.entry(names[0]).unit)

    def _readings(self, run: Run, node: Node, line: Line) -> list[Reading]:
        settings = self.task.settings
        described = self.task.described
        return readings_on(node, line, described, self.model_of(run), settings.measure, run.measures, settings.span)
