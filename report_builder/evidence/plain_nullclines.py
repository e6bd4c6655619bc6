"""Whether nullclines are so plain that a report must not say it found no formulas for them."""

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A polynomial with no more nodes than this, and no higher power, is factored well within any budget of work.
_MOST_NODES = 30
_POWERS = ("2", "3")
# A state at which no rate is likely to vanish by accident.
_PROBE = (0.37, 0.83)


def has_plain_nullclines(model: Model) -> bool:
    """Whether both rates are short polynomials in the variables, and neither is constant."""
    values = model.values | model.state(_PROBE)
    for rate in (rate.expanded() for rate in model.rates):
        nodes = list(rate.walk())
        moved = (evaluate(rate, values | {variable: 1.0}) for variable in model.variables)
        if len(nodes) > _MOST_NODES or not all(map(_is_polynomial, nodes)) or set(moved) == {evaluate(rate, values)}:
            return False
    return True


def _is_polynomial(node: Node) -> bool:
    if node.op == "pow":
        return node.args[0].op == "name" and node.args[1].op == "number" and node.args[1].text in _POWERS
    if node.op == "div":
        return node.args[1].op == "number"
    return node.op in ("number", "name", "add", "neg", "mul")
