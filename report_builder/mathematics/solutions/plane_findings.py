"""What is found in a phase plane, as plain records that load without a numerical library."""

from itertools import pairwise
from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node

Transverse = Literal["attracting", "repelling", "undetermined"]

# How many orbits are sketched where the author gives no starts.
TYPICAL_ORBITS = 8
# An orbit that ends within this share of the window from an equilibrium ends under its marker.
ARRIVED = 0.012


class StraightLine(Record):
    """A solution m t + b of one equation. Where there is a `growth`, any other differs from it by C exp(growth t)."""

    formula: Node
    growth: float | None


class RestingCurve(Record):
    """A stretch of a curve of equilibria, all of which treats `nearby` solutions alike."""

    nearby: Transverse
    x: list[float]
    y: list[float]


class LimitCycle(Record):
    """One lap of an isolated closed orbit, from time zero. A cycle that is not `stable` repels on both sides."""

    stable: bool
    times: list[float]
    x: list[float]
    y: list[float]

    @property
    def period(self) -> float:
        return self.times[-1]

    @property
    def stability(self) -> str:
        return "stable" if self.stable else "unstable"

    @property
    def corners(self) -> list[list[float]]:
        """Two opposite corners of the smallest box that holds it."""
        return [[min(self.x), min(self.y)], [max(self.x), max(self.y)]]

    @property
    def clockwise(self) -> bool:
        """By the sign of its area."""
        return sum((x1 - x0) * (y1 + y0) for (x0, y0), (x1, y1) in self._sides()) > 0

    def surrounds(self, state: list[float]) -> bool:
        """Whether a ray from the state to the right crosses the cycle an odd number of times."""
        x, y = state
        level = [(first, second) for first, second in self._sides() if (first[1] > y) != (second[1] > y)]
        crossings = [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for (x0, y0), (x1, y1) in level]
        return sum(crossing > x for crossing in crossings) % 2 == 1

    def _sides(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        vertices = list(zip(self.x, self.y, strict=True))
        return list(pairwise([*vertices, vertices[0]]))
