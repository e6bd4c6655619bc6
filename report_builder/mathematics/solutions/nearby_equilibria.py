"""The equilibria that a solution may be heading for."""

import math

from report_builder.core.errors import InputError
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.point_findings import Equilibrium


def nearest_first(run: Trajectory) -> list[Equilibrium]:
    """By their distance from its last state. None if they cannot be found."""
    model = run.field.model
    try:
        found = find_equilibria(model)
    except InputError:
        return []
    points = found.periodic.members_beside(model.state(run.final)) if found.periodic else found.points
    return sorted(points, key=lambda point: math.dist(point.values, run.final))
