"""Expression trees as SymPy expressions."""

from collections.abc import Mapping

import sympy as sp

from report_builder.mathematics.symbolic.functions import ConstantPower, Expr, Floor, Switch
from report_builder.model.expressions.tree import Node

# SymPy would treat x^0.123456 as a polynomial of degree 1929 in a root of x, but leaves a float alone.
# So an exponent with a denominator above this becomes a float...
_HIGHEST_ROOT = 12
# ...with more digits than the 120 in which identities are tested.
_EXPONENT_DIGITS = 130


def to_sympy(node: Node, names: Mapping[str, Expr]) -> Expr:
    match node.op:
        case "number":
            return sp.Rational(node.text)
        case "name":
            return names[node.text]
        case "constant":
            return sp.pi if node.text == "pi" else sp.E
        case "cases":
            return _cases(node, names)
        case "defined":
            return to_sympy(node.args[0], names)
    args = [to_sympy(arg, names) for arg in node.args]
    match node.op:
        case "add":
            return sp.Add(*args)
        case "neg":
            return -args[0]
        case "mul":
            return sp.Mul(*args)
        case "div":
            return args[0] / args[1]
        case "pow":
            return _power(*args)
        case "call":
            return _call(node.text, *args)
    return args[0]


def _power(base: Expr, exponent: Expr) -> Expr:
    is_high_root = exponent.is_Rational and exponent.q > _HIGHEST_ROOT
    if not is_high_root or base in (sp.E, 1):
        return base**exponent
    # A rounded constant could split a double root in two, or remove it.
    if base.is_number and base.is_positive:
        return ConstantPower(base, exponent)
    return base ** exponent.evalf(_EXPONENT_DIGITS)


def _cases(node: Node, names: Mapping[str, Expr]) -> Expr:
    *rows, otherwise = node.args
    pairs = list(zip(rows[::2], rows[1::2], strict=True))
    result = to_sympy(otherwise, names)
    for test, value in reversed(pairs):
        result = _choose(test, to_sympy(value, names), result, names)
    return result


def _choose(test: Node, yes: Expr, no: Expr, names: Mapping[str, Expr]) -> Expr:
    if test.op == "and":
        for part in reversed(test.args):
            yes = _choose(part, yes, no, names)
        return yes
    if test.op == "or":
        for part in reversed(test.args):
            no = _choose(part, yes, no, names)
        return no
    left = to_sympy(test.args[0], names)
    right = to_sympy(test.args[1], names)
    margin = left - right if ">" in test.text else right - left
    on_boundary = yes if "=" in test.text else no
    return Switch(margin, yes, on_boundary, no)


def _call(function: str, first: Expr, *rest: Expr) -> Expr:
    match function:
        case "min" | "max":
            other = _call(function, *rest) if len(rest) > 1 else rest[0]
            margin = first - other if function == "max" else other - first
            return Switch(margin, first, first, other)
        case "abs":
            return Switch(first, first, first, -first)
        case "sign":
            return Switch(first, 1, 0, -1)
        case "floor":
            return Floor(first)
        case "mod":
            return first - rest[0] * Floor(first / rest[0])
        case "dirac":
            return sp.DiracDelta(first)
        case "log10":
            return sp.log(first) / sp.log(10)
    return getattr(sp, function)(first)
