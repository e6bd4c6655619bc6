"""Whether the verdict on an equilibrium fits what can be seen near it."""

import math

from report_builder.evidence.field_structure import (
    conserves,
    depends_only_on,
    flow_along_null_vector,
    is_linear,
    is_rational,
    is_reversible,
)
from report_builder.evidence.probe import Probe
from report_builder.mathematics.stability.findings import Equilibrium, Flow, PointType, Stability
from report_builder.model.system import Model

# An orbit that changes by a smaller share in one turn may be closed: the integrator's error is not far below this.
CLEAR_CHANGE = 1e-7

_CENTER = ("neutral", "center")


def room_around(point: Equilibrium, points: list[Equilibrium], breaks: list[float]) -> float:
    """The distance to the nearest other equilibrium or break in the rate, or failing those the point's own size."""
    neighbours = [other.values for other in points if other.state != point.state]
    neighbours += [[position] for position in breaks]
    distances = [math.dist(point.values, neighbour) for neighbour in neighbours]
    own_size = math.hypot(*point.values) or 1.0
    return min(filter(None, distances), default=own_size)


def fits_flow(point: Equilibrium, flow: Flow) -> bool:
    """For one variable. `flow` is the sign of the rate just below the point and just above it."""
    return (point.flow, point.stability, point.type, point.reason) == (flow, _stability_of(flow), None, "flow")


def _stability_of(flow: Flow) -> Stability:
    below, above = flow
    attracts = below > 0 or above < 0
    repels = below < 0 or above > 0
    if attracts:
        return "semi-stable" if repels else "stable"
    return "unstable" if repels else "undetermined"


def fits_reason(model: Model, point: Equilibrium, room: float) -> bool:
    """For several variables: whether the reason given is the first that applies, and yields the verdict given."""
    verdict = (point.stability, point.type)
    if point.flow is not None:
        return False
    if decided := _by_eigenvalues(point):
        return point.reason == "eigenvalues" and verdict == decided

    on_axis = [imaginary for real, imaginary in point.eigenvalues if not real]
    only_turns = bool(on_axis) and all(on_axis)
    match point.reason:
        case "none":
            return verdict == ("undetermined", "degenerate")
        case "linear":
            return verdict == _CENTER and only_turns and is_linear(Probe(model), len(point.values))
        case "center-manifold":
            return on_axis == [0] and _fits_center_manifold(model, point)
        case "decoupled":
            return len(on_axis) > 1 and _fits_own_equations(model, point, room)
        case "conserved" if not point.purely_imaginary:
            return len(on_axis) == 2 and _fits_crossed_equations(model, point, room)
    return point.purely_imaginary and _fits_turning(model, point)


def _by_eigenvalues(point: Equilibrium) -> tuple[Stability, PointType] | None:
    """The verdict, if the eigenvalues give one."""
    real_parts = [real for real, _ in point.eigenvalues]
    if not real_parts or max(real_parts) == 0:
        return None
    stability: Stability = "stable" if max(real_parts) < 0 else "unstable"
    if min(real_parts) < 0 < max(real_parts):
        return stability, "saddle"
    is_double = len(real_parts) == 2 and point.eigenvalues[0] == point.eigenvalues[1]
    if 0 in real_parts or (is_double and not point.is_diagonal):
        return stability, "degenerate"
    return stability, "spiral" if point.rotates else "node"


def _fits_turning(model: Model, point: Equilibrium) -> bool:
    """For eigenvalues ±iω in the plane. Which way a weak spiral winds is left to `fits_turns`."""
    probe = Probe(model)
    is_center = (point.stability, point.type) == _CENTER
    # Algebra can miss an identity among functions, and then rightly goes on to a later reason.
    is_plain = is_rational(model.rates)
    match point.reason:
        case "conserved":
            return is_center and conserves(probe, point.values) and not (is_plain and is_linear(probe, 2))
        case "symmetry":
            is_first = not (is_plain and conserves(probe, point.values))
            return is_center and is_first and is_reversible(probe, point.values)
        case "lyapunov":
            return point.type == "spiral" and point.stability in ("stable", "unstable")
    return False


def _fits_center_manifold(model: Model, point: Equilibrium) -> bool:
    flow = flow_along_null_vector(Probe(model), point.values)
    if flow is None:
        return point.type == "degenerate" and point.stability in ("stable", "semi-stable", "unstable")
    return point.type == "degenerate" and point.stability == _stability_of(flow)


def _fits_own_equations(model: Model, point: Equilibrium, room: float) -> bool:
    """One variable that leaves by itself makes the point unstable, and it is stable if all return by themselves."""
    probe = Probe(model)
    size = len(point.values)
    alone = [index for index in range(size) if depends_only_on(probe, size, row=index, column=index)]
    verdicts = [_stability_of(probe.flow_in(point.values, index, index, room)) for index in alone]
    if "unstable" in verdicts or "semi-stable" in verdicts:
        return (point.stability, point.type) == ("unstable", "degenerate")
    return (point.stability, point.type) == ("stable", "degenerate") and verdicts.count("stable") == size


def _fits_crossed_equations(model: Model, point: Equilibrium, room: float) -> bool:
    """With x' = f(y) and y' = g(x), orbits close where one of f and g rises through zero and the other falls."""
    probe = Probe(model)
    pairs = ((0, 1), (1, 0))
    if len(point.values) != 2 or not all(depends_only_on(probe, 2, row, column) for row, column in pairs):
        return False
    flows = {probe.flow_in(point.values, row, column, room) for row, column in pairs}
    expected = _CENTER if flows == {(1, -1), (-1, 1)} else ("unstable", "degenerate")
    return (point.stability, point.type) == expected


def fits_turns(point: Equilibrium, changes: list[float]) -> bool:
    """`changes` are the relative growths of ever larger orbits over one turn. The first clear one decides."""
    clear = [change for change in changes if abs(change) > CLEAR_CHANGE]
    if not clear or point.stability == "undetermined":
        return True
    return point.stability == ("stable" if clear[0] < 0 else "unstable")
