"""An equation with smooth functions in place of its steps, impulses and corners in the independent variable.

The solvers decline such terms, but a method that takes any function of that variable applies to them as well.
"""

from dataclasses import replace

from report_builder.mathematics.textbook.names import MethodName
from report_builder.model.equations import Equation
from report_builder.model.expressions.tree import Node, name, number, product
from report_builder.model.system import Model

# These need no smoothness of a forcing or a coefficient, and no special form of it.
FOR_ANY_FUNCTION: tuple[MethodName, ...] = (
    "direct_integration",
    "separation",
    "integrating_factor",
    "bernoulli",
    "exact",
    "variation_of_parameters",
    "cauchy_euler",
    "reduction_of_order",
    "eigenvalues",
)
_NOT_SMOOTH = ("abs", "sign", "floor", "mod", "min", "max", "dirac")


def smoothed(model: Model) -> Model:
    """The model itself if it has no such term."""
    stand_ins = _StandIns(model)
    rates = tuple(stand_ins.put_into(rate.expanded()) for rate in model.rates)
    equations = tuple(
        Equation(stand_ins.put_into(each.left.expanded()), stand_ins.put_into(each.right.expanded()), each.notation)
        for each in model.equations
    )
    return replace(model, rates=rates, equations=equations) if stand_ins.given else model


class _StandIns:
    """Each term gets an arctangent of its own, which cancels against no other and suits no special method."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.given: dict[Node, Node] = {}

    def put_into(self, node: Node) -> Node:
        is_rough = node.op == "cases" or (node.op == "call" and node.text in _NOT_SMOOTH)
        if is_rough and self._is_in_time_alone(node):
            return self._for(node)
        if node.op == "cases" and all(map(self._is_in_time_alone, node.args[:-1:2])):
            conditions, values = (*node.args[:-1:2], node), (*node.args[1::2], node.args[-1])
            pairs = zip(conditions, values, strict=True)
            return Node("add", tuple(product([self._for(when), self.put_into(value)]) for when, value in pairs))
        return Node(node.op, tuple(map(self.put_into, node.args)), node.text)

    def _is_in_time_alone(self, node: Node) -> bool:
        return set(node.names()) - set(self._model.values) == {self._model.time}

    def _for(self, node: Node) -> Node:
        shifted = Node("add", (name(self._model.time), number(len(self.given) + 2)))
        return self.given.setdefault(node, Node("call", (shifted,), "atan"))
