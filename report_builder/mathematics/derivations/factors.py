"""A rate as a product, in the author's form as far as that goes."""

from collections.abc import Iterable

import sympy as sp

from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, numerator
from report_builder.model.expressions.tree import Node, factors_of, name, number, product


def as_product(system: Algebra, rate: Node) -> Node:
    if system.convert(rate) == 0:
        return number(0)
    return _factored(system, system.without_zero_terms(rate.expanded()))


def vanishing_factors(system: Algebra, node: Node) -> list[Node]:
    """The distinct factors of a product that can be zero."""
    is_positive_power = node.op == "pow" and system.convert(node.args[1]).is_positive
    is_root = node.op == "call" and node.text == "sqrt"
    if node.op in ("neg", "div") or is_positive_power or is_root:
        return vanishing_factors(system, node.args[0])
    if node.op == "mul":
        found = []
        for factor in node.args:
            found += vanishing_factors(system, factor)
        return list(dict.fromkeys(found))
    expr = system.convert(node)
    if expr == 0:
        return [number(0)]
    if expr.is_positive or expr.is_negative:
        return []
    return [node] if numerator(expr).has(*system.variables) else []


def quotient(above: Node, below: Node, variables: Iterable[str]) -> Node:
    """With the variables cancelled that both show as factors."""
    for variable in map(name, variables):
        while (top := _divided(above, variable)) and (bottom := _divided(below, variable)):
            above, below = top, bottom
    return above if below == number(1) else Node("div", (above, below))


def under_one_root(expr: Expr) -> Expr:
    """The root of g/k, which SymPy would write as a quotient of two roots."""
    roots = [factor for factor in sp.Mul.make_args(expr) if factor.is_Pow and abs(factor.exp) == sp.S.Half]
    of_unknown_sign = [root for root in roots if not root.base.is_positive]
    if len(roots) < 2 or len(of_unknown_sign) > 1:
        return expr
    others = [factor for factor in expr.args if factor not in roots]
    radical = sp.Pow(sp.Mul(*(root**2 for root in roots)), sp.S.Half, evaluate=False)
    return sp.Mul(*others, radical, evaluate=False)


def _factored(system: Algebra, node: Node) -> Node:
    if node.op in ("neg", "div"):
        return _with_first_argument(node, _factored(system, node.args[0]))
    if node.op == "mul":
        factors = []
        for factor in node.args:
            factors += factors_of(_factored(system, factor))
        return product(factors)
    if node.op == "add":
        return _factored_sum(system, node)
    return node


def _factored_sum(system: Algebra, total: Node) -> Node:
    for variable in system.model.variables:
        rest = _divided(total, name(variable))
        if rest:
            return product([name(variable), *factors_of(_factored(system, rest))])
    for symbol in system.variables:
        if with_root := _root_taken_out(system, system.convert(total), symbol):
            return with_root
    full = factorised(system.convert(total))
    varying = [factor for factor in sp.Mul.make_args(sp.numer(full)) if factor.has(*system.variables)]
    # Taking out a constant alone shows no zero, and would only lose the author's form.
    shows_zeros = len(varying) > 1 or any(factor.is_Pow for factor in varying)
    return system.tidy(full) if shows_zeros else total


def _root_taken_out(system: Algebra, total: Expr, variable: Expr) -> Node | None:
    """a sqrt(x) - b x as sqrt(x) (a - b sqrt(x)), if every term is a power of the variable."""
    terms = [term.as_coeff_exponent(variable) for term in sp.Add.make_args(sp.expand_mul(total))]
    if any(scale.has(variable) or not (power.is_Rational and power > 0) for scale, power in terms):
        return None
    if len(terms) < 2 or all(power.is_integer for _, power in terms):
        return None
    lowest = min(power for _, power in terms)
    rest = sp.Add(*(scale * variable ** (power - lowest) for scale, power in terms))
    return product([system.tidy(variable**lowest), system.tidy(rest)])


def _with_first_argument(node: Node, first: Node) -> Node:
    return Node(node.op, (first, *node.args[1:]))


def _divided(node: Node, variable: Node) -> Node | None:
    """`node` divided by `variable`, if every term shows it as a factor."""
    if node == variable:
        return number(1)
    match node.op:
        case "add":
            terms = [_divided(term, variable) for term in node.args]
            return Node("add", tuple(filter(None, terms))) if all(terms) else None
        case "pow":
            return _divided_power(node, variable)
        case "mul":
            return _divided_product(node, variable)
        case "neg" | "div":
            inner = _divided(node.args[0], variable)
            return _with_first_argument(node, inner) if inner else None
    return None


def _divided_power(node: Node, variable: Node) -> Node | None:
    base, exponent = node.args
    if base != variable or not exponent.text.isdigit():
        return None
    lowered = int(exponent.text) - 1
    if lowered < 1:
        return None
    return base if lowered == 1 else Node("pow", (base, number(lowered)))


def _divided_product(node: Node, variable: Node) -> Node | None:
    factors = list(node.args)
    bare_first = sorted(range(len(factors)), key=lambda index: factors[index] != variable)
    for index in bare_first:
        inner = _divided(factors[index], variable)
        if inner:
            factors[index] = inner
            return product([factor for factor in factors if factor != number(1)])
    return None
