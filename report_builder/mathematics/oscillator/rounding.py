"""An exact formula in decimals. Its constants are worked out in many digits first, since their terms may cancel."""

from collections.abc import Callable

from report_builder.core import numbers
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import ONE, Node, factors_of, number, product

_FIGURES = 5
# Of the 150 digits in which constants are worked out, an exact decimal agrees to at least this many.
_SAME_DECIMAL = 1e-100

_Write = Callable[[Node], float]


def _in_full(constant: Node) -> float:
    return float(compiled((constant,), (), "precise")()[0])


def _short(constant: Node) -> float:
    return float(numbers.plain(_in_full(constant), _FIGURES))


def rounded(node: Node) -> Node:
    return _in_decimals(node, _short)


def in_floats(node: Node) -> Node:
    return _in_decimals(node, _in_full)


def is_short(node: Node) -> bool:
    """Whether rounding it changes nothing."""
    unchanged = []

    def compare(constant: Node) -> float:
        decimal = _short(constant)
        error = Node("add", (constant, number(-decimal)))
        unchanged.append(abs(_in_full(error)) <= _SAME_DECIMAL * abs(decimal))
        return decimal

    _in_decimals(node, compare)
    return all(unchanged)


def _in_decimals(node: Node, write: _Write) -> Node:
    if not node.names():
        return number(write(node))
    if node.op == "pow":
        base, exponent = node.args
        return Node("pow", (_in_decimals(base, write) if base.names() else base, _in_decimals(exponent, write)))
    if node.op in ("mul", "neg") or _has_constant_divisor(node):
        return _multiple(node, write)
    if node.op == "add":
        node = _with_one_constant(node)
    return Node(node.op, tuple(_in_decimals(arg, write) for arg in node.args), node.text)


def _has_constant_divisor(node: Node) -> bool:
    return node.op == "div" and not node.args[1].names()


def _with_one_constant(total: Node) -> Node:
    """The constant terms as one, where the first of them stood."""
    constants = tuple(term for term in total.args if not term.names())
    if len(constants) < 2:
        return total
    terms = [term for term in total.args if term.names()]
    terms.insert(total.args.index(constants[0]), Node("add", constants))
    return Node("add", tuple(terms))


def _multiple(node: Node, write: _Write) -> Node:
    constants, factors = _split(node)
    coefficient = write(product(constants))
    size = number(abs(coefficient))
    others = [_in_decimals(factor, write) for factor in factors]
    whole = product(others if size == ONE else [size, *others])
    return Node("neg", (whole,)) if coefficient < 0 else whole


def _split(node: Node) -> tuple[list[Node], list[Node]]:
    """The constant factors of a product, and the others."""
    if not node.names():
        return [node], []
    if node.op == "neg" or _has_constant_divisor(node):
        constants, factors = _split(node.args[0])
        return [Node(node.op, (product(constants), *node.args[1:]))], factors
    if node.op != "mul":
        return [], [node]
    parts = [_split(factor) for factor in factors_of(node)]
    return [each for constants, _ in parts for each in constants], [each for _, factors in parts for each in factors]
