"""Whether the verdict on an equilibrium fits what can be seen near it."""

import math

from report_builder.mathematics.stability.findings import Equilibrium

# An orbit that changes by a smaller share in one turn may be closed: the integrator's error is not far below this.
CLEAR_CHANGE = 1e-7


def room_around(point: Equilibrium, points: list[Equilibrium], breaks: list[float]) -> float:
    """The distance to the nearest other equilibrium or break in the rate, or failing those the point's own size."""
    neighbours = [other.values for other in points if other is not point]
    neighbours += [[position] for position in breaks]
    distances = [math.dist(point.values, neighbour) for neighbour in neighbours]
    own_size = math.hypot(*point.values) or 1.0
    return min(filter(None, distances), default=own_size)


def fits_flow(point: Equilibrium, flow: tuple[int, int]) -> bool:
    """For one variable. `flow` is the sign of the rate just below the point and just above it."""
    below, above = flow
    attracts = below > 0 or above < 0
    repels = below < 0 or above > 0
    match point.stability:
        case "stable":
            return attracts and not repels
        case "unstable":
            return repels and not attracts
        case "semi-stable":
            return attracts and repels
    return True


def fits_eigenvalues(point: Equilibrium) -> bool:
    """For a point whose verdict rests on its eigenvalues alone."""
    real_parts = [real for real, _ in point.eigenvalues]
    stability = "stable" if max(real_parts) < 0 else "unstable"
    if min(real_parts) < 0 < max(real_parts):
        shape = "saddle"
    elif any(imaginary for _, imaginary in point.eigenvalues):
        shape = "spiral"
    else:
        shape = "node"
    return point.stability == stability and point.type in (shape, "degenerate")


def fits_turns(point: Equilibrium, changes: list[float]) -> bool:
    """`changes` are the relative growths of ever larger orbits over one turn. The first clear one decides."""
    clear = [change for change in changes if abs(change) > CLEAR_CHANGE]
    if not clear or point.stability == "undetermined":
        return True
    return point.stability == ("stable" if clear[0] < 0 else "unstable")
