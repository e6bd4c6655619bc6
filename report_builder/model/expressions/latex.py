"""A tree as LaTeX, in the order it was written."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise

from report_builder.core import numbers
from report_builder.model.expressions.names import PRIME, name_tex
from report_builder.model.expressions.tree import E, Node

# The functions whose command is not simply their name.
_FUNCTIONS = {
    "log": r"\ln",
    "log10": r"\log_{10}",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "sign": r"\operatorname{sgn}",
    "mod": r"\operatorname{mod}",
    "dirac": r"\delta",
    "erf": r"\operatorname{erf}",
    "erfi": r"\operatorname{erfi}",
}
# A whole power of one of these goes on its name. On that of an inverse function it would be taken for the inverse's -1.
_POWER_ON_NAME = {"sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "log", "log10", "erf", "erfi"}
# For the unit step, in order of preference. One that the model uses for something else is passed over.
_STEP_LETTERS = ("u", "H", r"\theta")
_RELATIONS = {"<=": r"\le", ">=": r"\ge"}

_STARTS_WITH_NUMERIC_FRACTION = re.compile(r"\\frac\{[\d.]+\}")
_DIFFERENTIAL = re.compile(r"d(?:[A-Za-z]|\\(?!left))")
_ENDS_WITH_WORD = re.compile(r"\\mathit\{\w+\}\S*$")


def latex(node: Node, symbols: Mapping[str, str] | None = None, *, inline: bool = False) -> str:
    """`symbols` overrides how names print. With `inline`, quotients take a slash and so fit a line of text."""
    return _Printer(symbols or {}, inline).show(node)


def fenced(text: str) -> str:
    """Parentheses that grow only when there is something tall inside."""
    is_tall = r"\frac" in text or r"\begin" in text
    return rf"\left({text}\right)" if is_tall else f"({text})"


def matrix(rows: list[list[str]]) -> str:
    return _environment("pmatrix", [" & ".join(row) for row in rows])


def _environment(name: str, rows: list[str]) -> str:
    body = r" \\ ".join(rows)
    return rf"\begin{{{name}}}{body}\end{{{name}}}"


def _between_factors(before: str, after: str, follows_root: bool) -> str:
    """A dot where two factors would read as one number; a thin space where they would read as one word or root."""
    reads_as_mixed_number = before[-1].isdigit() and _STARTS_WITH_NUMERIC_FRACTION.match(after)
    if after[0].isdecimal() or reads_as_mixed_number:
        return r" \cdot "
    if follows_root or r"\mathit" in after or _DIFFERENTIAL.match(after) or _ENDS_WITH_WORD.search(before):
        return r"\, "
    return " "


def _ends_with_root(node: Node) -> bool:
    if node.op == "mul":
        return _ends_with_root(node.args[-1])
    return node.op == "call" and node.text == "sqrt"


def _is_absolute_value(node: Node) -> bool:
    return node.op == "call" and node.text == "abs"


def _takes_exponent_bare(base: Node, text: str) -> bool:
    """Whether a power of `base`, which prints as `text`, needs no parentheses."""
    if base.op == "number":
        return "^" not in text
    if base.op in ("name", "defined"):
        return not base.text.endswith(PRIME)
    return base.op == "constant" or _is_absolute_value(base)


def _are_rising_thresholds(tests: tuple[Node, ...]) -> bool:
    """Whether they read t < 1, t < 2 and so on, with one variable and bounds that are known to increase."""
    if not all(test.op == "compare" and test.text in ("<", "<=") for test in tests):
        return False
    variables = {test.args[0] for test in tests}
    if len(variables) != 1 or variables.pop().op != "name":
        return False
    bounds = [_constant_value(test.args[1]) for test in tests]
    return all(low < high for low, high in pairwise(bounds))


def _constant_value(node: Node) -> float:
    """Of plain arithmetic on numbers and constants. Anything else is NaN, which is in no order."""
    values = [_constant_value(arg) for arg in node.args]
    match node.op:
        case "number":
            return float(node.text)
        case "constant":
            return math.pi if node.text == "pi" else math.e
        case "neg":
            return -values[0]
        case "add":
            return sum(values)
        case "mul":
            return math.prod(values)
        case "div" if values[1]:
            return values[0] / values[1]
    return math.nan


class _Printer:
    def __init__(self, symbols: Mapping[str, str], inline: bool) -> None:
        self.symbols = symbols
        self.inline = inline

    def show(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "number":
                return numbers.to_tex(node.text)
            case "name":
                return self.name(node.text)
            case "constant":
                return r"\pi" if node.text == "pi" else "e"
            case "add":
                return self.total(args)
            case "neg":
                return "-" + self.operand(args[0], "add", "neg")
            case "mul":
                return self.product(args)
            case "div":
                return self.quotient(*args)
            case "pow":
                return self.power(*args)
            case "call":
                return self.call(node.text, args)
            case "compare":
                relation = _RELATIONS.get(node.text, node.text)
                return f" {relation} ".join(map(self.show, args))
            case "and" | "or":
                word = rf" \text{{ {node.op} }} "
                return word.join(self.operand(arg, "or") for arg in args)
            case "cases" if node.is_step:
                return self.step(node)
            case "cases":
                return self.cases(args)
            case "defined":
                return self.defined(node.text, args[1:])

    def show_inline(self, node: Node) -> str:
        return _Printer(self.symbols, inline=True).show(node)

    def operand(self, node: Node, *looser: str) -> str:
        """In parentheses if its operation is one of `looser`."""
        text = self.show(node)
        # A number in scientific notation prints as a product.
        is_scientific = node.op == "number" and r"\times" in text
        operation = "mul" if is_scientific else node.op
        return fenced(text) if operation in looser and not node.is_step else text

    def name(self, text: str) -> str:
        return self.symbols.get(text) or name_tex(text)

    def total(self, terms: tuple[Node, ...]) -> str:
        parts = [self.show(terms[0])]
        for term in terms[1:]:
            text = self.operand(term, "add")
            parts.append(f"- {text[1:]}" if text.startswith("-") else f"+ {text}")
        return " ".join(parts)

    def product(self, factors: tuple[Node, ...]) -> str:
        looser = ["add", "neg", "cases"]
        if self.inline:
            looser.append("div")
        text = ""
        follows_root = False
        for factor in factors:
            part = self.operand(factor, *looser)
            if text:
                text += _between_factors(text, part, follows_root)
            text += part
            follows_root = _ends_with_root(factor)
        return text

    def quotient(self, dividend: Node, divisor: Node) -> str:
        if not self.inline:
            return rf"\frac{{{self.show(dividend)}}}{{{self.show(divisor)}}}"
        above = self.operand(dividend, "add", "div")
        below = self.operand(divisor, "add", "neg", "mul", "div")
        return f"{above}/{below}"

    def power(self, base: Node, exponent: Node) -> str:
        if base.op == "call" and base.text in _POWER_ON_NAME and exponent.op == "number" and exponent.text.isdecimal():
            return self.call(base.text, base.args, f"^{{{self.show(exponent)}}}")
        text = self.show(base)
        if not _takes_exponent_bare(base, text):
            text = fenced(text)
        return f"{text}^{{{self.show_inline(exponent)}}}"

    def call(self, function: str, args: tuple[Node, ...], raised: str = "") -> str:
        if function == "exp":
            return self.power(E, args[0])
        inside = ", ".join(map(self.show, args))
        if function == "sqrt":
            return rf"\sqrt{{{inside}}}"
        if function == "abs":
            return rf"\left|{inside}\right|" if r"\frac" in inside else f"|{inside}|"
        if function == "floor":
            return rf"\left\lfloor {inside}\right\rfloor"
        command = _FUNCTIONS.get(function, "\\" + function) + raised
        if function == "log" and _is_absolute_value(args[0]):
            return command + inside
        return command + fenced(inside)

    def step(self, node: Node) -> str:
        free = [letter for letter in (node.text, *_STEP_LETTERS) if letter not in self.symbols.values()]
        argument = node.args[0].args[0]
        return (free[0] if free else r"\operatorname{step}") + fenced(self.show(argument))

    def cases(self, parts: tuple[Node, ...]) -> str:
        tests = parts[:-1:2]
        conditions = [self.show_inline(test) for test in tests]
        last = r"\text{otherwise}"
        if _are_rising_thresholds(tests):
            conditions[1:] = [f"{self.past(test)} {text}" for test, text in zip(tests, conditions[1:], strict=False)]
        values = map(self.show_inline, (*parts[1::2], parts[-1]))
        rows = [f"{value}, & {condition}" for value, condition in zip(values, [*conditions, last], strict=True)]
        return _environment("cases", rows)

    def past(self, threshold: Node) -> str:
        """The lower bound that failing `threshold` sets: t < 1 gives "1 ≤"."""
        relation = r"\le" if threshold.text == "<" else "<"
        return f"{self.show_inline(threshold.args[1])} {relation}"

    def defined(self, text: str, arguments: tuple[Node, ...]) -> str:
        if not arguments:
            return self.name(text)
        return self.name(text) + fenced(", ".join(map(self.show, arguments)))
