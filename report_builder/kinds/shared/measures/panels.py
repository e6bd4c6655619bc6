"""The panels of a figure in which each curve that is plotted or measured has its own."""

from report_builder.model.expressions.tree import Node
from report_builder.model.measures import lone_name
from report_builder.plotting import labels
from report_builder.project.models import DescribedModel


def curve_axis(described: DescribedModel, node: Node, number: int) -> str:
    """The panel's `number` stands in for a formula that a figure cannot show."""
    if name := lone_name(node):
        return labels.axis(described, name)
    return labels.formula(described.model.tex(node, inline=True)) or f"curve {number + 1}"
