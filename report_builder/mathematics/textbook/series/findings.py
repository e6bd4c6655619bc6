"""The working of a solution in a power series."""

import re
from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality, needs_display
from report_builder.mathematics.textbook.polynomial.findings import Roots
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import ONE, Node, factors_of

# In a tree, a coefficient is a name such as a(3) or a(n + 2), and a factorial is the name n!.
SUBSCRIPTED = re.compile(r"(\w)\((.+)\)")

# Widths in characters, for setting the coefficients in rows.
_LINE = 76
_BESIDE_A_VALUE = 6
_SIGN = 3
_SUBSCRIPTED_LETTER = 3
_MOST_ACROSS = 3


class Letters(Record):
    """For the coefficients of the solution, for those of the forcing, and for the index of a sum."""

    solution: str
    forcing: str
    index: str

    def numbered(self, index: int) -> str:
        return f"{self.solution}({index})"

    def shifted(self, offset: int) -> str:
        shift = f" {'+' if offset > 0 else '-'} {abs(offset)}" if offset else ""
        return f"{self.solution}({self.index}{shift})"

    @property
    def of_forcing(self) -> str:
        return f"{self.forcing}({self.index})"

    @property
    def factorial(self) -> str:
        return f"{self.index}!"


class Series(Record):
    """The first `terms`, and the power in the first nonzero term that is `omitted`: None if there is no other."""

    terms: Node
    omitted: int | None

    @property
    def needs_display(self) -> bool:
        return needs_display(self.terms)


class Expansion(Record):
    """The Taylor series of a known function."""

    function: Node
    series: Series


class Sum(Record):
    """From the index `start` to infinity."""

    start: int
    term: Node

    @property
    def is_subtracted(self) -> bool:
        return self.term.op == "neg"

    @property
    def size(self) -> Node:
        return self.term.args[0] if self.is_subtracted else self.term


class Balance(Record):
    """The coefficients of one power, on the two sides of the equation."""

    power: int
    equation: Equality


class Forcing(Record):
    """One that is not a polynomial, with a formula for its coefficients if they have a simple one."""

    expansion: Expansion
    coefficient: Node | None


class Recurrence(Record):
    """`assumed` are the unknown and its derivatives. The powers below `first` give the `special` equations.

    Every other power gives the `general` one, which is `solved` for its latest coefficient.
    """

    route: Literal["recurrence"] = "recurrence"
    assumed: list[Sum]
    substituted: list[Sum]
    shifted: list[Sum]
    forcing: Forcing | None
    special: list[Balance]
    first: int
    general: Equality
    solved: Equality

    @property
    def in_line(self) -> Equality:
        """`solved` as one quotient, which needs fewer brackets in a line of text."""
        return Equality(left=self.solved.left, right=_as_one_quotient(self.solved.right))

    @property
    def starts_a_sum_early(self) -> bool:
        """Whether `general` counts terms that a shifted sum lacks, which are zero."""
        return any(each.start > self.first for each in self.shifted)


def _as_one_quotient(node: Node) -> Node:
    if node.op == "neg":
        return Node("neg", (_as_one_quotient(node.args[0]),))
    if node.op != "mul" or node.args[0].op != "div":
        return node
    top, bottom = node.args[0].args
    return Node("div", (Node("mul", (*factors_of(top), *node.args[1:])), bottom))


class Matching(Record):
    """Of a linear equation, the functions in it are expanded. Of any other, the whole of the highest derivative is."""

    route: Literal["matching"] = "matching"
    expansions: list[Expansion]
    balances: list[Balance]


class Derivative(Record):
    """A derivative of the unknown, in terms of the lower ones, and its `value` at the point."""

    name: str
    formula: Node
    value: Node


class Differentiation(Record):
    route: Literal["differentiation"] = "differentiation"
    derivatives: list[Derivative]


class Coefficient(Record):
    """`from_earlier` is what the recurrence gives, before the values of earlier coefficients are put in."""

    from_earlier: Node
    value: Node

    @property
    def width(self) -> int:
        """Roughly, in characters, with its name and the gap after it."""
        return _BESIDE_A_VALUE + sum(_SIGN + _width(side) for side in {self.from_earlier, self.value})


def _width(node: Node) -> int:
    widths = list(map(_width, node.args))
    if node.op == "div":
        return max(widths)
    if node.op == "name":
        return _SUBSCRIPTED_LETTER
    return len(node.text) + sum(widths) + (_SIGN * (len(widths) - 1) if node.op == "add" else node.op == "neg")


