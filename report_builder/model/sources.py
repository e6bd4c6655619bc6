"""The terms that drive an equation and have no parameter to give them a unit, such as the 12 of R q' + q/C = 12."""

from collections.abc import Callable
from typing import Literal

from report_builder.model.expressions.tree import ONE, Node
from report_builder.model.system import Model

# Their value has a unit if their arguments have one.
_PASS_ON_A_UNIT = ("abs", "min", "max", "mod", "sqrt")
# What a term is a term of. In a factor, as in r (1 - x/K), a 1 is a pure number.
_Place = Literal["rate", "numerator", "factor"]


def summands(node: Node) -> list[Node]:
    """The terms of a sum, without their signs."""
    return [term for arg in node.args for term in summands(arg)] if node.op in ("add", "neg") else [node]


class Sources:
    """Finds them in the rates, where solving for the derivative may have put them over its coefficient."""

    def __init__(self, model: Model) -> None:
        self._model = model
        sides = [summands(side.expanded()) for each in model.equations for side in (each.left, each.right)]
        self._typed = {term for side in sides for term in side}
        self._one_stands_alone = [ONE] in sides

    def changed(self, rate: Node, change: Callable[[Node], Node], free_one: Callable[[], Node]) -> Node:
        """The rate with `change` applied to each source.

        The 1 of R q' = 1 - q/C may be a source or a pure number. `free_one` gives what takes its place.
        """

        def visit(node: Node, place: _Place, is_beside_state: bool) -> Node:
            if node.op in ("add", "neg"):
                is_beside_state = is_beside_state or self._has_state(node)
                return Node(node.op, tuple(visit(term, place, is_beside_state) for term in node.args))
            if node == ONE and place == "factor":
                return node
            if node == ONE and place == "numerator" and not self._one_stands_alone:
                return free_one() if ONE in self._typed else node
            if self._is_bare(node):
                return change(node) if is_beside_state or node in self._typed else node
            if node.op == "div" and (self._has_state(node) or node not in self._typed):
                above = visit(node.args[0], "factor" if place == "factor" else "numerator", False)
                return Node("div", (above, node.args[1]))
            if node.op == "mul" and sum(map(self._has_state, node.args)) == 1:
                factors = (visit(part, "factor", False) if self._has_state(part) else part for part in node.args)
                return Node("mul", tuple(factors))
            return node

        return visit(rate, "rate", False)

    def _has_state(self, node: Node) -> bool:
        return not set(node.names()).isdisjoint(self._model.variables)

    def _is_bare(self, term: Node) -> bool:
        return not (term.is_zero or self._has_state(term) or self._is_scaled(term))

    def _is_scaled(self, node: Node) -> bool:
        """Whether a parameter enters its unit, as F does in F cos(w t) and w does not."""
        if node.op == "name":
            return node.text in self._model.values
        if node.is_condition or (node.op == "call" and node.text not in _PASS_ON_A_UNIT):
            return False
        return any(map(self._is_scaled, node.args[:1] if node.op == "pow" else node.args))
