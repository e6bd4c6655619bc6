"""Trees as fast functions of floats."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.expressions.code import Dialect, source
from report_builder.model.expressions.tree import FUNCTIONS, Node


@lru_cache(maxsize=2048)
def compiled(nodes: tuple[Node, ...], names: tuple[str, ...], dialect: Dialect = "scalar") -> Callable[..., Any]:
    """A function of `names` that returns the list of the nodes' values.

    Its source is printed from the tree alone: names become v0, v1, ... and numbers are reprinted from floats.
    """
    identifiers = {name: f"v{index}" for index, name in enumerate(names)}
    body = ", ".join(source(node, identifiers, dialect) for node in nodes)
    scope: dict[str, Any] = {"__builtins__": {}, **FUNCTIONS, "pow": math.pow, "pi": math.pi}
    if dialect == "numpy":
        import numpy

        scope["np"] = numpy
    if dialect == "precise":
        import mpmath

        context = mpmath.mp.clone()
        context.dps = 150
        scope |= {key: getattr(context, key) for key in (*FUNCTIONS, "pi", "mpf") if hasattr(context, key)}
        scope["pow"] = context.power
        scope |= {
            key: _capped(scope[key]) for key in ("pow", "exp", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh")
        }
    return eval(f"lambda {', '.join(identifiers.values())}: [{body}]", scope)


def _capped(function: Callable[..., Any]) -> Callable[..., Any]:
    """mpmath never overflows, so on a tower of powers it would work for ever."""

    def capped(*arguments: Any) -> Any:
        if abs(arguments[-1]) > limits.MAGNITUDE:
            raise OverflowError
        return function(*arguments)

    return capped


def evaluate(node: Node, values: Mapping[str, float] | None = None) -> float:
    """The value of `node`, or NaN where it has none."""
    values = values or {}
    try:
        return float(compiled((node,), tuple(values))(*values.values())[0])
    except (ArithmeticError, ValueError):
        return math.nan


def check_constants(nodes: Sequence[Node], values: Mapping[str, float]) -> None:
    """Refuse constant parts that are undefined, and sizes on which exact arithmetic would never finish."""

    def weight(node: Node) -> float:
        inner = max(map(weight, node.args), default=1.0)
        if node.args and not node.is_condition and set(node.names()) <= set(values):
            value = evaluate(node, values)
            if not math.isfinite(value):
                raise InputError(
                    "Part of the expression has no finite real value with these numbers.",
                    "Look for a division by zero, an overflow, or the root or logarithm of a negative number.",
                )
        if node.op == "div" and set(node.args[1].names()) <= set(values) and evaluate(node.args[1], values) == 0:
            raise InputError("With these numbers the expression divides by zero.", "Change the value in the divisor.")
        if node.op == "pow" and node.args[0].op != "constant" and set(node.args[1].names()) <= set(values):
            inner *= max(abs(evaluate(node.args[1], values)), 1)
            if inner > limits.EXPONENT:
                raise InputError(f"An exponent exceeds the limit of {limits.EXPONENT}.", "Rescale the model.")
        return inner

    for node in nodes:
        weight(node)