class Slip(Record):
    """How the series with the number `part` begins after a wrong sign, or with no division by the factorials.

    It `goes_on` if it has a nonzero term after these.
    """

    kind: Literal["sign", "factorials"]
    part: int
    terms: Node
    goes_on: bool


class Solved(Record):
    """The general solution, or the one for a set of conditions. The `coefficients` are numbered from zero.

    It is the sum of the `fixed` series, and of each `free` one times the coefficient of the same number.
    """

    nonlinear: Matching | Differentiation | None
    coefficients: list[Coefficient]
    free: list[Series]
    fixed: Series | None
    slip: Slip | None

    @property
    def parts(self) -> list[Series]:
        return [*self.free, self.fixed] if self.fixed else self.free

    @property
    def omitted(self) -> int | None:
        return min((part.omitted for part in self.parts if part.omitted is not None), default=None)

    @property
    def slip_is_whole(self) -> bool:
        return self.slip is not None and not self.slip.goes_on

    def zeros(self, order: int) -> list[int]:
        """The numbers of the coefficients that the equation makes zero."""
        return [index for index, each in enumerate(self.coefficients) if index >= order and each.value.is_zero]

    def rows(self, order: int) -> list[list[int]]:
        """The numbers of the others that it gives, with as many in a row as fit a line."""
        found = [index for index, each in enumerate(self.coefficients) if index >= order and not each.value.is_zero]
        widest = max((self.coefficients[index].width for index in found), default=1)
        across = max(1, min(_MOST_ACROSS, _LINE // widest))
        return [found[start : start + across] for start in range(0, len(found), across)]

    def combined(self, constants: list[str]) -> Node:
        named = [Node("name", text=constant) for constant in constants]
        pairs = zip(named, self.free, strict=False)
        terms = [constant if part.terms == ONE else Node("mul", (constant, part.terms)) for constant, part in pairs]
        if self.fixed:
            terms += self.fixed.terms.args if self.fixed.terms.op == "add" else [self.fixed.terms]
        return Node("add", tuple(terms)) if len(terms) > 1 else terms[0]


class Singularities(Record):
    """The zeros of `polynomial`. Without their exact `roots`, the `distance` to the nearest is rounded down."""

    polynomial: Node
    roots: Roots | None
    distance: Node

    @property
    def is_one_point(self) -> bool:
        return self.roots is not None and [root.imaginary for root in self.roots.roots] == [None]


class Radius(Record):
    """The least radius of convergence, which is infinite if there are no `singularities`."""

    singularities: Singularities | None


class SeriesWorking(Record):
    """`base` is what is raised to powers: x, or x - 1. `equation` is the typed one times `multiplier`.

    `linear` serves all the `solved`, and is None for a nonlinear equation. `constants` are for results.json.
    """

    family: Literal["series"] = "series"
    point: Node
    base: Node
    letters: Letters
    constants: list[str]
    multiplier: Node
    equation: Equality
    linear: Recurrence | Matching | None
    solved: list[Solved]
    radius: Radius | None

    @property
    def recurrence(self) -> Recurrence | None:
        return self.linear if isinstance(self.linear, Recurrence) else None

    @property
    def terminates(self) -> bool:
        return all(solved.omitted is None for solved in self.solved)

    @property
    def is_multiplied(self) -> bool:
        return self.multiplier != ONE

    @property
    def is_recentred(self) -> bool:
        """Whether the equation was written anew in powers of the base."""
        parts = [*self.equation.left.walk(), *self.equation.right.walk()]
        return self.recurrence is not None and not self.point.is_zero and self.base in parts

    def power(self, exponent: int | str) -> Node:
        if exponent == 1:
            return self.base
        return Node("pow", (self.base, Node("name" if isinstance(exponent, str) else "number", text=str(exponent))))

    def tex(self, node: Node, time_tex: str, inline: bool = False) -> str:
        """For a formula with coefficients in it."""
        symbols = {self.base.names()[0]: time_tex, self.letters.factorial: self.letters.factorial}
        for name in node.names():
            if found := SUBSCRIPTED.fullmatch(name):
                symbols[name] = f"{found[1]}_{{{found[2]}}}"
        return latex(node, symbols, inline=inline)
