"""Where an expression may lack a value, or jump."""

from collections.abc import Iterator

from report_builder.model.expressions.tree import Node

_RESTRICTED_FUNCTIONS = ("log", "log10", "sqrt", "tan", "sec", "csc", "cot", "asin", "acos")
_JUMPING_FUNCTIONS = ("sign", "floor", "mod")


def restricted_parts(tree: Node) -> Iterator[Node]:
    """Divisors, the bases of powers other than whole ones, and the arguments of functions such as ln."""
    for node in tree.walk():
        is_restricted_call = node.op == "call" and node.text in _RESTRICTED_FUNCTIONS
        if node.op == "div":
            yield node.args[1]
        elif is_restricted_call or _is_other_power(node):
            yield node.args[0]


def can_jump(tree: Node) -> bool:
    return any(node.op == "cases" or (node.op == "call" and node.text in _JUMPING_FUNCTIONS) for node in tree.walk())


def is_rational(tree: Node) -> bool:
    """Whether it is made by arithmetic and whole powers alone."""
    return not any(node.op in ("call", "cases") or _is_other_power(node) for node in tree.walk())


def _is_other_power(node: Node) -> bool:
    return node.op == "pow" and not (node.args[1].op == "number" and node.args[1].text.isdecimal())
