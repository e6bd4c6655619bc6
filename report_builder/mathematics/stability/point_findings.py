"""An isolated equilibrium and its stability, as a plain record that loads without a numerical library."""

import math
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record, State
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node

Stability = Literal["stable", "neutral", "semi-stable", "unstable", "undetermined"]
OneSided = Literal["stable", "unstable"]
PointType = Literal["node", "spiral", "saddle", "center", "degenerate"]
Reason = Literal[
    "flow", "eigenvalues", "linear", "conserved", "symmetry", "lyapunov", "center-manifold", "decoupled", "none"
]

# The sign of a rate just below and just above a point; 0 where it is undefined.
Flow = tuple[int, int]

# A decimal that gains no digit by this many places is taken to be the whole value.
_ALL_PLACES = 12
# A fraction with this many digits below the line is no easier to take in than its decimal.
_LONG_DENOMINATOR = 4


class Equilibrium(Record):
    """An isolated state at which every rate is zero."""

    state: State
    stability: Stability
    type: PointType | None = None
    # Real and imaginary parts, in order of real part. Empty where the rates have no derivative.
    eigenvalues: list[tuple[float, float]] = []
    reason: Reason = "none"
    jacobian: list[list[float]] = []
    # For one variable only.
    flow: Flow | None = None
    # The exact coordinates, if all are known and short.
    formulas: list[Node] = []
    # For populations, one of which is absent: the stability among non-negative states, if it is known to differ.
    if_non_negative: OneSided | None = None

    @property
    def values(self) -> list[float]:
        return list(self.state.values())

    @property
    def value(self) -> float:
        return self.values[0]

    @property
    def positive(self) -> bool:
        return min(self.values) > 0

    @property
    def negative(self) -> bool:
        return min(self.values) < 0

    @property
    def meaningful_stability(self) -> Stability:
        """Among the states that the model describes, which for populations are those that are not negative."""
        return self.if_non_negative or self.stability

    @property
    def on_axis(self) -> bool:
        return 0 in self.values

    @property
    def at_origin(self) -> bool:
        return not any(self.values)

    @property
    def exact(self) -> list[str]:
        """The TeX of each exact coordinate."""
        return [latex(formula, inline=True) for formula in self.formulas]

    def shows_exact(self, places: int) -> bool:
        """Whether the first exact coordinate tells a reader more than its decimal to `places` does."""
        return self._has_readable_formulas and says_more(self.formulas[0], self.value, places)

    def exact_says_more(self, places: int = 4) -> bool:
        """Whether any exact coordinate does."""
        pairs = zip(self.formulas, self.values, strict=False)
        return self._has_readable_formulas and any(says_more(formula, value, places) for formula, value in pairs)

    @property
    def _has_readable_formulas(self) -> bool:
        return bool(self.formulas) and not any(map(_is_long_fraction, self.formulas))

    @property
    def hyperbolic(self) -> bool:
        """Whether there are eigenvalues, and none is on the imaginary axis."""
        return bool(self.eigenvalues) and all(real for real, _ in self.eigenvalues)

    @property
    def half_plane(self) -> Literal["left", "right"] | None:
        """The side of the imaginary axis on which all the eigenvalues lie, if they lie on one."""
        if not self.hyperbolic:
            return None
        if all(real < 0 for real, _ in self.eigenvalues):
            return "left"
        if all(real > 0 for real, _ in self.eigenvalues):
            return "right"
        return None

    @property
    def rotates(self) -> bool:
        """Whether some eigenvalues are complex."""
        return any(imaginary for _, imaginary in self.eigenvalues)

    @property
    def purely_imaginary(self) -> bool:
        """Whether the eigenvalues are one pair ±iω."""
        return len(self.eigenvalues) == 2 and self.rotates and not self.hyperbolic

    @property
    def linear_period(self) -> float | None:
        """In the plane: the time of one turn of the linearisation, if it turns."""
        if len(self.eigenvalues) != 2 or not self.rotates:
            return None
        return math.tau / abs(self.eigenvalues[0][1])

    @property
    def half_life(self) -> float | None:
        """The time in which the slowest small disturbance halves, if all of them decay."""
        if self.half_plane != "left":
            return None
        return math.log(2) / -self.eigenvalues[-1][0]

    @property
    def is_diagonal(self) -> bool:
        """Whether, to first order, no variable affects the rate of another."""
        rows = enumerate(self.jacobian)
        return bool(self.jacobian) and not any(any(row[:index] + row[index + 1 :]) for index, row in rows)

    def grows_alone(self, index: int) -> bool:
        """Whether a small disturbance of this variable alone begins to grow."""
        return bool(self.jacobian) and self.jacobian[index][index] > 0

    @property
    def attracts_from(self) -> Literal["below", "above"] | None:
        """For a semi-stable point of one variable: the side from which solutions approach it."""
        if self.flow == (1, 1):
            return "below"
        if self.flow == (-1, -1):
            return "above"
        return None

    @property
    def repels_above(self) -> bool:
        """For one variable: whether solutions just above the point rise away from it."""
        return self.flow is not None and self.flow[1] > 0

    @property
    def noun(self) -> Literal["saddle", "center", "node", "spiral", "degenerate node"] | None:
        """What the verdict calls the point; None if the verdict gives only its stability."""
        if self.type in ("saddle", "center"):
            return self.type
        if self.type == "degenerate" and self.reason == "eigenvalues" and self.hyperbolic:
            return "degenerate node"
        if self.type in ("node", "spiral") and self.stability != "undetermined":
            return self.type
        return None

    @property
    def verdict(self) -> str:
        """Stability and type as one phrase: 'stable spiral'."""
        if self.if_non_negative:
            return f"{self.if_non_negative} for non-negative states"
        if self.noun in ("saddle", "center"):
            return self.noun
        if self.noun:
            return f"{self.stability} {self.noun}"
        return "neutrally stable" if self.stability == "neutral" else self.stability


def is_rounded(value: float, places: int = 4) -> bool:
    """Whether `places` decimals leave out some digits of `value`."""
    return numbers.decimals(value, _ALL_PLACES) != numbers.decimals(value, places)


def says_more(formula: Node, value: float, places: int = 4) -> bool:
    """Whether `formula` tells a reader more than its `value` to `places` decimals does."""
    return any(_is_notation(node) for node in formula.walk()) and is_rounded(value, places)


def _is_long_fraction(formula: Node) -> bool:
    """Whether it is a ratio of whole numbers with a long denominator."""
    fraction = formula.args[0] if formula.op == "neg" else formula
    if fraction.op != "div" or any(part.op != "number" for part in fraction.args):
        return False
    return len(fraction.args[1].text) >= _LONG_DENOMINATOR


def _is_notation(node: Node) -> bool:
    """Whether `node` is a fraction, a root, pi or the like, which a decimal hides."""
    if node.op == "call":
        return node.text != "abs"
    if node.op == "constant":
        return True
    if node.op == "number":
        mantissa, _, exponent = node.text.lower().partition("e")
        return bool(exponent) and mantissa != "1"
    return node.op == "div"
