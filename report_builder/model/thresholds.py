"""The constant at which an impulse, a step or a condition acts: the pi of delta(t - pi), or the 1 of x < 1."""

from report_builder.model.coefficients import Carriers, Coefficients
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.sources import summands
from report_builder.model.system import Model


class CoefficientsAndThresholds(Coefficients):
    """A threshold always has the unit of the quantity that passes it, and that quantity gets no coefficient."""

    def __init__(self, model: Model, carriers: Carriers) -> None:
        super().__init__(model, carriers)
        self.rates = [self._with_thresholds(rate) for rate in self.rates]

    def _named(self, node: Node) -> Node:
        return node if self._is_plain_switch(node) else super()._named(node)

    def _is_plain_switch(self, node: Node) -> bool:
        """Whether it compares one bare quantity with constants. In w t - pi it is w that balances the terms."""
        if not (node.is_impulse or node.op == "compare"):
            return False
        terms = [term for side in node.args for term in summands(side)]
        varying = [term for term in terms if set(term.names()) - self._parameters]
        if len(varying) != 1 or len(varying[0].names()) != 1:
            return False
        return all(part.op in ("name", "number", "constant", "mul", "div", "neg") for part in varying[0].walk())

    def _with_thresholds(self, node: Node) -> Node:
        each = self._threshold if self._is_plain_switch(node) else self._with_thresholds
        return Node(node.op, tuple(map(each, node.args)), node.text)

    def _threshold(self, node: Node) -> Node:
        if node.op in ("add", "neg"):
            return Node(node.op, tuple(map(self._threshold, node.args)))
        return node if node.names() or node.is_zero else self._new(evaluate(node, {}))
