"""Values put into a formula as by hand: with a = 1 and b = -3, y'' - (a + b) y' + a b y becomes y'' + 2y' - 3y.

Only the arithmetic that the values bring about is done. The rest keeps the order and the form in which it was typed.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, number, product, rational

# A number that is longer, or a power that is higher, reads better as it was typed.
_MOST_DIGITS = 12
_HIGHEST_POWER = 8


def with_values(node: Node, values: Mapping[str, Node]) -> Node:
    if not values.keys() & node.names():
        return node
    if node.op == "name":
        return values[node.text]
    filled = Node(node.op, tuple(with_values(arg, values) for arg in node.args), node.text)
    if (value := _exact(filled)) is not None:
        return _numeral(value, filled)
    match filled.op:
        case "add":
            return _sum(filled.args)
        case "neg":
            return _negated(filled.args[0])
        case "mul":
            return _product(filled)
        case "div":
            return _quotient(*filled.args)
        case "pow" if _exact(filled.args[1]) == 1:
            return filled.args[0]
    return filled


def _exact(node: Node) -> Fraction | None:
    """The value of plain arithmetic on short numbers."""
    if node.op == "number":
        is_short = node.text.replace(".", "").isdecimal() and len(node.text) <= _MOST_DIGITS
        return Fraction(node.text) if is_short else None
    parts = [part for part in map(_exact, node.args) if part is not None]
    if len(parts) < len(node.args):
        return None
    value = _calculated(node.op, parts)
    return value if value is not None and max(abs(value.numerator), value.denominator) < 10**_MOST_DIGITS else None


def _calculated(operation: str, parts: list[Fraction]) -> Fraction | None:
    match operation, parts:
        case "add", _:
            return sum(parts, Fraction(0))
        case "mul", _:
            return math.prod(parts, start=Fraction(1))
        case "neg", [value]:
            return -value
        case "div", [above, below] if below:
            return above / below
        case "pow", [base, exponent] if exponent in range(1, _HIGHEST_POWER + 1):
            return base ** int(exponent)
    return None


def _numeral(value: Fraction, source: Node) -> Node:
    """A decimal if `source` has one and the value is one exactly, and otherwise a fraction."""
    has_decimals = any(part.op == "number" and "." in part.text for part in source.walk())
    decimal = number(float(value))
    return decimal if has_decimals and _exact(decimal) == value else rational(value)


def _negated(node: Node) -> Node:
    if node.is_zero:
        return node
    return node.args[0] if node.op == "neg" else Node("neg", (node,))


def _sum(terms: Sequence[Node]) -> Node:
    kept = tuple(term for term in terms if not term.is_zero)
    if not kept:
        return ZERO
    return Node("add", kept) if len(kept) > 1 else kept[0]


def _product(node: Node) -> Node:
    """The numbers among the factors become one, in front."""
    coefficient = Fraction(1)
    others = []
    for factor in factors_of(node):
        if factor.op == "neg":
            coefficient, factor = -coefficient, factor.args[0]
        if (value := _exact(factor)) is None:
            others.append(factor)
        else:
            coefficient *= value
    if not coefficient:
        return ZERO
    size = _numeral(abs(coefficient), node)
    whole = product(others if size == ONE else [size, *others])
    return _negated(whole) if coefficient < 0 else whole


def _quotient(above: Node, below: Node) -> Node:
    if above.op == "neg":
        return _negated(_quotient(above.args[0], below))
    if below.op == "neg":
        return _negated(_quotient(above, below.args[0]))
    return above if above.is_zero or below == ONE else Node("div", (above, below))
