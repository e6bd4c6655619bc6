"""A second opinion on orbits that are drawn for their shape alone. Lengths are shares of the window."""

import warnings
from itertools import product

import numpy as np
from scipy.integrate import odeint

from report_builder.core.tolerances import TINY
from report_builder.evidence.plane_curves import Window
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Curve

# The field is sampled along a chord of an orbit and this far to each side, which is more than the arc bulges.
_ALONG_CHORD = (0, 0.5, 1)
_BESIDE_CHORD = (0, -5e-4, 5e-4)
# The sine of an angle too small to see, and a chord too short to have a direction.
_PARALLEL = 0.02
_SHORTEST_CHORD = 1e-4
# In doubt, the orbit is followed for more than any chord's arc, and must come within a fraction of a line's width.
_LONGEST_ARC = 0.02
_ARC_POINTS = 100
_MET = 1e-3
# Newton's method moves an equilibrium by less than this.
_AT_REST = 1e-7


def follows_field(field: Field, curve: Curve, window: Window) -> bool:
    """Whether, close by each chord of the curve, the field somewhere points along it, as it must on an orbit."""
    size = np.ptp(window, axis=1)[:, None]
    points = np.array(curve) / size
    chords = np.diff(points)
    lengths = np.hypot(*chords)
    along = chords / (lengths + TINY)
    across = np.array([-along[1], along[0]])
    sines = []
    cosines = []
    with np.errstate(all="ignore"):
        for share, aside in product(_ALONG_CHORD, _BESIDE_CHORD):
            flow = field.grid(0, *((points[:, :-1] + share * chords + aside * across) * size)) / size
            flow /= np.hypot(*flow)
            sines.append((flow * across).sum(axis=0))
            cosines.append((flow * along).sum(axis=0))
    # Where the field is undefined or zero these are NaN, and no comparison holds.
    crosses = (np.min(sines, axis=0) > _PARALLEL) | (np.max(sines, axis=0) < -_PARALLEL)
    opposes = np.max(cosines, axis=0) < -_PARALLEL
    doubtful = np.flatnonzero((crosses | opposes) & (lengths > _SHORTEST_CHORD))
    return all(_joined(field, points[:, index], points[:, index + 1], size[:, 0]) for index in doubtful)


def is_saddle(field: Field, state: list[float], window: Window) -> bool:
    """Whether the state is at rest, with eigenvalues of opposite signs by finite differences."""
    size = np.ptp(window, axis=1)
    matrix = field.jacobian(np.array(state), scale=size)
    if not np.linalg.det(matrix) < 0:
        return False
    correction = np.linalg.solve(matrix, field(0, np.array(state)))
    return bool((np.abs(correction) < _AT_REST * size).all())


def _joined(field: Field, first: Array, second: Array, size: Array) -> bool:
    """Whether the orbit from `first` soon passes `second`. A chord of a tight spiral skips whole turns of it."""

    def at_unit_speed(point: Array, _: float) -> Array:
        flow = field(0, point * size) / size
        return flow / (np.hypot(*flow) + TINY)

    distances = np.linspace(0, _LONGEST_ARC, _ARC_POINTS)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        arc = odeint(at_unit_speed, first, distances)
        return bool((np.hypot(*(arc - second).T) < _MET).any())
