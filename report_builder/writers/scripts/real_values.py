"""MATLAB source that stays real. There, a root or logarithm of a negative number is complex; here it has no value."""

from collections.abc import Mapping

from report_builder.model.expressions.code import Printer
from report_builder.model.expressions.tree import E, Node

# For each function that can turn complex, the nearest argument at which it does not.
_NEAREST_ARGUMENT = {
    "sqrt": "max({}, 0)",
    "log": "max({}, realmin)",
    "log10": "max({}, realmin)",
    "asin": "min(max({}, -1), 1)",
    "acos": "min(max({}, -1), 1)",
}


def can_turn_complex(tree: Node) -> bool:
    return any(_is_restricted(node) for node in tree.expanded().walk())


def masked(tree: Node, names: Mapping[str, str]) -> str:
    """NaN where there is no value. Each part is masked, since two complex parts can have a real product."""
    return _Masking(names, "matlab").show(tree.expanded())


def continued(tree: Node, names: Mapping[str, str]) -> str:
    """Each part keeps its value from the edge of its domain, for a solver whose trial steps go just beyond."""
    return _Continuing(names, "matlab").show(tree.expanded())


def _is_restricted(node: Node) -> bool:
    if node.op == "pow":
        base, exponent = node.args
        return not (_is_whole(exponent) or _is_never_negative(base))
    if node.op != "call" or node.text not in _NEAREST_ARGUMENT:
        return False
    return node.text in ("asin", "acos") or not _is_never_negative(node.args[0])


def _is_whole(node: Node) -> bool:
    if node.op == "neg":
        return _is_whole(node.args[0])
    return node.op == "number" and float(node.text).is_integer()


def _is_never_negative(node: Node) -> bool:
    """Only where its form makes that plain."""
    match node.op:
        case "number" | "constant":
            return True
        case "add" | "mul" | "div":
            return all(map(_is_never_negative, node.args))
        case "pow":
            base, exponent = node.args
            return base == E or (exponent.op == "number" and float(exponent.text) % 2 == 0)
    return node.op == "call" and node.text in ("abs", "exp")


class _Masking(Printer):
    def show(self, node: Node) -> str:
        text = super().show(node)
        return f"realOnly({text})" if _is_restricted(node) else text


class _Continuing(Printer):
    def show(self, node: Node) -> str:
        if not _is_restricted(node):
            return super().show(node)
        arguments = ", ".join(map(self.show, node.args))
        if node.op == "pow":
            return f"edgePower({arguments})"
        return self.call(node.text, [_NEAREST_ARGUMENT[node.text].format(arguments)])
