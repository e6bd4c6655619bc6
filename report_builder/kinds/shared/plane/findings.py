from typing import Any

from report_builder.core.records import Interval
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.mathematics.derivations.findings import Factoring
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.plotting import windows


class Plane(WithEquilibria):
    factoring: Factoring | None
    window: tuple[Interval, Interval]
    directions: Directions
    # For each variable, the curves on which its rate is zero.
    nullclines: list[list[Curve]]

    def shows(self, values: list[float]) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(values, map(windows.padded, self.window), strict=True))

    @property
    def shown(self) -> list[Equilibrium]:
        return [point for point in self.points if self.shows(point.values)]

    def published(self) -> dict[str, Any]:
        branches = self.factoring.nullclines if self.factoring else []
        return super().published() | {"nullclines": [{"of": branch.of, "latex": branch.tex} for branch in branches]}
