"""The working of a linear equation."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.polynomial.findings import Root, Roots
from report_builder.model.expressions.tree import Node


class Characteristic(Record):
    kind: Literal["characteristic"] = "characteristic"
    roots: Roots


class Rescaled(Record):
    """The equation, with both sides multiplied or divided `by` something."""

    by: Node
    equation: Equality


class CauchyEuler(Record):
    """A power of `base`, which is positive on the interval, leaves `substituted` times that power."""

    kind: Literal["cauchy_euler"] = "cauchy_euler"
    multiplied: Rescaled | None
    base: Node
    substituted: Node
    roots: Roots


class Reduction(Record):
    """The unknown is `factor` (u) times `known`, and `slope` (w) is the derivative of u.

    `reduced` = 0 is the equation for u. Unless w is constant, `logarithm` gives ln w. `integral` gives u from w.
    """

    kind: Literal["reduction"] = "reduction"
    known: Node
    factor: str
    slope: str
    derivatives: list[Node]
    reduced: Node
    logarithm: Integral | None
    integral: Integral


class Group(Record):
    """The terms of the forcing with one exponent and one frequency.

    If these make a characteristic `root`, the `usual` trial is multiplied by a power of the variable.
    """

    forcing: Node
    usual: Node
    root: Root | None


class Match(Record):
    """The coefficients of `term` on the two sides."""

    term: Node
    equation: Equality


class Undetermined(Record):
    """`rewritten` is the forcing after an identity, and `substituted` the left side with the trial put in."""

    kind: Literal["undetermined"] = "undetermined"
    rewritten: Equality | None
    groups: list[Group]
    trial: Node
    derivatives: list[Node]
    substituted: Node
    matches: list[Match]
    values: dict[str, Node]

    @property
    def is_solved_at_sight(self) -> bool:
        return all(match.equation.left.op == "name" for match in self.matches)


class Varied(Record):
    """One parameter. Its derivative, which is the integrand, is `numerator` over the Wronskian."""

    numerator: Node
    integral: Integral


class Variation(Record):
    """`forcing` is the right side in standard form. `combined` is the sum of each parameter times its solution.

    The particular solution is `combined` less the terms that are `absorbed` by the complementary one.
    """

    kind: Literal["variation"] = "variation"
    parameter_letter: str
    wronskian_letter: str
    forcing_letter: str
    divided: Rescaled | None
    forcing: Node
    matrix: list[list[Node]]
    wronskian: Node
    parameters: list[Varied]
    combined: Node
    absorbed: Node | None


class Forced(Record):
    steps: Undetermined | Variation
    particular: Node


class Superposition(Record):
    """`complementary` is the sum of the constants times the `basis`, which `homogeneous` finds."""

    kind: Literal["superposition"] = "superposition"
    homogeneous: Characteristic | CauchyEuler | Reduction
    basis: list[Node]
    complementary: Node
    forced: Forced | None


class Lowered(Record):
    """The first-order equation for `letter` (v), the lowest derivative present, solved by its integrating `factor`."""

    letter: str
    standard: Equality
    exponent: Integral
    factor: Node
    integral: Integral | None


class Stage(Record):
    """The formula for a derivative, or for the unknown. `integrals` are those in it that are not of polynomials."""

    variable: str
    integrals: list[Integral]
    value: Node


class Quadrature(Record):
    """The first stage is what the equation gives, and each of the others is the integral of the one before.

    If the constants are then `renamed`, they take in numerical factors. Conditions are applied without that step.
    """

    kind: Literal["quadrature"] = "quadrature"
    lowered: Lowered | None
    stages: list[Stage]
    renamed: bool


SlipKind = Literal[
    "signs",
    "repeats",
    "no_square_root",
    "square_sign",
    "real_only",
    "no_envelope",
    "powers",
    "exponentials",
    "factor_only",
    "unintegrated",
    "resonance",
    "short_trial",
    "undivided",
    "cofactor_sign",
    "forcing_sign",
    "early_constants",
    "one_constant",
    "factor_sign",
    "stopped",
]


class Slip(Record):
    """What a usual mistake leads to: its `results` at that step, and perhaps the wrong `answer` in the end.

    Where there are conditions, the answer has its constants found.
    """

    kind: SlipKind
    results: list[Node]
    answer: Node | None = None


class LinearWorking(Record):
    family: Literal["linear"] = "linear"
    route: Superposition | Quadrature
    slips: list[Slip]
