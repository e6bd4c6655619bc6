"""An antiderivative, and how it was found."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import E, Node


class Immediate(Record):
    """Read from a table, perhaps term by term."""

    kind: Literal["immediate"] = "immediate"


class Quoted(Record):
    """Found by a longer way than a first course shows."""

    kind: Literal["quoted"] = "quoted"


class Substitution(Record):
    """The variable of `integral` stands for `inner`, whose derivative is `slope`."""

    kind: Literal["substitution"] = "substitution"
    inner: Node
    slope: Node
    integral: "Integral"


class Round(Record):
    """One integration by parts. After it, the whole integral is `done` plus `weight` times that of `remaining`."""

    u: Node
    dv: Node
    du: Node
    v: Node
    done: Node
    weight: Node
    remaining: Node


class ByParts(Record):
    """`last` is the integral that the last round leaves."""

    kind: Literal["parts"] = "parts"
    rounds: list[Round]
    last: "Integral"


class Cycle(Record):
    """The last round leaves the integral that was sought, and the equation is solved for it."""

    kind: Literal["cycle"] = "cycle"
    rounds: list[Round]


class Term(Record):
    weight: Node
    integral: "Integral"


class TermByTerm(Record):
    """The integrand is `rewritten`, which is the sum of the terms. Each subclass is a way of rewriting it."""

    rewritten: Node
    terms: list[Term]

    @property
    def worked(self) -> list["Integral"]:
        """The terms that need working of their own."""
        return [term.integral for term in self.terms if term.integral.has_working]


class Linearity(TermByTerm):
    kind: Literal["linearity"] = "linearity"


class Identity(TermByTerm):
    kind: Literal["identity"] = "identity"


class LongDivision(TermByTerm):
    kind: Literal["division"] = "division"


class PartialFractions(TermByTerm):
    kind: Literal["partial_fractions"] = "partial_fractions"


class CompletedSquare(TermByTerm):
    kind: Literal["square"] = "square"


Working = (
    Immediate
    | Quoted
    | Substitution
    | ByParts
    | Cycle
    | Linearity
    | Identity
    | LongDivision
    | PartialFractions
    | CompletedSquare
)


class Integral(Record):
    """`value` is an antiderivative of `integrand` with respect to `variable`."""

    integrand: Node
    variable: str
    value: Node
    working: Working = Immediate()

    @property
    def is_immediate(self) -> bool:
        """Whether a reader would do it at sight, so that it may be left out."""
        return isinstance(self.working, Immediate)

    @property
    def has_working(self) -> bool:
        """Without any, the integral is one equation, which can stand in a line of text."""
        return not isinstance(self.working, Immediate | Quoted)

    @property
    def taken_positive(self) -> list[Node]:
        """The arguments of the logarithms that integrating brought in, unless they are plainly never negative."""
        given = set(self.integrand.walk())
        logarithms = (node for node in self.value.walk() if node.op == "call" and node.text == "log")
        arguments = dict.fromkeys(node.args[0] for node in logarithms if node not in given)
        return [node for node in arguments if self.variable in node.names() and not _is_never_negative(node)]

    @staticmethod
    def bars_change_only_the_sign_of(factor: Node) -> bool:
        """Whether they do in e to this integral, which is `factor`. Under a root they are needed."""
        return not any(map(_is_root, factor.walk()))


def _is_multiple(node: Node, of: int) -> bool:
    size = node.args[0] if node.op == "neg" else node
    return size.op == "number" and float(size.text) % of == 0


def _is_root(node: Node) -> bool:
    if node.op == "pow":
        return node.args[0] != E and not _is_multiple(node.args[1], 1)
    return node.op == "call" and node.text == "sqrt"


def _is_never_negative(node: Node) -> bool:
    if node.op in ("add", "mul", "div"):
        return all(map(_is_never_negative, node.args))
    if node.op == "pow":
        return _is_multiple(node.args[1], 2) or _is_never_negative(node.args[0])
    if node.op == "call":
        return node.text in ("abs", "exp", "cosh", "sqrt")
    return node.op in ("number", "constant")
