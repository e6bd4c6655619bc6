from collections.abc import Callable, Mapping

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.tree import Node


def to_sympy(node: Node, names: Mapping[str, Expr]) -> Expr:
    if node.op == "cases":
        result = to_sympy(node.args[-1], names)
        for test, value in reversed(list(zip(node.args[:-1:2], node.args[1::2], strict=True))):
            result = _choose(test, to_sympy(value, names), result, names)
        return result
    args = [to_sympy(arg, names) for arg in (node.args[:1] if node.op == "defined" else node.args)]
    match node.op:
        case "number":
            return sp.Rational(node.text)
        case "name":
            return names[node.text]
        case "constant":
            return sp.pi if node.text == "pi" else sp.E
        case "add":
            return sp.Add(*args)
        case "neg":
            return -args[0]
        case "mul":
            return sp.Mul(*args)
        case "div":
            return args[0] / args[1]
        case "pow":
            # SymPy would treat x^0.123456 as a polynomial of degree 1929 in a root of x, but leaves a float alone.
            awkward = args[1].is_Rational and args[1].q > 12
            return args[0] ** (args[1].evalf(130) if awkward else args[1])
        case "call":
            return _call(node.text, *args)
    return args[0]


def _choose(test: Node, yes: Expr, no: Expr, names: Mapping[str, Expr]) -> Expr:
    if test.op == "compare":
        left, right = (to_sympy(side, names) for side in test.args)
        return Switch(left - right if ">" in test.text else right - left, yes, yes if "=" in test.text else no, no)
    result = yes if test.op == "and" else no
    for part in reversed(test.args):
        result = _choose(part, result, no, names) if test.op == "and" else _choose(part, yes, result, names)
    return result


def _call(function: str, first: Expr, *rest: Expr) -> Expr:
    if function in ("min", "max"):
        other = _call(function, *rest) if len(rest) > 1 else rest[0]
        return Switch(first - other if function == "max" else other - first, first, first, other)
    special: dict[str, Callable[[], Expr]] = {
        "abs": lambda: Switch(first, first, first, -first),
        "sign": lambda: Switch(first, 1, 0, -1),
        "floor": lambda: Floor(first),
        "mod": lambda: first - rest[0] * Floor(first / rest[0]),
        "log10": lambda: sp.log(first) / sp.log(10),
    }
    return special[function]() if function in special else getattr(sp, function)(first)
