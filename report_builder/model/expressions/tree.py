"""The expression tree."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Op = Literal[
    "number", "name", "constant", "add", "neg", "mul", "div", "pow", "call", "compare", "and", "or", "cases", "defined"
]


def _erfi(x: float) -> float:
    # Few builds need it, and the import is slow.
    import mpmath

    return float(mpmath.erfi(x))


# These appear only in the answers of linear first-order equations, and cannot be typed.
ERROR_FUNCTIONS: dict[str, Callable[..., float]] = {"erf": math.erf, "erfi": _erfi}
# Each function an equation may call, with its value for floats.
FUNCTIONS: dict[str, Callable[..., float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "sec": lambda x: 1 / math.cos(x),
    "csc": lambda x: 1 / math.sin(x),
    "cot": lambda x: math.cos(x) / math.sin(x),
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "exp": math.exp,
    "log": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "abs": abs,
    "sign": lambda x: float(x > 0) - float(x < 0),
    "floor": math.floor,
    "mod": lambda a, b: a % b,
    "min": min,
    "max": max,
    # Its value between impulses. What an impulse does is in `Model.jumps`.
    "dirac": lambda _: 0.0,
}
_CALLS = {*FUNCTIONS, *ERROR_FUNCTIONS}
RELATIONS = ("<", "<=", ">", ">=")


@dataclass(frozen=True)
class Node:
    """One operation.

    `cases` holds condition, value, ..., and last the value otherwise; if it is a unit step, its text is the letter
    to print. `defined` is a use of one of the model's definitions: its body, then the arguments to print after its
    name.
    """

    op: Op
    args: tuple["Node", ...] = ()
    text: str = ""

    def __post_init__(self) -> None:
        # Trees also come back from the cache, and these two texts are printed into source code.
        allowed = {"call": _CALLS, "compare": RELATIONS}.get(self.op)
        if allowed is not None and self.text not in allowed:
            raise ValueError(f"not a known operation: {self.text!r}")

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in reading order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.args))

    def names(self) -> list[str]:
        """The names used, in reading order."""
        return list(dict.fromkeys(node.text for node in self.walk() if node.op == "name"))

    def replace(self, values: Mapping[str, "Node"]) -> "Node":
        """With names replaced. A factor or divisor that becomes 1 is dropped, as it would be by hand."""
        if self.op == "name":
            return values.get(self.text, self)
        args = [arg.replace(values) for arg in self.args]
        if self.op == "div" and args[1] == ONE != self.args[1]:
            return args[0]
        if self.op != "mul":
            return Node(self.op, tuple(args), self.text)
        pairs = zip(self.args, args, strict=True)
        return product([new for old, new in pairs if new != ONE or old == ONE])

    def expanded(self) -> "Node":
        """The same expression with its definitions written out."""
        if self.op == "defined":
            return self.args[0].expanded()
        return Node(self.op, tuple(arg.expanded() for arg in self.args), self.text)

    @property
    def is_zero(self) -> bool:
        return self.op == "number" and not float(self.text)

    @property
    def is_step(self) -> bool:
        return self.op == "cases" and bool(self.text)

    @property
    def is_impulse(self) -> bool:
        return self.op == "call" and self.text == "dirac"

    @property
    def is_condition(self) -> bool:
        return self.op in ("compare", "and", "or")


ZERO = Node("number", text="0")
ONE = Node("number", text="1")
E = Node("constant", text="e")


def name(text: str) -> Node:
    return Node("name", text=text)


def number(value: float) -> Node:
    """The shortest decimal that reads back as `value`."""
    digits = repr(abs(float(value))).removesuffix(".0")
    literal = Node("number", text=digits)
    return Node("neg", (literal,)) if value < 0 else literal


def rational(value: Fraction) -> Node:
    """A whole number, or a quotient in lowest terms."""
    size = Node("number", text=str(abs(value.numerator)))
    if value.denominator != 1:
        size = Node("div", (size, Node("number", text=str(value.denominator))))
    return Node("neg", (size,)) if value < 0 else size


def unit_step(argument: Node, letter: str = "u") -> Node:
    """1 where the argument is zero or more, and otherwise 0."""
    return Node("cases", (Node("compare", (argument, ZERO), ">="), ONE, ZERO), letter)


def product(factors: Sequence[Node]) -> Node:
    if not factors:
        return ONE
    return factors[0] if len(factors) == 1 else Node("mul", tuple(factors))


def factors_of(node: Node) -> list[Node]:
    """The factors of a product, however it is nested."""
    if node.op != "mul":
        return [node]
    return [factor for arg in node.args for factor in factors_of(arg)]
