"""A condition on a measure, and the working that solves it for a parameter."""

from dataclasses import dataclass

from report_builder.core.records import Record
from report_builder.model.expressions.tree import ZERO, Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model


@dataclass(frozen=True)
class Demand:
    """On the solution from `start`, the `measure` is to equal `level`. All of these may hold the `parameter`."""

    model: Model
    parameter: str
    start: dict[str, Node]
    span: tuple[Node, Node]
    measure: Measure
    level: Node

    @property
    def sides(self) -> tuple[Node, Node]:
        """For a first or last time, the two things that are equal then."""
        subject = self.measure.subject
        if self.measure.level:
            return subject, self.measure.level
        return (subject.args[0], subject.args[1]) if subject.op == "compare" else (self.measure.margin, ZERO)


class Derivation(Record):
    """`curve` is the unknown from the start, and `left` = `right` the condition on it.

    `formulas` has one for each solution, or none if the parameter could not be isolated.
    """

    # For an equation of higher order, the general solution and what the start makes of its constants.
    general: Node | None = None
    constants: dict[str, Node] = {}
    # A letter that stands for the starting value.
    letters: dict[str, Node] = {}
    curve: Node
    # When a greatest or least value is taken.
    moment: Node | None = None
    left: Node
    right: Node
    formulas: list[Node]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for node in (self.curve, self.left, self.right) for name in node.names()))
