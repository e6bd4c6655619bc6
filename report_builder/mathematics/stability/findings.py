"""Equilibria and their stability, as plain records that load without a numerical library."""

import math
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, Region, State
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node

Stability = Literal["stable", "neutral", "semi-stable", "unstable", "undetermined"]
PointType = Literal["node", "spiral", "saddle", "center", "degenerate"]
Reason = Literal[
    "flow", "eigenvalues", "linear", "conserved", "symmetry", "lyapunov", "center-manifold", "decoupled", "none"
]
Shape = Literal["everything", "interval", "line", "curve", "plane", "set"]

# The sign of a rate just below and just above a point; 0 where it is undefined.
Flow = tuple[int, int]

# A decimal that gains no digit by this many places is taken to be the whole value.
_ALL_PLACES = 12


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
        if not self.formulas or not any(_is_notation(node) for node in self.formulas[0].walk()):
            return False
        return numbers.decimals(self.value, _ALL_PLACES) != numbers.decimals(self.value, places)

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
        if self.noun in ("saddle", "center"):
            return self.noun
        if self.noun:
            return f"{self.stability} {self.noun}"
        return "neutrally stable" if self.stability == "neutral" else self.stability


def _is_notation(node: Node) -> bool:
    """Whether `node` is a fraction, a root, pi or the like, which a decimal hides."""
    if node.op == "call":
        return node.text not in ("exp", "abs")
    if node.op == "constant":
        return node.text == "pi"
    if node.op == "number":
        mantissa, _, exponent = node.text.lower().partition("e")
        return bool(exponent) and mantissa != "1"
    return node.op == "div"


class Continuum(Record):
    """Equilibria that are not isolated: an interval of one variable, or the states that satisfy some equations."""

    # The two sides of each equation. With neither these nor an interval, every state is an equilibrium.
    equations: list[tuple[Node, Node]] = []
    interval: Interval | None = None
    # The LaTeX of the variables, in their order.
    symbols: dict[str, str] = {}
    samples: list[list[float]] = []
    straight: bool = False
    dimension: int = 1
    # In the plane: the sign of the trace along it, if that is constant. Negative attracts.
    transverse: int = 0

    @property
    def shape(self) -> Shape:
        if self.interval:
            return "interval"
        if not self.equations:
            return "everything"
        if self.dimension == 1:
            return "line" if self.straight else "curve"
        return "plane" if self.straight and self.dimension == 2 else "set"

    @property
    def nearby(self) -> Literal["approach", "leave"] | None:
        """What the solutions beside it do, if that is known and the same all along it."""
        if not self.transverse:
            return None
        return "approach" if self.transverse < 0 else "leave"

    @property
    def text(self) -> str:
        if self.interval:
            low, high = self.interval
            (variable,) = self.symbols
            return f"{low:.12g} <= {variable} <= {high:.12g}"
        if not self.equations:
            return "every state"
        return ", ".join(f"{plain(left)} = {plain(right)}" for left, right in self.equations)

    @property
    def tex(self) -> str:
        if self.interval:
            low, high = self.interval
            (symbol,) = self.symbols.values()
            return rf"{numbers.tex(low, 6)} \le {symbol} \le {numbers.tex(high, 6)}"
        if not self.equations:
            return r"\text{every state}"
        return r",\ ".join(f"{self._tex(left)} = {self._tex(right)}" for left, right in self.equations)

    def _tex(self, side: Node) -> str:
        return latex(side, self.symbols, inline=True)


class Equilibria(Record):
    """All that were found. `complete` means that there is proof of no others."""

    points: list[Equilibrium]
    continua: list[Continuum] = []
    complete: bool
    searched: Region = {}
    # For one variable: where the rate is undefined or jumps, and so may change sign without vanishing.
    breaks: list[float] = []
