"""Whether what is said of a boundary equilibrium for non-negative states fits the rates near it."""

import numpy as np

from report_builder.evidence.field_structure import depends_only_on, flow_along_null_vector, is_rational
from report_builder.evidence.probe import Probe, generic_states
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

# A smaller component of a unit null vector, found in doubles, is zero.
_ZERO_COMPONENT = 1e-9
# The faces of the non-negative states are sampled within this share of the point's smallest coordinate.
_NEARBY = 1e-6


def fits_non_negative_states(model: Model, point: Equilibrium, room: float) -> bool:
    """A point that makes no claim passes, except on a plain phase line, where the claim can always be made."""
    probe = Probe(model)
    on_boundary = model.populations and min(point.values) == 0
    claim = point.if_non_negative
    if claim is None:
        return not (on_boundary and point.attracts_from and is_rational(model.rates))
    if not on_boundary or claim == point.stability:
        return False
    if point.reason == "center-manifold":
        return _keeps_signs(probe, point) and _leaves_along_null_vector(probe, point) == (claim == "unstable")
    if point.reason == "decoupled":
        return claim == "stable" and all(_returns_alone(probe, point, row, room) for row in range(len(point.values)))
    return point.reason == "flow" and probe.flow(0.0, room)[1] == (1 if claim == "unstable" else -1)


def _returns_alone(probe: Probe, point: Equilibrium, row: int, room: float) -> bool:
    below, above = probe.flow_in(point.values, row, row, room)
    return depends_only_on(probe, len(point.values), row, row) and above < 0 and (below > 0 or not point.values[row])


def _leaves_along_null_vector(probe: Probe, point: Equilibrium) -> bool | None:
    """Whether the flow leaves on the half of the null line that is not negative. None if there is no one such half."""
    direction = np.linalg.svd(probe.jacobian(point.values))[2][-1]
    halves = {np.sign(v) for v, x in zip(direction, point.values, strict=True) if not x and abs(v) > _ZERO_COMPONENT}
    flow = flow_along_null_vector(probe, point.values)
    if len(halves) != 1 or flow is None:
        return None
    below, above = flow
    return above > 0 if halves == {1} else below < 0


def _keeps_signs(probe: Probe, point: Equilibrium) -> bool:
    """Whether no absent population has a negative rate at the sampled non-negative states nearby."""
    center = np.array(point.values)
    step = _NEARBY * min(center[center > 0], default=1.0)
    for offsets in generic_states(len(center)):
        for row in np.flatnonzero(center == 0):
            state = np.abs(center + step * np.array(offsets))
            state[row] = 0
            if probe(list(state))[row] < 0:
                return False
    return True
