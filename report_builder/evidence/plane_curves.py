"""Second opinions on what a direction field or a phase plane draws."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# One arrow in this many is recomputed. It divides neither default grid, so the sample visits every column.
ARROW_STRIDE = 7
# Two evaluations of one formula differ only by rounding. This is a share of the longest arrow.
ARROW_AGREEMENT = 1e-9

# The rate on a nullcline is compared with the rate this share of the window away, on each of four sides.
STEP_ASIDE = 0.02
SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))
# On the curve the rate should be under this share of the largest beside it.
SMALL_RATE = 0.3
# The share of a curve's points that may fail, as those near a pole or the edge of the domain do.
STRAY_POINTS = 0.2


def arrows_agree(model: Model, arrows: Directions) -> bool:
    """Whether a sample of the arrows has the rates that the equations give, evaluated one point at a time."""
    sample = list(zip(arrows.x, arrows.y, arrows.dx, arrows.dy, strict=True))[::ARROW_STRIDE]
    longest = max((max(abs(dx), abs(dy)) for _, _, dx, dy in sample), default=0)
    in_plane = len(model.variables) == 2
    across, up = model.variables if in_plane else (model.time, *model.variables)
    for x, y, dx, dy in sample:
        values = model.values | {across: x, up: y}
        drawn = (dx, dy) if in_plane else (dy,)
        for rate, component in zip(model.rates, drawn, strict=True):
            if abs(evaluate(rate, values) - component) > ARROW_AGREEMENT * longest:
                return False
    return True


def rate_vanishes_along(field: Field, index: int, curve: Curve, window: tuple[Interval, Interval]) -> bool:
    """Whether the rate of variable `index` is much smaller on `curve` than just beside it."""
    points = np.array(curve)
    shifts = STEP_ASIDE * np.ptp(window, axis=1) * np.array(SIDES)
    on_curve = np.abs(field.grid(0, *points)[index])
    beside = [np.abs(field.grid(0, *(points + shift[:, None]))[index]) for shift in shifts]
    largest_beside = np.nan_to_num(beside).max(axis=0)
    return bool(np.mean(on_curve > SMALL_RATE * largest_beside) < STRAY_POINTS)
