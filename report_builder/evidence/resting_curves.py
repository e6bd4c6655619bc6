"""Second opinions on the curves of equilibria that a phase plane draws. Lengths are shares of the window."""

import numpy as np

from report_builder.evidence.plane_curves import Window, rate_vanishes_along
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.plane_findings import RestingCurve

# The flow is compared this far to each side of a curve.
_ASIDE = 1e-5
# It crosses the curve plainly if this share of it does; less could come from the error in the curve's direction.
_PLAIN = 0.1
# A point of a nullcline is an equilibrium if both rates are below this share of their largest on any nullcline.
_AT_REST = 1e-12
# So many such points may be further than this from a drawn curve: isolated equilibria, and the ends of stretches.
_STRAYS = 12
_NEAR = 0.02


def rests_as_said(field: Field, curve: RestingCurve, window: Window) -> bool:
    """Whether both rates vanish along the curve, and the flow beside it nowhere plainly contradicts its verdict."""
    if not all(rate_vanishes_along(field, index, (curve.x, curve.y), window) for index in range(2)):
        return False
    size = np.ptp(window, axis=1)[:, None]
    points = np.array([curve.x, curve.y]) / size
    dx, dy = np.gradient(points, axis=1)
    with np.errstate(all="ignore"):
        across = np.array([-dy, dx]) / np.hypot(dx, dy)
        first, second = (field.grid(0, *((points + side * _ASIDE * across) * size)) / size for side in (1, -1))
        parting = ((first - second) * across).sum(axis=0) / np.hypot(*(first - second))
        # A flow that points the same way on both sides neither attracts nor repels.
        opposed = (first * second).sum(axis=0) < 0
    repels = (opposed & (parting > _PLAIN)).any()
    attracts = (opposed & (parting < -_PLAIN)).any()
    if curve.nearby == "undetermined":
        return not _is_first_order(field, points, across, size) or not (repels or attracts)
    return not (repels if curve.nearby == "attracting" else attracts)


def _is_first_order(field: Field, points: Array, across: Array, size: Array) -> bool:
    """Whether the flow doubles with the distance from the curve. A cube would grow eightfold."""
    near, far = (np.abs(field.grid(0, *((points + step * _ASIDE * across) * size))).sum() for step in (1, 2))
    return bool(far < 3 * near)


def no_stretch_missing(field: Field, drawn: list[RestingCurve], nullclines: list[list[Curve]], window: Window) -> bool:
    """Whether the points of the nullclines at which both rates vanish lie along the drawn curves."""
    size = np.ptp(window, axis=1)[:, None]
    points = np.hstack([np.empty((2, 0)), *(curve for family in nullclines for curve in family)])
    speeds = np.abs(field.grid(0, *points) / size).max(axis=0)
    resting = points[:, speeds <= _AT_REST * np.nanmax(speeds, initial=0)] / size
    curves = np.hstack([np.empty((2, 0)), *([curve.x, curve.y] for curve in drawn)]) / size
    distances = np.linalg.norm(resting[:, :, None] - curves[:, None, :], axis=0).min(axis=1, initial=np.inf)
    return int((distances > _NEAR).sum()) <= _STRAYS
