"""What a window on a phase plane should take in besides its equilibria, and what it may leave out."""

import numpy as np

from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.phase_plane import Window, zero_curves
from report_builder.model.system import Model

# A nullcline with more turns than this is a wave, which no window holds.
_MOST_KNEES = 4
# As shares of the region searched: a smaller move is rounding, and a knee nearer the edge may be an effect of it.
_ROUNDING = 1e-7
_EDGE = 0.01
# The axes are tried at these distances from the origin.
_ALONG_AXIS = np.geomspace(1e-4, 1e6, 81)
# Two states, neither special, at which a linear system has the same Jacobian to within the given share.
_PROBES = ((0.37, 0.83), (2.9, 1.7))
_SAME_JACOBIAN = 1e-6


def knees(model: Model, region: Window) -> list[list[float]]:
    """The points in `region` at which a nullcline turns back, across or up."""
    low, high = np.array(region).T
    found = []
    for rate in model.rates:
        curves = [np.array(curve) for curve in zero_curves(model, rate, region)]
        turns = [point for curve in curves for point in _turns(curve, high - low)]
        inside = [point for point in turns if (np.minimum(point - low, high - point) > _EDGE * (high - low)).all()]
        if len(inside) <= _MOST_KNEES:
            found += [point.tolist() for point in inside]
    return found


def _turns(curve: Array, size: Array) -> list[Array]:
    turns = []
    for values, scale in zip(curve, size, strict=True):
        steps = np.diff(values)
        moving = np.flatnonzero(np.abs(steps) > _ROUNDING * scale)
        reversals = moving[1:][np.diff(np.sign(steps[moving])) != 0]
        turns += list(curve[:, reversals].T)
    return turns


def keeps_to_quadrant(model: Model) -> bool:
    """Whether no solution is seen to leave the first quadrant, as in a model of amounts.

    A linear system about the origin does not count, for its portrait is the whole plane's.
    """
    field = Field(model)
    across = field.grid(0, 0, _ALONG_AXIS)[0]
    up = field.grid(0, _ALONG_AXIS, 0)[1]
    if (across < 0).any() or (up < 0).any():
        return False
    first, second = (field.jacobian(state) for state in _PROBES)
    linear = np.abs(first - second).max() <= _SAME_JACOBIAN * np.abs(first).max()
    return not linear or any(field(0, [0, 0]))
