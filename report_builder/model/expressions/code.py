"""A tree as Python or MATLAB source."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from report_builder.model.expressions.tree import Node

Dialect = Literal["scalar", "precise", "numpy", "matlab"]
_NUMPY = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "min": "minimum", "max": "maximum"}
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan"}


def source(node: Node, names: Mapping[str, str], dialect: Dialect) -> str:
    """`names` gives the identifier of every name, so none of the author's text reaches the source."""
    return _Printer(names, dialect).show(node.expanded())


def plain(node: Node) -> str:
    """As an author would type it."""
    text = re.sub(r"\.([*/^])", r"\1", source(node, {name: name for name in node.names()}, "matlab"))
    return re.sub(r"(?<![\w.^/])([\d.]+)\*(?=[^\W\deE])", r"\1", text)


class _Printer:
    def __init__(self, names: Mapping[str, str], dialect: Dialect) -> None:
        self.names, self.dialect = names, dialect
        self.dot = "." if dialect == "matlab" else ""

    def operand(self, node: Node, *looser: str) -> str:
        return f"({self.show(node)})" if node.op in looser else self.show(node)

    def show(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "number" if self.dialect == "precise":
                return "(mpf({}) / {})".format(*Fraction(node.text).as_integer_ratio())
            case "number":
                return repr(float(node.text)).removesuffix("" if self.dialect == "scalar" else ".0")
            case "name":
                return self.names[node.text]
            case "constant" if self.dialect == "numpy":
                return f"np.{node.text}"
            case "constant":
                return "pi" if node.text == "pi" else "exp(1)"
            case "add":
                rest = (
                    f" - {self.operand(term.args[0], 'add', 'neg')}"
                    if term.op == "neg"
                    else f" + {self.operand(term, 'add')}"
                    for term in args[1:]
                )
                return self.show(args[0]) + "".join(rest)
            case "neg":
                return "-" + self.operand(args[0], "add", "neg")
            case "mul":
                return f"{self.dot}*".join(self.operand(arg, "add", "neg") for arg in args)
            case "div":
                return f"{self.operand(args[0], 'add')}{self.dot}/{self.operand(args[1], 'add', 'neg', 'mul', 'div')}"
            case "pow":
                return self.power(*args)
            case "call":
                return self.call(node.text, [self.show(arg) for arg in args])
            case "compare":
                return f" {node.text} ".join(map(self.show, args))
            case "and" | "or":
                return (" & " if node.op == "and" else " | ").join(f"({self.show(arg)})" for arg in args)
            case "cases":
                return self.cases([self.show(arg) for arg in args])
            case "defined":
                raise AssertionError("definitions are expanded before printing")

    def power(self, base: Node, exponent: Node) -> str:
        if base == Node("constant", text="e"):
            return self.call("exp", [self.show(exponent)])
        if self.dialect in ("scalar", "precise"):
            # Unlike **, math.pow refuses a negative base instead of turning complex.
            return f"pow({self.show(base)}, {self.show(exponent)})"
        parts = (self.operand(part, "add", "neg", "mul", "div", "pow") for part in (base, exponent))
        return (".^" if self.dot else "**").join(parts)

    def call(self, function: str, arguments: list[str]) -> str:
        if len(arguments) > 2:
            arguments = [arguments[0], self.call(function, arguments[1:])]
        if self.dialect == "numpy":
            if function in _RECIPROCALS:
                return f"(1/{self.call(_RECIPROCALS[function], arguments)})"
            function = f"np.{_NUMPY.get(function, function)}"
        return f"{function}({', '.join(arguments)})"

    def cases(self, parts: list[str]) -> str:
        if len(parts) == 1:
            return parts[0]
        test, value, otherwise = parts[0], parts[1], self.cases(parts[2:])
        if self.dialect in ("scalar", "precise"):
            return f"({value} if {test} else {otherwise})"
        return f"{'np.where' if self.dialect == 'numpy' else 'choose'}({test}, {value}, {otherwise})"
