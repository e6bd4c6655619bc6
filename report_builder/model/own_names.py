"""Formulas in a model's own names: its time, variables, rates, parameters, definitions and quantities."""

from collections.abc import Iterable, Mapping

from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.size import check_size
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def parse_in(
    model: Model, text: str, further: Iterable[str] = (), definitions: Mapping[str, Definition] | None = None
) -> Node:
    """A quantity or a rate in the tree prints as its name and expands to its formula. `further` names stay names."""
    derived = model.derived
    if definitions is None:
        definitions = {node.text: _definition(node) for node in model.definitions}
    # These are read as variables are, so that E(t) is E and not a product.
    varying = dict.fromkeys([*model.variables, *derived, *further])
    tree = parse(text, model.values, variables=varying, time=model.time, definitions=definitions)
    return with_formulas(tree, derived)


def with_formulas(tree: Node, formulas: Mapping[str, Node]) -> Node:
    """Each name that has a formula carries it, as the use of a definition does."""
    used = {text: Node("defined", (formulas[text],), text) for text in tree.names() if text in formulas}
    if not used:
        return tree
    filled = tree.replace(used)
    check_size(filled)
    return filled


def _definition(defined: Node) -> Definition:
    body, *arguments = defined.args
    names = tuple(argument.text for argument in arguments)
    return Definition(names, body, declared_as_function=True)
