"""The properties of a field on which verdicts beyond the linear one rest, tested by evaluating it."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from report_builder.evidence.probe import Probe, generic_states
from report_builder.mathematics import precise
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import mp
from report_builder.mathematics.stability.findings import Flow
from report_builder.model.expressions.tree import Node

# The two sides of an identity, rounded to doubles, agree to this share of the larger.
_IDENTITY_SHARE = 1e-9
# Differences of 150-digit rates leave far less than this of a derivative that is zero.
_ZERO_SLOPE = 1e-60
# The linear parts of the reflections in the vertical, the horizontal and the two diagonals.
_MIRRORS = ([[-1, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]], [[0, -1], [-1, 0]])
# Reflections are tried at generic states shrunk by this much toward the point, where the rates are surely defined.
_NEAR = 0.1

# The step along a null vector: a share of the smallest coordinate, but well above the rounding of the largest.
_ALONG_SMALLEST = 1e-11
_ALONG_LARGEST = 1e-13
# Each correction gains about ten digits, until the rounding of 120 is left. A rate must stand clear of that.
_MOST_CORRECTIONS = 30
_SETTLED = 1e-112
_CLEAR_RATE = 1e-105


def is_rational(formulas: Iterable[Node]) -> bool:
    """Whether the formulas are free of functions and conditions."""
    return not any(node.op in ("call", "cases") for formula in formulas for node in formula.walk())


def _agree(first: ArrayLike, second: ArrayLike) -> bool:
    """True also where either is undefined, since that tests nothing."""
    size = max(np.abs(first).max(), np.abs(second).max())
    return not (np.abs(np.subtract(first, second)) > _IDENTITY_SHARE * size + _ZERO_SLOPE).any()


def _rates(probe: Probe, state: Sequence[float] | Array) -> Array:
    return np.array(probe(list(state)), dtype=float)


def is_linear(probe: Probe, size: int) -> bool:
    """Whether the Jacobian is the same everywhere."""
    first, *others = [probe.jacobian(state) for state in generic_states(size)]
    return all(_agree(mine, theirs) for other in others for mine, theirs in zip(first.flat, other.flat, strict=True))


def depends_only_on(probe: Probe, size: int, row: int, column: int) -> bool:
    slopes = [np.delete(probe.jacobian(state)[row], column) for state in generic_states(size)]
    return not (np.abs(slopes) > _ZERO_SLOPE).any()


def conserves(probe: Probe, point: Sequence[float]) -> bool:
    """Whether a plane field separates, or has no divergence: as it is or, off the axes, once divided by xy."""
    plain, divided = [], []
    for state in generic_states(2):
        across, up = np.diag(probe.jacobian(state))
        per_head = _rates(probe, state) / state
        plain.append(_agree(across, -up))
        divided.append(_agree(across + up, per_head.sum()))
    return all(plain) or (all(point) and all(divided)) or _separates(probe)


def _separates(probe: Probe) -> bool:
    """Each rate is a function of x times one of y if its products over the diagonals of a rectangle agree."""
    (x, y), *corners = generic_states(2)
    for u, v in corners:
        rising = _rates(probe, [x, y]) * _rates(probe, [u, v])
        falling = _rates(probe, [x, v]) * _rates(probe, [u, y])
        if not all(map(_agree, rising, falling)):
            return False
    return True


def is_reversible(probe: Probe, point: Sequence[float]) -> bool:
    """Whether some reflection through the point turns a plane field into its own negative."""
    offsets = _NEAR * (max(map(abs, point)) or 1) * np.array(generic_states(2))

    def reverses(mirror: Array, offset: Array) -> bool:
        return _agree(_rates(probe, point + mirror @ offset), -mirror @ _rates(probe, point + offset))

    return any(all(reverses(mirror, offset) for offset in offsets) for mirror in np.array(_MIRRORS))


def flow_along_null_vector(probe: Probe, point: Sequence[float]) -> Flow | None:
    """For one zero eigenvalue: the direction of motion on each side, along the curve where it is parallel to the
    null vector. None if that cannot be told."""
    matrix = probe.jacobian(point)
    if not np.isfinite(matrix).all():
        return None
    direction = np.linalg.svd(matrix)[2][-1]
    sizes = [abs(x) for x in point if x] or [1]
    step = max(_ALONG_SMALLEST * min(sizes), _ALONG_LARGEST * max(sizes))
    below, above = (_motion_at(probe, point, matrix, direction, offset) for offset in (-step, step))
    return (below, above) if below and above else None


def _motion_at(probe: Probe, point: Sequence[float], matrix: Array, direction: Array, offset: float) -> int:
    """The sign of the speed s at which the rates are s times `direction`, at `offset` along that from the point."""
    bordered = np.block([[matrix, -direction[:, None]], [direction, 0]])
    inverse = mp.matrix(np.linalg.pinv(bordered).tolist())
    vector = mp.matrix(direction.tolist())
    state = mp.matrix(list(point)) + offset * vector
    speed = mp.zero
    size = len(point)
    for _ in range(_MOST_CORRECTIONS):
        residual = mp.matrix(probe(list(state))) - speed * vector
        correction = inverse * mp.matrix([*residual, 0])
        state -= correction[:size, 0]
        speed -= correction[size]
        scale = 1 + mp.norm(state)
        if not mp.norm(correction) < scale:
            return 0
        if mp.norm(residual) < _SETTLED * scale:
            return precise.sign(speed) if abs(speed) > _CLEAR_RATE * scale else 0
    return 0
