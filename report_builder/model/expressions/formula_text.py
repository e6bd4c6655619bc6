"""A tree as text for other programs: the language of the equations, with every * written and every number exact."""

from report_builder.model.expressions.arithmetic import Arithmetic
from report_builder.model.expressions.tree import ONE, ZERO, E, Node

# An equation may hold no longer number, so one that is longer is written in pieces.
_LONGEST_NUMBER = 40


def formula_text(node: Node) -> str:
    return _text(node.expanded())


def _text(node: Node) -> str:
    args = node.args
    match node.op:
        case "number":
            return _number(node.text)
        case "constant":
            return "pi" if node.text == "pi" else "exp(1)"
        case "pow" if args[0] == E:
            return f"exp({_text(args[1])})"
        case "add" | "neg" | "mul" | "div" | "pow":
            return _ARITHMETIC.text(node)
        case "call":
            function = "delta" if node.is_impulse else node.text
            return f"{function}({', '.join(map(_text, args))})"
        case "cases":
            return _cases(*args)
    return node.text


_ARITHMETIC = Arithmetic(_text, brackets_fractions=True)


def _number(digits: str) -> str:
    if len(digits) <= _LONGEST_NUMBER:
        return digits
    whole, point, places = digits.partition(".")
    if point:
        return f"({_number((whole + places).lstrip('0'))}/10^{len(places)})"
    low = digits[-_LONGEST_NUMBER:].lstrip("0") or "0"
    return f"({_number(digits[:-_LONGEST_NUMBER])}*10^{_LONGEST_NUMBER} + {low})"


def _cases(first: Node, *rest: Node) -> str:
    """In terms of steps, which other programs know."""
    if not rest:
        return f"({_text(first)})"
    value, *others = rest
    holds = _indicator(first)
    chosen = holds if value == ONE else f"({_text(value)})*{holds}"
    if others == [ZERO]:
        return chosen if value == ONE else f"({chosen})"
    return f"({chosen} + {_cases(*others)}*(1 - {holds}))"


def _indicator(test: Node) -> str:
    """1 where the test holds, and otherwise 0. A step is 1 at its own edge."""
    if test.op == "and":
        return "(" + "*".join(map(_indicator, test.args)) + ")"
    if test.op == "or":
        return "(1 - " + "*".join(f"(1 - {_indicator(part)})" for part in test.args) + ")"
    left, right = test.args if test.text in (">=", "<") else test.args[::-1]
    margin = left if right.is_zero else Node("add", (left, Node("neg", (right,))))
    step = f"heaviside({_text(margin)})"
    return step if "=" in test.text else f"(1 - {step})"
