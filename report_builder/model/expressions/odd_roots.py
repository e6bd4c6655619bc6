"""Powers such as y^(2/3), which have no value for a negative base here, but which many books read as real roots."""

import math
from collections.abc import Mapping
from fractions import Fraction

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# An exponent is read as a fraction with at most this denominator.
_HIGHEST_ROOT = 1000


def odd_fraction(exponent: float) -> Fraction | None:
    """The exponent as a fraction, if its denominator is odd and not 1."""
    if not math.isfinite(exponent):
        return None
    fraction = Fraction(exponent).limit_denominator(_HIGHEST_ROOT)
    is_odd = fraction.denominator > 1 and fraction.denominator % 2 == 1
    return fraction if is_odd and math.isclose(fraction, exponent) else None


def odd_exponent(node: Node, values: Mapping[str, float]) -> Fraction | None:
    """That of a power whose exponent is constant, and has an odd denominator."""
    if node.op != "pow" or not set(node.args[1].names()) <= set(values):
        return None
    return odd_fraction(evaluate(node.args[1], dict(values)))


def with_real_roots(node: Node, values: Mapping[str, float]) -> Node:
    """With |y|^(2/3) for y^(2/3), and sign(y) |y|^(1/3) for y^(1/3)."""
    args = tuple(with_real_roots(arg, values) for arg in node.args)
    fraction = odd_exponent(node, values)
    if fraction is None:
        return Node(node.op, args, node.text)
    base, exponent = args
    size = Node("pow", (Node("call", (base,), "abs"), exponent))
    return Node("mul", (Node("call", (base,), "sign"), size)) if fraction.numerator % 2 else size
