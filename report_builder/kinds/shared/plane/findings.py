"""The findings of every kind that draws a phase plane."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.shared.points.findings import WithFactoring
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.mathematics.solutions.plane_findings import LimitCycle, RestingCurve
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.plotting import crowding, windows


class Plane(WithFactoring):
    window: tuple[Interval, Interval]
    directions: Directions
    # For each variable, the curves on which its rate is zero.
    nullclines: list[list[Curve]]
    # The curves of equilibria, where they cross the plot.
    resting: list[RestingCurve] = []
    # Those that a search found, which proves nothing about others.
    cycles: list[LimitCycle] = []

    def shows(self, values: list[float]) -> bool:
        """Whether a state is on the plot, whose margin counts."""
        frame = map(windows.padded, self.window)
        return all(low <= value <= high for value, (low, high) in zip(values, frame, strict=True))

    @property
    def shown(self) -> list[Equilibrium]:
        return [point for point in self.points if self.shows(point.values)]

    @property
    def has_close_markers(self) -> bool:
        """Whether two equilibria are so close on the plot that their markers may be moved apart."""
        sides = np.array([high - low for low, high in map(windows.padded, self.window)])
        return crowding.may_be_parted(np.array([point.values / sides for point in self.shown]))

    @property
    def hidden(self) -> list[Equilibrium]:
        return [point for point in self.points if not self.shows(point.values)]

    def inside(self, cycle: LimitCycle) -> list[Equilibrium]:
        return [point for point in self.points if cycle.surrounds(point.values)]

    @property
    def cut_cycles(self) -> list[LimitCycle]:
        """The limit cycles that the author's window does not hold whole."""
        return [cycle for cycle in self.cycles if not all(map(self.shows, cycle.corners))]

    @property
    def drawn_cycles(self) -> list[LimitCycle]:
        """Those of which some part is on the plot."""
        return [
            cycle for cycle in self.cycles if any(self.shows([x, y]) for x, y in zip(cycle.x, cycle.y, strict=True))
        ]

    @property
    def orbits(self) -> list[Run]:
        """The solutions drawn from the author's starts. A kind that has starts supplies them."""
        return []

    @property
    def sketched(self) -> bool:
        """Whether typical orbits are drawn in their place."""
        return False

    @property
    def leaving(self) -> list[Run]:
        """The orbits that run outside the window."""
        return [run for run in self.orbits if not all(map(self.shows, corners(run)))]

    def published(self) -> dict[str, object]:
        branches = self.factoring.nullclines if self.factoring else []
        nullclines = [{"of": branch.of, "latex": branch.tex} for branch in branches]
        cycles = [{"stability": cycle.stability, "period": cycle.period} for cycle in self.cycles]
        return super().published() | {"nullclines": nullclines, "limit_cycles": cycles}


def corners(run: Run) -> list[list[float]]:
    """Two opposite corners of the smallest box that holds an orbit."""
    lowest = [peak.value for peak in run.lowest.values()]
    highest = [peak.value for peak in run.highest.values()]
    return [lowest, highest]
