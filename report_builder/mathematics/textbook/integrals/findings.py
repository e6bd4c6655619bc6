"""An antiderivative, and how it was found."""

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


class Integral(Record):
    """`value` is an antiderivative of `integrand` with respect to `variable`."""

    integrand: Node
    variable: str
    value: Node
