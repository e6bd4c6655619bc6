"""Sums, products and determinants of trees, with plain numbers worked out as they would be by hand."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, product, rational
from report_builder.model.linear_terms import difference, terms_of

# Arithmetic that would need more digits than a typed number may have is left undone.
_LARGEST_PART = 10**40


def as_fraction(node: Node) -> Fraction | None:
    """The value of a whole number, a decimal or a quotient of them."""
    if node.op == "number":
        value = Fraction(node.text)
        return value if max(value.numerator, value.denominator) < _LARGEST_PART else None
    if node.op not in ("neg", "div"):
        return None
    first, *divisor = map(as_fraction, node.args)
    if first is None:
        return None
    if not divisor:
        return -first
    return first / divisor[0] if divisor[0] else None


def negative(node: Node) -> Node:
    return difference([], terms_of(node))


def total(nodes: Iterable[Node]) -> Node:
    terms = [term for node in nodes for term in terms_of(node)]
    values = [value for value in map(as_fraction, terms) if value is not None]
    if len(values) == len(terms):
        return rational(sum(values, Fraction()))
    return difference(terms, [])


def times(first: Node, second: Node) -> Node:
    """With its sign in front, and without a factor of 1."""
    if first.is_zero or second.is_zero:
        return ZERO
    if first.op == "neg":
        return negative(times(first.args[0], second))
    if second.op == "neg":
        return negative(times(first, second.args[0]))
    if ONE in (first, second):
        return second if first == ONE else first
    left, right = as_fraction(first), as_fraction(second)
    if left is not None and right is not None:
        return rational(left * right)
    ordered = (second, first) if right is not None else (first, second)
    return product([factor for node in ordered for factor in factors_of(node)])


def cofactor(rows: Sequence[Sequence[Node]], row: int, column: int) -> Node:
    minor = [[*entries[:column], *entries[column + 1 :]] for index, entries in enumerate(rows) if index != row]
    return negative(determinant(minor)) if (row + column) % 2 else determinant(minor)


def determinant(rows: Sequence[Sequence[Node]]) -> Node:
    if not rows:
        return ONE
    return total(times(entry, cofactor(rows, 0, column)) for column, entry in enumerate(rows[0]) if not entry.is_zero)
