"""The working of a linear system. In a complex number, i is the name that `Roots.unit` gives."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.polynomial.findings import Roots
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import ONE, Node

ROUNDED_DIGITS = 4
# In digits.
_SHORT_DIVISOR = 2

Vector = list[Node]
Rows = list[list[Node]]


def has_awkward_numbers(formula: Node) -> bool:
    """Whether it holds a surd or a long fraction, whose size is not seen at a glance."""
    divisors = [node.args[1] for node in formula.walk() if node.op == "div"]
    has_long_fraction = any(divisor.op == "number" and len(divisor.text) > _SHORT_DIVISOR for divisor in divisors)
    return has_long_fraction or any(node.text == "sqrt" and not node.names() for node in formula.walk())


class Term(Record):
    """A scalar times a vector."""

    factor: Node
    vector: Vector

    @property
    def is_bare(self) -> bool:
        return self.factor == ONE

    @property
    def is_subtracted(self) -> bool:
        return self.factor.op == "neg"

    @property
    def is_sum(self) -> bool:
        return self.factor.op == "add"


class Motion(Record):
    """What x'' = Ax does along an eigenvector. `rate` is the square root of the eigenvalue's size."""

    kind: Literal["oscillation", "drift", "growth"]
    rate: Node


class Eigenspace(Record):
    """`shifted` is A - `value` I, and maps a vector to zero if the `relations` among its components are zero.

    A chain is an eigenvector, and then vectors that `shifted` maps each onto the one before. `solutions` are the real
    ones, where they are more than an exponential times a vector. Of a complex pair only one value is worked, and
    `exponential` is its exp(value t) by Euler's formula.
    """

    value: Node
    shifted: Rows
    relations: list[Node]
    chains: list[list[Vector]]
    exponential: Node | None = None
    solutions: list[Term] = []
    motion: Motion | None = None

    @property
    def multiplicity(self) -> int:
        return sum(map(len, self.chains))

    @property
    def is_defective(self) -> bool:
        return self.multiplicity > len(self.chains)


class Coefficient(Record):
    """The trial solution holds `shape` times the vector named `letter`, which is found to be `value`.

    The terms in `shape` say that `left`, a combination of the letters, is A times this one, plus `given`.
    `components` name its entries.
    """

    shape: Node
    letter: str
    components: list[str]
    left: Node
    given: Vector
    value: Vector

    @property
    def is_plain(self) -> bool:
        return self.shape == ONE

    @property
    def is_forced(self) -> bool:
        return not all(entry.is_zero for entry in self.given)

    @property
    def letter_tex(self) -> str:
        return _bold(self.letter)

    @property
    def left_tex(self) -> str:
        return latex(self.left, {letter: _bold(letter) for letter in self.left.names()})


def _bold(letter: str) -> str:
    index = f"_{{{letter[1:]}}}" if letter[1:] else ""
    return rf"\mathbf{{{letter[0]}}}{index}"


class Trial(Record):
    """For the part of the forcing with one exponent. It is in `resonance` with that eigenvalue, if any.

    The `equations` for the components become `eliminated`, in which each begins with a later component than the last.
    That is empty if they already begin with different ones. The `free` components begin none, and are taken as zero.
    """

    coefficients: list[Coefficient]
    resonance: Node | None
    equations: list[Equality]
    eliminated: list[Equality]
    free: list[str]


class Variation(Record):
    """The `weights` of the columns of `fundamental` have the `rates` that `inverse` times the forcing gives.

    There is an integral for each rate that is not zero.
    """

    fundamental: Rows
    inverse: Rows
    rates: Vector
    integrals: list[Integral]
    weights: Vector


class Slip(Record):
    """What a usual mistake leads to, and the eigenvalue at which it is made."""

    kind: Literal["fitted_early", "no_chain", "real_part", "frequency", "swapped", "sign", "forcing_sign", "exponent"]
    value: Node | None
    result: Vector

    @property
    def filled(self) -> list[int]:
        """Where the result is not zero. In an eigenvector the last is free, and an equation ties each other to it."""
        return [place for place, entry in enumerate(self.result) if not entry.is_zero]


class SystemWorking(Record):
    """The derivative of this `order` of the vector of `state` is `matrix` times that vector, plus `forcing`.

    `isolated` gives the highest derivatives, where it takes more than moving terms across to find them.
    `shifted` is A - λI, and `components` name those of an eigenvector. The general solution is the sum of the
    `homogeneous` terms and the `forced` ones, which come from the `trials` or from the `variation`.
    `rounded` repeats the answers in decimals, where that helps. With a `logarithm`, ln t or ln(-t), the system is
    t x' = Ax: that takes the place of t, in the derivative and in the solutions.
    """

    family: Literal["systems"] = "systems"
    logarithm: Node | None = None
    isolated: Formulas = {}
    state: list[str]
    order: int
    matrix: Rows
    forcing: Vector | None
    shifted: Rows
    determinant: Node
    roots: Roots
    components: list[str]
    spaces: list[Eigenspace]
    homogeneous: list[Term]
    trials: list[Trial]
    variation: Variation | None
    forced: list[Term]
    rounded: list[Formulas]
    slips: list[Slip]

    @property
    def base(self) -> Node | None:
        """What the `logarithm` is taken of, and so what is raised to powers."""
        return self.logarithm.args[0] if self.logarithm else None

    @property
    def is_reduced(self) -> bool:
        """Whether derivatives have become unknowns of their own."""
        return any(variable.endswith("'") for variable in self.state)

    @property
    def has_complex_pair(self) -> bool:
        return any(space.exponential for space in self.spaces)

    @property
    def is_defective(self) -> bool:
        return any(space.is_defective for space in self.spaces)

    @property
    def is_resonant(self) -> bool:
        return any(trial.resonance for trial in self.trials)
