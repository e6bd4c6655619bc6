"""An antiderivative, and how it was found."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node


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
