"""What a nullclines task finds: a phase plane without orbits."""

from itertools import combinations

from report_builder.kinds.nullclines.crossings import cross
from report_builder.kinds.shared.plane.findings import Plane


class Findings(Plane):
    @property
    def same_kinds_cross(self) -> bool:
        """Whether two nullclines of one variable meet on the plot, which a student may take for an equilibrium."""
        return any(cross(first, second) for curves in self.nullclines for first, second in combinations(curves, 2))
