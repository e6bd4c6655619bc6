"""The panels of a figure in which each curve that is plotted or measured has its own."""

from collections.abc import Iterable

from report_builder.core import limits
from report_builder.kinds.shared.measures.marks import subjects
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, lone_name
from report_builder.model.system import Model
from report_builder.plotting import labels
from report_builder.project.models import DescribedModel


def shown_curves(model: Model, asked: list[Node], measures: Iterable[Measure]) -> list[Node]:
    """Those that were asked for, and then whatever else is measured."""
    measured = [node for measure in measures for node in subjects(measure, model)]
    return list(dict.fromkeys([*asked, *measured]))[: limits.VARIABLES]


def curve_axis(described: DescribedModel, node: Node, number: int) -> str:
    """The panel's `number` stands in for a formula that a figure cannot show."""
    if name := lone_name(node):
        return labels.axis(described, name)
    return labels.formula(described.model.tex(node, inline=True)) or f"curve {number + 1}"
