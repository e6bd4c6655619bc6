"""Whether the parts of an elimination of time belong to the model, and to each other."""

from report_builder.evidence.reading import Reader
from report_builder.mathematics.derivations.findings import Conserved, FirstIntegral
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def is_ratio_of_rates(model: Model, slope: Node) -> bool:
    """Above and below the line are compared apart, since the first rate may be zero."""
    if slope.op != "div":
        return False
    reader = Reader(model)
    above, below = map(reader.value, slope.args)
    first, second = reader.system.rates
    return reader.is_zero(above - second) and reader.is_zero(below - first)


def leads_to_quantity(found: Conserved) -> bool:
    """Whether the steps end in the quantity. Without a quantity there are no steps."""
    if found.quantity is None or not found.steps:
        return found.quantity is None and not found.steps
    if found.out_of_work:
        return False
    last = found.steps[-1]
    return isinstance(last.rule, FirstIntegral) and [line.right for line in last.equations] == [found.quantity]


def has_values_in(model: Model, quantity: Node | None, in_numbers: Node | None) -> bool:
    if quantity is None or in_numbers is None:
        return False
    reader = Reader(model.in_numbers())
    return reader.is_zero(reader.value(quantity.replace(dict(model.parameters))) - reader.value(in_numbers))
