"""Second opinions on what a direction field or a phase plane draws. Lengths are shares of the window."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import ONE
from report_builder.model.system import Model

Window = tuple[Interval, Interval]

# Two evaluations of one formula differ only by rounding. This is a share of the longest arrow, and of a cell.
ARROW_AGREEMENT = 1e-9

# Eight directions, of which the last four are opposite to the first. None is along an axis or a diagonal.
_ANGLES = 0.3 + np.arange(8) * math.tau / 8
_RING = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
# On a nullcline the rate is under the second share of the largest this far beside it, or is lost in rounding.
STEP_ASIDE = 1e-3
SMALL_RATE = 0.2
ROUNDING = 1e-11

# Sign changes are sought between so many points along each of so many lines, and narrowed to rounding.
_SCAN_POINTS = 23
_HALVINGS = 45
# A zero must be this near a drawn point if the rate is about linear that far around it, as it is not beside a pole.
_NEAR_CURVE = 0.015
_LINEAR = 0.3


def arrows_agree(model: Model, arrows: Directions, window: Window, columns: int, rows: int) -> bool:
    """Whether there is an arrow amid each cell where the field has a direction, with the rates of the equations."""
    (left, right), (bottom, top) = window
    width, height = (right - left) / columns, (top - bottom) / rows
    drawn = {}
    for x, y, dx, dy in zip(arrows.x, arrows.y, arrows.dx, arrows.dy, strict=True):
        place = ((x - left) / width - 0.5, (y - bottom) / height - 0.5)
        cell = (round(place[0]), round(place[1]))
        if math.dist(place, cell) > STEP_ASIDE:
            return False
        drawn[cell] = (x, y, dx, dy)
    longest = max(map(abs, arrows.dx + arrows.dy), default=0)

    rates_at = _rates_of(model)
    for column, row in product(range(columns), range(rows)):
        middle = (left + (column + 0.5) * width, bottom + (row + 0.5) * height)
        x, y, *arrow = drawn.pop((column, row), (*middle, 0, 0))
        rates = rates_at(x, y)
        # One at a time, an overflow within a formula leaves it undefined, though arrays may carry on through it.
        if all(map(math.isfinite, rates)) and math.dist(rates, arrow) > ARROW_AGREEMENT * longest:
            return False
    return not drawn


def _rates_of(model: Model) -> Callable[[float, float], list[float]]:
    """The rates of the two coordinates of a plot, one point at a time. With one variable, the first is the time."""
    is_plane = len(model.variables) == 2
    axes = model.variables if is_plane else (model.time, *model.variables)
    function = compiled(model.rates if is_plane else (ONE, *model.rates), (*axes, *model.values))

    def rates_at(x: float, y: float) -> list[float]:
        try:
            return function(x, y, *model.values.values())
        except (ArithmeticError, ValueError):
            return [math.nan, math.nan]

    return rates_at


def _rate_in_window(field: Field, index: int, window: Window) -> Callable[[Array], Array]:
    """One rate, as a function of points that are given in shares of the window."""
    (left, right), (bottom, top) = window
    return lambda at: field.grid(0, left + at[0] * (right - left), bottom + at[1] * (top - bottom))[index]


def _in_shares(curve: Curve, window: Window) -> Array:
    low, high = np.array(window).T[:, :, None]
    return (np.array(curve) - low) / (high - low)


def _around(points: Array, radius: float) -> Array:
    return points[:, None, :] + radius * _RING[:, :, None]


def rate_vanishes_along(field: Field, index: int, curve: Curve, window: Window) -> bool:
    """Whether the rate of variable `index` is much smaller at each point of `curve` than just beside it."""
    rate = _rate_in_window(field, index, window)
    points = _in_shares(curve, window)
    on_curve = np.abs(field.grid(0, *curve)[index])
    beside = np.abs(rate(_around(points, STEP_ASIDE))).max(axis=0)
    further = np.nan_to_num(np.abs(rate(_around(points, _NEAR_CURVE))), posinf=0).max()
    # A comparison with an undefined rate is false, which excuses the edge of the domain.
    wrong = np.isfinite(on_curve) & (on_curve > SMALL_RATE * beside + ROUNDING * further)
    return not wrong.any()


def no_branch_missing(field: Field, index: int, curves: list[Curve], window: Window) -> bool:
    """Whether a curve passes by each plain zero of the rate that bisection finds along a grid of lines."""
    rate = _rate_in_window(field, index, window)
    zeros = _sign_changes(rate)
    ring = rate(_around(zeros, _NEAR_CURVE))
    largest = np.abs(ring).max(axis=0)
    with np.errstate(invalid="ignore"):
        linear = np.abs(ring[:4] + ring[4:]).max(axis=0) < _LINEAR * largest
    plain = zeros[:, linear & (np.abs(rate(zeros)) < ROUNDING * largest)]
    drawn = np.hstack([np.empty((2, 0)), *(_in_shares(curve, window) for curve in curves)])
    distances = np.linalg.norm(plain[:, :, None] - drawn[:, None, :], axis=0)
    return bool((distances.min(axis=1, initial=np.inf) < _NEAR_CURVE).all())


def _sign_changes(rate: Callable[[Array], Array]) -> Array:
    ticks = (np.arange(_SCAN_POINTS) + 0.43) / _SCAN_POINTS
    grid = np.array(np.meshgrid(ticks, ticks))
    first = np.hstack([grid[:, :-1].reshape(2, -1), grid[:, :, :-1].reshape(2, -1)])
    second = np.hstack([grid[:, 1:].reshape(2, -1), grid[:, :, 1:].reshape(2, -1)])
    changes = np.sign(rate(first)) * np.sign(rate(second)) < 0
    first, second = first[:, changes], second[:, changes]
    sign = np.sign(rate(first))
    for _ in range(_HALVINGS):
        middle = (first + second) / 2
        same = np.sign(rate(middle)) == sign
        first, second = np.where(same, middle, first), np.where(same, second, middle)
    return first
