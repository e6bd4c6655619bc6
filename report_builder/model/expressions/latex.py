"""A tree as LaTeX, in the order it was written."""

import re
from collections.abc import Mapping

from report_builder.core import numbers
from report_builder.model.expressions.names import name_tex
from report_builder.model.expressions.tree import Node

_FUNCTIONS = {
    "log": r"\ln", "log10": r"\log_{10}", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan",
    "sign": r"\operatorname{sgn}", "mod": r"\operatorname{mod}",
}  # fmt: skip
_RELATIONS = {"<=": r"\le", ">=": r"\ge"}


def latex(node: Node, symbols: Mapping[str, str] | None = None, *, inline: bool = False) -> str:
    """`symbols` overrides how names print. With `inline`, quotients take a slash and so fit a line of text."""
    return _Printer(symbols or {}, inline).show(node)


def fenced(text: str) -> str:
    """Parentheses that grow only when there is something tall inside."""
    return rf"\left({text}\right)" if r"\frac" in text or r"\begin" in text else f"({text})"


def matrix(rows: list[list[str]]) -> str:
    return r"\begin{pmatrix}" + r" \\ ".join(" & ".join(row) for row in rows) + r"\end{pmatrix}"


class _Printer:
    def __init__(self, symbols: Mapping[str, str], inline: bool) -> None:
        self.symbols, self.inline = symbols, inline

    def show(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "number":
                return numbers.to_tex(node.text)
            case "name":
                return self.symbols.get(node.text) or name_tex(node.text)
            case "constant":
                return r"\pi" if node.text == "pi" else "e"
            case "add":
                return self.total(args)
            case "neg":
                return "-" + self.operand(args[0], "add", "neg")
            case "mul":
                return self.product(args)
            case "div" if self.inline:
                return f"{self.operand(args[0], 'add', 'div')}/{self.operand(args[1], 'add', 'neg', 'mul', 'div')}"
            case "div":
                return rf"\frac{{{self.show(args[0])}}}{{{self.show(args[1])}}}"
            case "pow":
                return self.power(*args)
            case "call":
                return self.call(node.text, args)
            case "compare":
                return f" {_RELATIONS.get(node.text, node.text)} ".join(map(self.show, args))
            case "and" | "or":
                return rf" \text{{ {node.op} }} ".join(self.operand(arg, "or") for arg in args)
            case "cases":
                flat = _Printer(self.symbols, True).show
                rows = [f"{flat(value)}, & {flat(test)}" for test, value in zip(args[:-1:2], args[1::2], strict=True)]
                rows.append(rf"{flat(args[-1])}, & \text{{otherwise}}")
                return r"\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}"
            case "defined":
                shown = fenced(", ".join(map(self.show, args[1:]))) if args[1:] else ""
                return (self.symbols.get(node.text) or name_tex(node.text)) + shown

    def operand(self, node: Node, *looser: str) -> str:
        text = self.show(node)
        is_product = node.op == "number" and "mul" in looser and r"\times" in text
        return fenced(text) if node.op in looser or is_product else text

    def total(self, terms: tuple[Node, ...]) -> str:
        parts = [self.show(terms[0])]
        for term in terms[1:]:
            text = self.operand(term, "add")
            parts.append(f"- {text[1:]}" if text.startswith("-") else f"+ {text}")
        return " ".join(parts)

    def product(self, factors: tuple[Node, ...]) -> str:
        text = ""
        for factor in factors:
            part = self.operand(factor, "add", "neg", "cases", *(("div",) if self.inline else ()))
            if text and re.match(r"\d|\\frac\{[\d.]+\}" if text[-1].isdigit() else r"\d", part):
                text += r" \cdot "
            elif text and (r"\mathit" in part or re.search(r"\\mathit\{\w+\}\S*$", text)):
                text += r"\, "
            elif text:
                text += " "
            text += part
        return text

    def power(self, base: Node, exponent: Node) -> str:
        text = self.show(base)
        simple = base.op in ("name", "constant", "defined") or (base.op == "number" and "^" not in text)
        if not (simple or (base.op == "call" and base.text == "abs")):
            text = fenced(text)
        return f"{text}^{{{_Printer(self.symbols, True).show(exponent)}}}"

    def call(self, function: str, args: tuple[Node, ...]) -> str:
        if function == "exp":
            return self.power(Node("constant", text="e"), args[0])
        inside = ", ".join(map(self.show, args))
        if function == "sqrt":
            return rf"\sqrt{{{inside}}}"
        if function == "abs":
            return rf"\left|{inside}\right|" if r"\frac" in inside else f"|{inside}|"
        if function == "floor":
            return rf"\left\lfloor {inside}\right\rfloor"
        command = _FUNCTIONS.get(function, "\\" + function)
        if function == "log" and args[0].op == "call" and args[0].text == "abs":
            return command + inside
        return command + fenced(inside)
