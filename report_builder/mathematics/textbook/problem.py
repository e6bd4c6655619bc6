"""What is to be solved by hand."""

from dataclasses import dataclass

from report_builder.mathematics.textbook.names import MethodName
from report_builder.model.conditions import Condition, ConditionTerm
from report_builder.model.expressions.tree import ONE, Node
from report_builder.model.system import Model

Conditions = tuple[Condition, ...]


@dataclass(frozen=True)
class Problem:
    """Each of the `cases` is a set of conditions, and gets its own solution.

    `known` is a solution to start from, for reduction of order, and `terms` is the length of a power series.
    """

    model: Model
    cases: tuple[Conditions, ...] = ()
    method: MethodName | None = None
    known: Node | None = None
    terms: int = 6


def starting_from(time: Node, state: dict[str, Node]) -> Conditions:
    return tuple(
        Condition(terms=[ConditionTerm(coefficient=ONE, variable=variable, at=time)], value=value)
        for variable, value in state.items()
    )
