"""What the wording takes from the way in which an equation was typed."""

from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_SWITCHES = ("abs", "sign", "min", "max", "floor", "mod")


def is_piecewise(model: Model) -> bool:
    moving = {model.time, *model.variables}
    parts = (part for rate in model.rates for part in rate.expanded().walk())
    switches = (part for part in parts if part.op == "cases" or (part.op == "call" and part.text in _SWITCHES))
    return any(moving & set(switch.names()) for switch in switches)


def has_forcing_to_move(model: Model) -> bool:
    """Whether a term without the unknown stands beside the highest derivative, as x does in y'' + y - x = 0."""
    equation = model.equations[0].expanded()
    for side in (equation.left, equation.right):
        if side.op == "add" and set(_derivatives(model, side)) - set(model.variables):
            return any(not _derivatives(model, term) for term in side.args)
    return False


def _derivatives(model: Model, node: Node) -> list[str]:
    """Those that it names, the unknowns themselves among them."""
    return [name for name in node.names() if split_derivative(name)[0] in model.orders]
