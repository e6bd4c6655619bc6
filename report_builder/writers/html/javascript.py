"""A system's rates as JavaScript, for the scripts in templates/sketch/.

The source is printed from the trees alone. The axes become x and y, and the parameters their values, so none of the
author's text reaches it. `m` is the object of functions.js: its functions note where a formula changes or has a pole,
each under the number that is its first argument.
"""

from itertools import count, pairwise

from report_builder.model.expressions.arithmetic import Arithmetic
from report_builder.model.expressions.domain import can_jump
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import E, Node
from report_builder.model.system import Model

_CONSTANTS = {"pi": "Math.PI", "e": "Math.E"}
# The other functions are smooth wherever they have a value, and JavaScript's own mean what ours do.
_WATCHED = ("tan", "sec", "csc", "cot", "abs", "sign", "floor", "mod", "min", "max")
_LOGARITHMS = ("log", "log10")
_ZERO_WITH_ARGUMENT = ("abs", "sqrt")


def rates_source(model: Model) -> str:
    """The rates of x and y between impulses, as an array. With one variable, x is the time and its rate is 1."""
    has_time_axis = len(model.variables) == 1
    across, up = (model.time, *model.variables) if has_time_axis else model.variables
    printer = _Printer({across: "x", up: "y"}, model.values)
    rates = [printer.show(rate.expanded()) for rate in model.without_impulses().rates]
    return _array(["1", *rates] if has_time_axis else rates)


def _array(items: list[str]) -> str:
    return f"[{', '.join(items)}]"


class _Printer:
    def __init__(self, axes: dict[str, str], values: dict[str, float]) -> None:
        self._axes = axes
        self._values = values
        self._arithmetic = Arithmetic(self.show)
        self._watches = count()

    def show(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "number":
                return repr(float(node.text))
            case "name":
                return self._axes.get(node.text) or f"({self._values[node.text]!r})"
            case "constant":
                return _CONSTANTS[node.text]
            case "add" | "neg" | "mul":
                return self._arithmetic.text(node)
            case "div":
                return f"({self.show(args[0])})/({self._nonzero(args[1])})"
            case "pow":
                return self._power(*args)
            case "call":
                return self._call(node.text, args)
            case "compare":
                tests = (f"{self.show(left)} {node.text} {self.show(right)}" for left, right in pairwise(args))
                return self._watched("holds", " && ".join(tests))
            case "and" | "or":
                sign = " && " if node.op == "and" else " || "
                return f"({sign.join(map(self.show, args))})"
            case "cases":
                cases = zip(args[:-1:2], args[1::2], strict=True)
                choices = "".join(f"{self.show(test)} ? {self.show(value)} : " for test, value in cases)
                return f"({choices}{self.show(args[-1])})"
            case "defined":
                raise AssertionError("definitions are expanded before printing")

    def _watched(self, function: str, *arguments: str) -> str:
        return f"m.{function}({next(self._watches)}, {', '.join(arguments)})"

    def _call(self, function: str, args: tuple[Node, ...]) -> str:
        if function == "dirac":
            return "0"
        if function in _WATCHED:
            return self._watched(function, *map(self.show, args))
        (argument,) = args
        return f"Math.{function}({self._nonzero(argument) if function in _LOGARITHMS else self.show(argument)})"

    def _power(self, base: Node, exponent: Node) -> str:
        if base == E:
            return f"Math.exp({self.show(exponent)})"
        # An exponent that varies has no value here, and may be negative.
        divides = not (exponent.op == "number" or self._constant(exponent) >= 0)
        return f"Math.pow({self._nonzero(base) if divides else self.show(base)}, {self.show(exponent)})"

    def _constant(self, node: Node) -> float:
        return float("nan") if self._varies(node) else evaluate(node, self._values)

    def _varies(self, node: Node) -> bool:
        return any(name in self._axes for name in node.names())

    def _nonzero(self, node: Node) -> str:
        """With a watch on each factor, since x^2 and |x| pass through zero without changing sign."""
        if not self._varies(node):
            return self.show(node)
        if node.op == "mul":
            return "*".join(f"({self._nonzero(factor)})" for factor in node.args)
        if node.op == "neg":
            return f"-({self._nonzero(node.args[0])})"
        if node.op == "div":
            return "/".join(f"({self._nonzero(part)})" for part in node.args)
        if node.op == "pow":
            return f"Math.pow({self._nonzero(node.args[0])}, {self.show(node.args[1])})"
        if node.op == "call" and node.text in _ZERO_WITH_ARGUMENT:
            return f"Math.{node.text}({self._nonzero(node.args[0])})"
        # What jumps may change sign without being zero.
        return self.show(node) if can_jump(node) else self._watched("nonzero", self.show(node))
