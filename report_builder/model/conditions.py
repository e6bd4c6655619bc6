"""Initial and boundary conditions, such as y(pi/2) = 3 or y(1) + y'(1) = 0."""

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


class ConditionTerm(Record):
    """coefficient * variable(at), where `variable` is one of the model's, such as y'."""

    coefficient: Node
    variable: str
    at: Node


class Condition(Record):
    """The sum of the `terms` equals `value`. The trees may hold the names of parameters, and no others."""

    terms: list[ConditionTerm]
    value: Node
