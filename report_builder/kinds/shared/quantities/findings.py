"""The record of a quantity's rate, and which quantities a task has used."""

from collections.abc import Iterable

from report_builder.mathematics.quantities.findings import QuantityRate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

__all__ = ["QuantityRate", "quantities_in"]


def quantities_in(model: Model, trees: Iterable[Node]) -> list[str]:
    """The quantities that the trees name themselves, in the model's order."""
    named = {name for tree in trees for name in _defined_names(tree)}
    return [name for name, _ in model.quantities if name in named]


def _defined_names(tree: Node) -> list[str]:
    if tree.op == "defined":
        return [tree.text, *(name for argument in tree.args[1:] for name in _defined_names(argument))]
    return [name for part in tree.args for name in _defined_names(part)]
