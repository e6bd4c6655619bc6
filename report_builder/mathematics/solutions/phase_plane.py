"""The arrows of a direction field, and the curves on which a rate is zero."""

from collections.abc import Callable
from typing import cast

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Window = tuple[Interval, Interval]
Mask = NDArray[np.bool_]

# Samples along each side of the window: about one for each printer's point of the figure.
CONTOUR_SAMPLES = 240
# A contour starts within a cell of the curve, from where Newton's method needs only a few steps.
NEWTON_STEPS = 6
# Slopes are differenced over one cell divided by this.
NUDGES_PER_CELL = 1e6
# In cells: a point has arrived if its last step was under the first, and it went no further than a cell's diagonal.
SETTLED_STEP = 1e-3
FURTHEST_MOVE = 1.5


def directions(model: Model, window: Window, columns: int, rows: int) -> Directions:
    """The field in the plane of two variables, or of time and one variable."""
    grid_x, grid_y = np.meshgrid(_cell_centres(window[0], columns), _cell_centres(window[1], rows))
    x = grid_x.ravel()
    y = grid_y.ravel()
    field = Field(model)
    if field.size == 2:
        dx, dy = field.grid(0, x, y)
    else:
        dx = np.ones_like(x)
        dy = field.grid(x, y)[0]
    moving = (dx != 0) | (dy != 0)
    shown = np.isfinite(dx + dy) & moving
    return Directions(x=x[shown].tolist(), y=y[shown].tolist(), dx=dx[shown].tolist(), dy=dy[shown].tolist())


def _cell_centres(interval: Interval, count: int) -> Array:
    low, high = interval
    return low + (np.arange(count) + 0.5) * (high - low) / count


def zero_curves(model: Model, factor: Node, window: Window) -> list[Curve]:
    """Every branch of factor = 0 in the window. Sign changes across a pole or a jump are left out."""
    evaluate = on_arrays([factor], model.variables, model.values)
    x = np.linspace(*window[0], CONTOUR_SAMPLES)
    y = np.linspace(*window[1], CONTOUR_SAMPLES)
    cell = np.array([[x[1] - x[0]], [y[1] - y[0]]])
    values = np.ma.masked_invalid(evaluate(*np.meshgrid(x, y))[0])
    contours = cast(list[Array], contour_generator(x, y, values).lines(0.0))
    curves = []
    for contour in contours:
        # Every other point, and the last, is enough for a smooth line.
        thinned = np.vstack([contour[:-1:2], contour[-1]])
        points, arrived = _projected(evaluate, thinned.T, cell)
        curves += _unbroken_pieces(points, arrived)
    return curves


def _projected(evaluate: Callable[..., Array], points: Array, cell: Array) -> tuple[Array, Mask]:
    """Points moved onto the zero set by Newton's method, and which of them got there. At a pole or a jump none does."""
    moved = points
    with np.errstate(all="ignore"):
        for _ in range(NEWTON_STEPS):
            step = _newton_step(evaluate, moved, cell)
            moved = moved - step * cell
        settled = np.hypot(*step) < SETTLED_STEP
        stayed_near = np.hypot(*((moved - points) / cell)) < FURTHEST_MOVE
    return moved, settled & stayed_near


def _newton_step(evaluate: Callable[..., Array], points: Array, cell: Array) -> Array:
    """The step along the gradient that would undo each point's value, measured in cells."""
    x, y = points
    nudge_x, nudge_y = (1 / NUDGES_PER_CELL) * cell
    here = evaluate(x, y)[0]
    nudged = np.array([evaluate(x + nudge_x, y)[0], evaluate(x, y + nudge_y)[0]])
    gradient = (nudged - here) * NUDGES_PER_CELL
    return np.where(here == 0, 0, here * gradient / (gradient**2).sum(axis=0))


def _unbroken_pieces(points: Array, kept: Mask) -> list[Curve]:
    """Each stretch of two or more consecutive points that are `kept`."""
    changes = np.flatnonzero(np.diff(kept)) + 1
    pieces = []
    for stretch in np.split(np.arange(len(kept)), changes):
        if kept[stretch[0]] and len(stretch) > 1:
            x, y = points[:, stretch]
            pieces.append((x.tolist(), y.tolist()))
    return pieces
