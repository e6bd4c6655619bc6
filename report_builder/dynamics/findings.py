"""What the mathematics finds, as plain records that load without a numerical library."""

from typing import Literal

from ..expressions.tree import Node
from ..record import Interval, Record, Region, State

Stability = Literal["stable", "neutral", "semi-stable", "unstable", "undetermined"]
PointType = Literal["node", "spiral", "saddle", "center", "degenerate"]
Reason = Literal[
    "flow", "eigenvalues", "linear", "conserved", "symmetry", "lyapunov", "center-manifold", "decoupled", "none"
]
Ending = Literal["complete", "blow-up", "singular", "overflow", "sensitive", "stopped"]


class Equilibrium(Record):
    state: State
    stability: Stability
    type: PointType | None = None
    eigenvalues: list[tuple[float, float]] = []
    reason: Reason = "none"
    jacobian: list[list[float]] = []
    # For one variable: the sign of the rate just below and just above; 0 where it is undefined.
    flow: tuple[int, int] | None = None
    exact: list[str] = []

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
    def verdict(self) -> str:
        """Stability and type as one phrase: 'stable spiral'."""
        if self.type in ("saddle", "center"):
            return self.type
        if self.type == "degenerate" and self.reason == "eigenvalues" and all(re for re, _ in self.eigenvalues):
            return f"{self.stability} degenerate node"
        if self.type in ("node", "spiral") and self.stability != "undetermined":
            return f"{self.stability} {self.type}"
        return "neutrally stable" if self.stability == "neutral" else self.stability


class Continuum(Record):
    """A line, curve or surface of equilibria."""

    text: str
    tex: str
    samples: list[list[float]] = []
    straight: bool = False
    dimension: int = 1
    # In the plane: the sign of the trace along it, if that is constant. Negative attracts.
    transverse: int = 0


class Equilibria(Record):
    points: list[Equilibrium]
    continua: list[Continuum] = []
    complete: bool
    searched: Region = {}
    # For one variable: where the rate is undefined or jumps, and so may change sign without vanishing.
    breaks: list[float] = []


class Step(Record):
    """One line of a derivation. The templates hold the sentence for each `action`."""

    action: str
    tex: str
    detail: str = ""
    verified: bool


class Solution(Record):
    """A closed form. `formulas` are the branches of the explicit solution, in terms of `initial`."""

    method: Literal["separable", "linear", "bernoulli", "eigenvalues", "none"]
    steps: list[Step] = []
    formulas: list[list[Node]] = []
    initial: list[str] = []
    implicit: str = ""
    in_numbers: bool = False


class Nullcline(Record):
    """One branch on which the rate of `of` vanishes."""

    of: str
    tex: str
    factor: Node
    straight: bool


class SymbolicPoint(Record):
    """An equilibrium in symbols, and the branches that meet there."""

    coordinates: list[Node]
    branches: list[int]
    jacobian: list[list[Node]]
    eigenvalues: list[Node] = []
    trace: Node
    determinant: Node


class Factoring(Record):
    """The equilibria of one or two equations, derived in symbols."""

    factored: list[Node]
    nullclines: list[Nullcline]
    points: list[SymbolicPoint]
    disjoint: list[list[int]]
    unsolved: list[list[int]]
    jacobian: list[list[Node]]
    verified: bool


class Conserved(Record):
    """The slope of the orbits of a plane system and, if one is found, a quantity constant along them."""

    slope: Node
    quantity: Node | None = None
    steps: list[Step] = []


class Peak(Record):
    time: float
    value: float


class Fate(Record):
    """What a solution does in the long run."""

    kind: Literal["rest", "equilibrium", "periodic", "cycle", "unbounded", "undetermined"]
    limit: State | None = None
    oscillates: bool = False
    period: float | None = None
    on_cycle: State | None = None
    cycle_time: float = 0
    ranges: dict[str, Interval] = {}
    means: State = {}
    # When in each cycle a variable peaks, from an arbitrary origin.
    phases: State = {}


class Bifurcation(Record):
    type: Literal["fold", "transcritical", "pitchfork", "hopf"]
    value: float
    state: State
    # The side of `value` on which the new equilibria exist: -1 below, 1 above, 0 neither.
    side: int = 0
    criticality: Literal["supercritical", "subcritical", ""] = ""
    frequency: float | None = None

    @property
    def location(self) -> list[float]:
        return [*self.state.values(), self.value]


class Branch(Record):
    """A stretch of equilibria with one stability."""

    stable: bool | None
    values: list[float]
    states: list[list[float]]

    @property
    def outline(self) -> list[float]:
        """Its first and last parameter value, then the state halfway."""
        return [self.values[0], self.values[-1], *(row[len(row) // 2] for row in self.states)]


class Bracket(Record):
    low: float
    high: float
    rates: tuple[float, float]
    root: float

    @property
    def ends(self) -> Interval:
        return self.low, self.high


# A curve in the plane: its x values and its y values.
Curve = tuple[list[float], list[float]]


class Directions(Record):
    """A field on a grid, row by row."""

    x: list[float]
    y: list[float]
    dx: list[float]
    dy: list[float]


class Asymptotics(Record):
    """The leading term near zero, the finite limit at infinity, and where half of that limit is reached."""

    near_zero: Node | None = None
    limit: Node | None = None
    halfway: Node | None = None
