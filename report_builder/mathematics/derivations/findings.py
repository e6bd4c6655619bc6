"""Worked algebra: steps that hold expressions, and the rules that join each to what came before.

A rule says what its step claims, which is what `evidence/derivations.py` tests. Templates word it by its `name`.
"""

from typing import Literal

from pydantic import Field

from report_builder.core.records import Record
from report_builder.mathematics.symbolic.printing import Printer
from report_builder.mathematics.symbolic.terms import Differential, Equation
from report_builder.model.expressions.tree import Node


class Rearrangement(Record):
    """The differential equation in another form, which holds along every solution."""

    name: Literal["separate", "standard", "matrix"]


class Elimination(Record):
    """The slope of the orbits as the ratio of the rates and then, if `factored`, with common factors taken out."""

    name: Literal["eliminate"] = "eliminate"
    factored: bool


class PartialFractions(Record):
    """The coefficient of the differential on the left of the step before, split into a sum."""

    name: Literal["fractions"] = "fractions"


class BernoulliSubstitution(Record):
    """A new unknown, the old one to the power 1 - `exponent`, and then the equation that it obeys."""

    name: Literal["substitute"] = "substitute"
    exponent: Node


class IntegratingFactor(Record):
    """The step before times `factor`."""

    name: Literal["factor"] = "factor"
    factor: Node


class Integration(Record):
    """A relation that each solution keeps, with its own value of `constant`."""

    name: Literal["integrate", "exponentiate"] = "integrate"
    constant: str


class InitialCondition(Record):
    """The constants with which the latest general solution passes through `state` at `time`."""

    name: Literal["constant"] = "constant"
    time: Node
    state: list[Node]


class ConstantSolution(Record):
    """A state at which every rate is zero."""

    name: Literal["particular"] = "particular"


class Characteristic(Record):
    """The characteristic equation of a linear system in `unknown`, and then all its roots."""

    name: Literal["characteristic"] = "characteristic"
    unknown: str


class Eigenvectors(Record):
    """An eigenvector for each root in turn; of a complex pair, for the one with positive imaginary part."""

    name: Literal["vectors", "complex"]


class JordanChain(Record):
    """An eigenvector of a repeated root, and then vectors that the shifted matrix maps each onto the one before."""

    name: Literal["repeated"] = "repeated"


class Superposition(Record):
    """The state as a function of time and `constants`, which between them reach every solution."""

    name: Literal["general"] = "general"
    constants: list[str]


class FirstIntegral(Record):
    """A function of the state that keeps one value along each orbit."""

    name: Literal["conserve"] = "conserve"


Rule = (
    Rearrangement
    | Elimination
    | PartialFractions
    | BernoulliSubstitution
    | IntegratingFactor
    | Integration
    | InitialCondition
    | ConstantSolution
    | Characteristic
    | Eigenvectors
    | JordanChain
    | Superposition
    | FirstIntegral
)


class Printed(Record):
    """A record that prints itself, and so keeps how the names of its model print."""

    symbols: dict[str, str] = {}


class Step(Printed):
    """One line of a derivation."""

    rule: Rule = Field(discriminator="name")
    equations: list[Equation]

    @property
    def tex(self) -> str:
        return Printer(self.symbols).line(self.equations)


class Relation(Printed):
    """An equation between the unknown and time that holds on the solution through `start`."""

    equation: Equation
    start: InitialCondition

    @property
    def sides(self) -> tuple[Node, Node]:
        left, right = self.equation.sides
        if not isinstance(left, Node) or not isinstance(right, Node):
            raise TypeError("A relation holds between two formulas.")
        return left, right

    @property
    def tex(self) -> str:
        return Printer(self.symbols).equation(self.equation)


SolutionMethod = Literal["separable", "linear", "bernoulli", "eigenvalues", "none"]


class Solution(Record):
    """A closed form. `formulas` are the branches of the explicit solution, in terms of `initial`.

    With no method, the search either came to its end or ran `out_of_work`.
    """

    method: SolutionMethod
    steps: list[Step] = []
    formulas: list[list[Node]] = []
    initial: list[str] = []
    relation: Relation | None = None
    in_numbers: bool = False
    out_of_work: bool = False

    @property
    def integrates_directly(self) -> bool:
        """Whether the first step has nothing to separate, because the rate does not hold the unknown."""
        left = self.steps[0].equations[0].left if self.steps else None
        return isinstance(left, Differential) and left.factor is None and left.divisor is None


class Constant(Record):
    """A constant solution of one equation. It is `lost` if the general solution misses it.

    It is `reachable` if the rate has an unbounded slope there, so that other solutions may arrive at it or leave it.
    """

    value: Node
    lost: bool
    reachable: bool


class Constants(Record):
    """The constant solutions that a method sets aside, in increasing order. Unless `complete`, none are listed."""

    listed: list[Constant] = []
    complete: bool = True

    @property
    def lost(self) -> list[Constant]:
        return [constant for constant in self.listed if constant.lost]

    @property
    def included(self) -> list[Constant]:
        return [constant for constant in self.listed if not constant.lost]

    @property
    def reachable(self) -> list[Constant]:
        return [constant for constant in self.listed if constant.reachable]


class Conserved(Record):
    """The slope of the orbits of a plane system and, if one is found, a quantity constant along them."""

    slope: Node
    quantity: Node | None = None
    steps: list[Step] = []
    out_of_work: bool = False

    @property
    def is_vertical(self) -> bool:
        """Whether the first variable never changes, so that the slope has no value."""
        return self.slope.args[1].is_zero
