"""Trees as fast functions of floats."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.expressions.code import Dialect, Printer
from report_builder.model.expressions.tree import ERROR_FUNCTIONS, FUNCTIONS, E, Node

# Enough to add a term of the smallest size allowed to one near 1 and still have 50 digits of it.
_PRECISE_DIGITS = 150
# The functions whose cost in mpmath grows with the size of their last argument.
_COSTLY_FUNCTIONS = ("pow", "exp", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh")
# The commonest exponents, which need no such care.
_SMALL_POWERS = ("2", "3", "4")


@lru_cache(maxsize=2048)
def compiled(nodes: tuple[Node, ...], names: tuple[str, ...], dialect: Dialect = "scalar") -> Callable[..., Any]:
    """A function of `names` that returns the list of the nodes' values, in the dialect's own kind of number.

    Its source is printed from the tree alone: names become v0, v1, ... and numbers are reprinted from floats.
    """
    identifiers = {name: f"v{index}" for index, name in enumerate(names)}
    arguments = ", ".join(identifiers.values())
    scope = _scope(dialect)
    printer = _PrecisePrinter(identifiers, scope) if dialect == "precise" else Printer(identifiers, dialect)
    body = ", ".join(printer.show(node.expanded()) for node in nodes)
    return eval(f"lambda {arguments}: [{body}]", scope)


class _PrecisePrinter(Printer):
    """Puts each number into the scope, since making it takes longer than the arithmetic that it is used in."""

    def __init__(self, names: Mapping[str, str], scope: dict[str, Any]) -> None:
        super().__init__(names, "precise")
        self._scope = scope

    def number(self, digits: str) -> str:
        exact = Fraction(digits)
        identifier = f"k{len(self._scope)}"
        self._scope[identifier] = self._scope["mpf"](exact.numerator) / exact.denominator
        return identifier

    def power(self, node: Node) -> str:
        base, exponent = node.args
        if base != E and exponent.op == "number" and exponent.text in _SMALL_POWERS:
            return f"(({self.show(base)}) ** {exponent.text})"
        return super().power(node)


def _scope(dialect: Dialect) -> dict[str, object]:
    """All that compiled source can reach."""
    scope: dict[str, object] = {"__builtins__": {}, **FUNCTIONS, **ERROR_FUNCTIONS, "pow": math.pow, "pi": math.pi}
    if dialect == "numpy":
        import numpy

        scope["np"] = numpy
    if dialect == "precise":
        scope |= _precise_scope()
    return scope


@cache
def _precise_context() -> Any:
    """One for all compiled functions: a context takes milliseconds to make, and has classes of its own."""
    import mpmath

    return mpmath.mp.clone()


def _precise_scope() -> dict[str, object]:
    context = _precise_context()
    context.dps = _PRECISE_DIGITS
    wanted = (*FUNCTIONS, *ERROR_FUNCTIONS, "pi", "mpf")
    scope = {key: getattr(context, key) for key in wanted if hasattr(context, key)}
    scope["pow"] = context.power
    for key in _COSTLY_FUNCTIONS:
        scope[key] = _capped(scope[key], context.mpf(limits.MAGNITUDE))
    return scope


def _capped(function: Callable[..., float], largest: float) -> Callable[..., float]:
    """mpmath never overflows, so on a tower of powers it would work for ever."""

    def capped(*arguments: float) -> float:
        if abs(arguments[-1]) > largest:
            raise OverflowError
        return function(*arguments)

    return capped


def evaluate(node: Node, values: Mapping[str, float] | None = None) -> float:
    """The value of `node`, or NaN where it has none."""
    values = values or {}
    try:
        function = compiled((node,), tuple(values))
        return float(function(*values.values())[0])
    except (ArithmeticError, ValueError):
        return math.nan


def nearest_double(node: Node) -> float:
    """The value of a real constant whose terms may cancel past the digits of a double."""
    return float(compiled((node,), (), "precise")()[0].real)


def check_constants(nodes: Sequence[Node], values: Mapping[str, float]) -> None:
    """Refuse constant parts that are undefined, and sizes on which exact arithmetic would never finish."""
    for node in nodes:
        _checked_degree(node, values)


def _checked_degree(node: Node, values: Mapping[str, float]) -> float:
    """Check `node` from its leaves up. Returns the largest product of nested exponents: 6 for (x^2 + 1)^3."""
    degree = max((_checked_degree(arg, values) for arg in node.args), default=1.0)
    _check_defined(node, values)
    if node.op != "pow":
        return degree
    base, exponent = node.args
    if base.op != "constant" and _is_constant(exponent, values):
        degree *= max(abs(evaluate(exponent, values)), 1)
        if degree > limits.EXPONENT:
            raise InputError(f"An exponent exceeds the limit of {limits.EXPONENT}.", "Rescale the model.")
    return degree


def _check_defined(node: Node, values: Mapping[str, float]) -> None:
    if not node.args or node.is_condition:
        return
    if _is_constant(node, values) and not math.isfinite(evaluate(node, values)):
        raise InputError(
            "Part of the expression has no finite real value with these numbers.",
            "Look for a division by zero, an overflow, or the root or logarithm of a negative number.",
        )
    if node.op == "div":
        divisor = node.args[1]
        if _is_constant(divisor, values) and evaluate(divisor, values) == 0:
            raise InputError("With these numbers the expression divides by zero.", "Change the value in the divisor.")


def _is_constant(node: Node, values: Mapping[str, float]) -> bool:
    return all(name in values for name in node.names())
