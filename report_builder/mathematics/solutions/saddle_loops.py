"""Separatrices that come back to their saddle, which a plot should hold whole."""

import numpy as np

from report_builder.mathematics.solutions.phase_plane import Window
from report_builder.mathematics.solutions.streamlines import separatrices
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

# A loop is sought this many widths of the window beyond each of its sides.
_REACH = 1.5
# In shares of that region: a separatrix has left its saddle at the first distance, and is back at the second.
_LEFT = 0.04
_BACK = 0.012
# Each saddle costs four orbits.
_MOST_SADDLES = 3


def loop_corners(model: Model, points: list[Equilibrium], window: Window) -> list[list[float]]:
    """For each loop, two opposite corners of the smallest box that holds it."""
    if not any(point.rotates for point in points):
        return []
    across, up = ((low - _REACH * (high - low), high + _REACH * (high - low)) for low, high in window)
    size = np.ptp([across, up], axis=1)
    corners = []
    for saddle in [point for point in points if point.type == "saddle"][:_MOST_SADDLES]:
        for curve in separatrices(model, saddle, (across, up)):
            path = np.array(curve).T
            distances = np.linalg.norm((path - saddle.values) / size, axis=1)
            returns = np.flatnonzero((np.maximum.accumulate(distances) > _LEFT) & (distances < _BACK))
            if len(returns) and distances[0] < _BACK:
                loop = path[: returns[0]]
                corners += [loop.min(axis=0).tolist(), loop.max(axis=0).tolist()]
    return corners
