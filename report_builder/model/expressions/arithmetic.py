"""Sums, products, quotients and powers as text, with the brackets that they need in any of our languages."""

from collections.abc import Callable
from dataclasses import dataclass

from report_builder.model.expressions.tree import Node

_SIGNED = ("add", "neg")


@dataclass(frozen=True)
class Arithmetic:
    """`show` prints any node, and hands these operations back."""

    show: Callable[[Node], str]
    times: str = "*"
    over: str = "/"
    raised_to: str = "^"
    # Whether to write (a/b)*c, which reads more easily, for a/b*c.
    brackets_fractions: bool = False

    def text(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "add":
                return self.show(args[0]) + "".join(map(self._later_term, args[1:]))
            case "neg":
                return "-" + self._operand(args[0], *_SIGNED)
            case "mul":
                looser = (*_SIGNED, "div") if self.brackets_fractions else _SIGNED
                return self.times.join(self._operand(arg, *looser) for arg in args)
            case "div":
                return self._operand(args[0], "add") + self.over + self._operand(args[1], *_SIGNED, "mul", "div")
            case "pow":
                return self.raised_to.join(self._operand(arg, *_SIGNED, "mul", "div", "pow") for arg in args)
        raise AssertionError(f"{node.op} is not arithmetic")

    def _later_term(self, term: Node) -> str:
        if term.op == "neg":
            return " - " + self._operand(term.args[0], *_SIGNED)
        return " + " + self._operand(term, "add")

    def _operand(self, node: Node, *looser: str) -> str:
        """In parentheses if its operation is one of `looser`."""
        text = self.show(node)
        return f"({text})" if node.op in looser else text
