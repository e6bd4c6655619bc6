"""The formulas of a parameter's derivation as a person would write them, and whether they are fit to show."""

from itertools import combinations

import sympy as sp

from report_builder.mathematics.scans.isolation import Values
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node, factors_of, product

# About as many operations as fit on a line of the page.
_MOST_OPERATIONS = 45


def is_fit_to_show(expr: Expr, values: Values) -> bool:
    """Whether it is short, and every root and logarithm in it is real. Imaginary parts may cancel in the whole."""
    parts = (sp.N(part.xreplace(dict(values))) for part in expr.atoms(sp.log, sp.Pow, sp.asin, sp.acos))
    is_real = not expr.has(sp.I) and all(part.is_real for part in parts if part.is_number)
    return is_real and bool(sp.count_ops(expr) <= _MOST_OPERATIONS)


def with_logarithms_joined(expr: Expr) -> Expr:
    """c ln(a) - c ln(b) as c ln(a/b), which is real also where an antiderivative leaves a and b both negative."""
    stand_ins = {logarithm: sp.Dummy() for logarithm in sorted(expr.atoms(sp.log), key=sp.default_sort_key)}
    hidden = expr.xreplace(stand_ins)
    weights = {logarithm: sp.factor(hidden.diff(dummy)) for logarithm, dummy in stand_ins.items()}
    if len(weights) < 2 or any(weight.has(*stand_ins.values()) for weight in weights.values()):
        return expr
    joined = sp.factor(hidden.xreplace(dict.fromkeys(stand_ins.values(), sp.S.Zero)))
    for first, second in combinations(stand_ins, 2):
        if first in weights and second in weights and sp.cancel(weights[first] + weights[second]) == 0:
            if weights[first].could_extract_minus_sign():
                first, second = second, first
            joined += weights.pop(first) * sp.log(sp.cancel(first.args[0] / second.args[0]).factor())
            del weights[second]
    return joined + sum(weight * logarithm for logarithm, weight in weights.items())


def with_roots_joined(node: Node) -> Node:
    """The square roots in a product or a quotient as one. Each must be real."""
    node = Node(node.op, tuple(map(with_roots_joined, node.args)), node.text)
    if node.op == "mul":
        roots, others = _roots_and_others(node)
        if len(roots) > 1:
            return product([*others, Node("call", (product(roots),), "sqrt")])
    if node.op == "div":
        (upper_roots, upper), (lower_roots, lower) = map(_roots_and_others, node.args)
        if upper_roots and lower_roots:
            root = Node("call", (Node("div", (product(upper_roots), product(lower_roots))),), "sqrt")
            above = product([*upper, root])
            return Node("div", (above, product(lower))) if lower else above
    return node


def _roots_and_others(node: Node) -> tuple[list[Node], list[Node]]:
    """The factors that are under a square root, and those that are not."""
    roots, others = [], []
    for factor in factors_of(node):
        if factor.op == "call" and factor.text == "sqrt":
            roots += factors_of(factor.args[0])
        else:
            others.append(factor)
    return roots, others
