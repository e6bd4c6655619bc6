"""What the mathematics finds, as plain records that load without a numerical library."""

from typing import Literal

from report_builder.core.records import Record, Region, State

Stability = Literal["stable", "neutral", "semi-stable", "unstable", "undetermined"]
PointType = Literal["node", "spiral", "saddle", "center", "degenerate"]
Reason = Literal[
    "flow", "eigenvalues", "linear", "conserved", "symmetry", "lyapunov", "center-manifold", "decoupled", "none"
]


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
