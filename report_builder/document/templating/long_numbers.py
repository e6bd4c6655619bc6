"""A formula whose long numbers are rounded to decimals: 709386040558737 y/1000000000000000 as 0.709386 y."""

import math
from fractions import Fraction

from report_builder.core import numbers
from report_builder.model.expressions.tree import ONE, Node, factors_of, number, product

_MOST_DIGITS = 7
_FIGURES = 6

# A coefficient, and what it multiplies.
_Multiple = tuple[Fraction, Node]


class Shortened:
    """`node` is the formula to print, and `is_rounded` says whether it differs in value from the one given."""

    def __init__(self, node: Node) -> None:
        self.is_rounded = False
        self.node = self._short(node)

    def _short(self, node: Node) -> Node:
        return self._written(*self._split(node)) if _has_long_number(node) else node

    def _split(self, node: Node) -> _Multiple:
        if node.op == "number":
            return Fraction(node.text), ONE
        if node.op == "neg":
            size, rest = self._split(node.args[0])
            return -size, rest
        if node.op == "mul":
            parts = [self._split(factor) for factor in node.args]
            others = [factor for _, rest in parts for factor in factors_of(rest) if factor != ONE]
            return math.prod((size for size, _ in parts), start=Fraction(1)), product(others)
        if node.op == "div":
            (top, above), (bottom, below) = map(self._split, node.args)
            return top / bottom, above if below == ONE else Node("div", (above, below))
        if not _has_long_number(node):
            return Fraction(1), node
        if node.op == "add":
            return self._split_sum(node)
        if node.op == "pow" and node.args[1].op == "number" and node.args[1].text.isdecimal():
            size, base = self._split(node.args[0])
            return size ** int(node.args[1].text), ONE if base == ONE else Node("pow", (base, node.args[1]))
        return Fraction(1), Node(node.op, tuple(map(self._short, node.args)), node.text)

    def _split_sum(self, node: Node) -> _Multiple:
        """A sum that was cleared of fractions has only huge coefficients, and is divided by the roundest."""
        terms = [self._split(term) for term in node.args]
        sizes = [abs(size) for size, _ in terms]
        is_cleared = all(size.denominator == 1 and size >= 10**_MOST_DIGITS for size in sizes)
        scale = min(sizes, key=lambda size: len(str(size).rstrip("0"))) if is_cleared else Fraction(1)
        return scale, Node("add", tuple(self._written(size / scale, rest) for size, rest in terms))

    def _written(self, coefficient: Fraction, rest: Node) -> Node:
        size = number(numbers.to_figures(float(abs(coefficient)), _FIGURES))
        self.is_rounded |= Fraction(size.text) != abs(coefficient)
        above, *below = rest.args if rest.op == "div" else (rest,)
        top = product([factor for factor in (size, *factors_of(above)) if factor != ONE])
        whole = Node("div", (top, *below)) if below else top
        return Node("neg", (whole,)) if coefficient < 0 else whole


def _has_long_number(node: Node) -> bool:
    """A definition prints as its name, so its numbers do not count."""
    if node.op == "number":
        digits = node.text.lower().partition("e")[0].replace(".", "")
        return len(digits.lstrip("0")) > _MOST_DIGITS
    return node.op != "defined" and any(map(_has_long_number, node.args))
