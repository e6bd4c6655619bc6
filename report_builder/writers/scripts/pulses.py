"""Whether an integrator that chooses its own steps might step over something."""

from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_SWITCHING = ("abs", "sign", "floor", "mod", "min", "max")


def may_have_pulses(model: Model) -> bool:
    """Not if nothing switches, and the time occurs only in sums and products of itself, sines and cosines."""
    rates = [rate.expanded() for rate in model.rates]
    nodes = [node for rate in rates for node in rate.walk()]
    switches = any(node.op == "cases" or (node.op == "call" and node.text in _SWITCHING) for node in nodes)
    return switches or not all(_is_gentle(rate, model.time) for rate in rates)


def _is_gentle(node: Node, time: str) -> bool:
    if time not in node.names() or node.op == "name":
        return True
    if node.op == "div":
        return time not in node.args[1].names() and _is_gentle(node.args[0], time)
    is_wave = node.op == "call" and node.text in ("sin", "cos")
    return (is_wave or node.op in ("add", "neg", "mul")) and all(_is_gentle(part, time) for part in node.args)
