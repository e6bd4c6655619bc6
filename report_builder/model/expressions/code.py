"""A tree as Python or MATLAB source."""

import re
from collections.abc import Mapping
from typing import Literal

from report_builder.model.expressions.arithmetic import Arithmetic
from report_builder.model.expressions.tree import E, Node

# Python on floats, on mpmath's numbers and on arrays; and MATLAB.
Dialect = Literal["scalar", "precise", "numpy", "matlab"]

_NUMPY_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "min": "minimum", "max": "maximum"}
# NumPy lacks these three.
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan"}

_ELEMENTWISE_SIGN = re.compile(r"\.([*/^])")
# The 2* of 2*x. Not in a divisor or an exponent, nor before an e, where dropping the star would change the reading.
_COEFFICIENT = re.compile(r"(?<![\w.^/])([\d.]+)\*(?=[^\W\deE])")


def source(node: Node, names: Mapping[str, str], dialect: Dialect) -> str:
    """`names` gives the identifier of every name, so none of the author's text reaches the source."""
    return Printer(names, dialect).show(node.expanded())


def plain(node: Node) -> str:
    """As an author would type it."""
    own_names = {name: name for name in node.names()}
    text = source(node, own_names, "matlab")
    text = _ELEMENTWISE_SIGN.sub(r"\1", text)
    return _COEFFICIENT.sub(r"\1", text)


class Printer:
    def __init__(self, names: Mapping[str, str], dialect: Dialect) -> None:
        self.names = names
        self.dialect = dialect
        self.on_arrays = dialect in ("numpy", "matlab")
        signs = (".*", "./", ".^") if dialect == "matlab" else ("*", "/", "**")
        self.arithmetic = Arithmetic(self.show, *signs)

    def show(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "number":
                return self.number(node.text)
            case "name":
                return self.names[node.text]
            case "constant":
                return self.constant(node.text)
            case "add" | "neg" | "mul" | "div":
                return self.arithmetic.text(node)
            case "pow":
                return self.power(node)
            case "call":
                return self.call(node.text, [self.show(arg) for arg in args])
            case "compare":
                return f" {node.text} ".join(map(self.show, args))
            case "and" | "or":
                sign = " & " if node.op == "and" else " | "
                return sign.join(f"({self.show(arg)})" for arg in args)
            case "cases":
                return self.cases([self.show(arg) for arg in args])
            case "defined":
                raise AssertionError("definitions are expanded before printing")

    def number(self, digits: str) -> str:
        text = repr(float(digits))
        # Scripts are read by people. Compiled code keeps the point, so that it never computes with unbounded integers.
        return text.removesuffix(".0") if self.on_arrays else text

    def constant(self, text: str) -> str:
        if self.dialect == "numpy":
            return f"np.{text}"
        return "pi" if text == "pi" else "exp(1)"

    def power(self, node: Node) -> str:
        base, exponent = node.args
        if base == E:
            return self.call("exp", [self.show(exponent)])
        if not self.on_arrays:
            # Unlike **, math.pow refuses a negative base instead of turning complex.
            return f"pow({self.show(base)}, {self.show(exponent)})"
        return self.arithmetic.text(node)

    def call(self, function: str, arguments: list[str]) -> str:
        # In MATLAB and NumPy, min and max take only two.
        if len(arguments) > 2:
            arguments = [arguments[0], self.call(function, arguments[1:])]
        if self.dialect == "numpy":
            if function == "dirac":
                return "0.0"
            if function in _RECIPROCALS:
                return f"(1/{self.call(_RECIPROCALS[function], arguments)})"
            function = "np." + _NUMPY_NAMES.get(function, function)
        return f"{function}({', '.join(arguments)})"

    def cases(self, parts: list[str]) -> str:
        if len(parts) == 1:
            return parts[0]
        test, value, *rest = parts
        otherwise = self.cases(rest)
        if not self.on_arrays:
            return f"({value} if {test} else {otherwise})"
        # A MATLAB script defines `choose` for itself.
        chooser = "np.where" if self.dialect == "numpy" else "choose"
        return f"{chooser}({test}, {value}, {otherwise})"
