"""The curves of a phase plane: the field, nullclines, separatrices and typical orbits."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from contourpy import contour_generator

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.findings import Curve, Directions
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Window = tuple[Interval, Interval]


def directions(model: Model, window: Window, columns: int, rows: int) -> Directions:
    """The field in the plane of two variables, or of time and one variable."""
    axes = (
        low + (np.arange(n) + 0.5) * (high - low) / n for (low, high), n in zip(window, (columns, rows), strict=True)
    )
    x, y = (grid.ravel() for grid in np.meshgrid(*axes))
    field = Field(model)
    dx, dy = field.grid(0, x, y) if field.size == 2 else (np.ones_like(x), field.grid(x, y)[0])
    shown = np.isfinite(dx + dy) & ((dx != 0) | (dy != 0))
    return Directions(x=x[shown].tolist(), y=y[shown].tolist(), dx=dx[shown].tolist(), dy=dy[shown].tolist())


def zero_curves(model: Model, factor: Node, window: Window) -> list[Curve]:
    """Every branch of factor = 0 in the window. Sign changes across a pole or a jump are left out."""
    evaluate = on_arrays([factor], model.variables, model.values)
    x, y = (np.linspace(low, high, 240) for low, high in window)
    values = evaluate(*np.meshgrid(x, y))[0]
    cell = np.array([x[1] - x[0], y[1] - y[0]])
    curves = []
    lines: Any = contour_generator(x, y, np.ma.masked_invalid(values)).lines(0.0)
    for line in lines:
        points, on_curve = _projected(evaluate, line[np.append(np.arange(0, len(line) - 1, 2), -1)].T, cell)
        for piece in np.split(np.arange(len(on_curve)), np.flatnonzero(np.diff(on_curve)) + 1):
            if on_curve[piece[0]] and len(piece) > 1:
                curves.append((points[0, piece].tolist(), points[1, piece].tolist()))
    return curves


def _projected(evaluate: Callable[..., Array], points: Array, cell: Array) -> tuple[Array, Any]:
    """Points moved onto the zero set by Newton's method, and which of them got there. At a pole or a jump none does."""
    cell, moved = cell[:, None], points
    with np.errstate(all="ignore"):
        for _ in range(6):
            here = evaluate(*moved)[0]
            slope = np.array([evaluate(*(moved + 1e-6 * cell * axis[:, None]))[0] - here for axis in np.eye(2)]) * 1e6
            step = np.where(here == 0, 0, here * slope / (slope**2).sum(axis=0))
            moved = moved - step * cell
        return moved, (np.hypot(*step) < 1e-3) & (np.hypot(*(moved - points) / cell) < 1.5)


def streamline(field: Field, start: Array, window: Window, direction: int, length: float = 4.0) -> Curve:
    """An orbit at even speed across the window, until it leaves or comes to rest."""
    low, high = np.array(window).T
    size = high - low
    grid = field.grid(0, *np.meshgrid(*np.linspace(low, high, 9).T)).reshape(2, -1) / size[:, None]
    slow = 1e-3 * np.nanmedian(np.hypot(*grid)) + 1e-300
    margin_low, margin_high = (low - 0.2 * size).tolist(), (high + 0.2 * size).tolist()

    def even(_: float, state: Array) -> list[float]:
        if not all(a < x < b for a, x, b in zip(margin_low, state, margin_high, strict=True)):
            return [0.0, 0.0]
        dx, dy = field(0, state)
        speed = direction * (math.hypot(dx / size[0], dy / size[1]) + slow)
        return [dx / speed, dy / speed]

    path = sample_solution(even, start, np.linspace(0, length, int(90 * length)), 1e-7, atol=1e-9 * size, mxstep=300)
    path = path[:, np.isfinite(path).all(axis=0)]
    moving = np.append(True, np.abs(np.diff(path) / size[:, None]).max(axis=0, initial=0) > 1e-5)
    return path[0, moving][::direction].tolist(), path[1, moving][::direction].tolist()


def separatrices(model: Model, saddle: Equilibrium, window: Window) -> list[Curve]:
    """The two orbits that enter a saddle and the two that leave it, each in the direction of time."""
    roots, vectors = np.linalg.eig(np.array(saddle.jacobian))
    size = np.ptp(np.array(window), axis=1)
    return [
        streamline(
            Field(model), saddle.values + side * 1e-4 * vector / np.hypot(*vector / size), window, 1 if root > 0 else -1
        )
        for root, vector in zip(roots.real, vectors.real.T, strict=True)
        for side in (-1, 1)
    ]


def typical_orbits(model: Model, window: Window) -> list[Curve]:
    low, high = np.array(window).T
    seeds = [
        (0.17, 0.23),
        (0.47, 0.13),
        (0.83, 0.21),
        (0.87, 0.53),
        (0.79, 0.83),
        (0.43, 0.87),
        (0.15, 0.77),
        (0.58, 0.56),
    ]
    curves = []
    for seed in seeds:
        before, after = (streamline(Field(model), low + seed * (high - low), window, side, 1.5) for side in (-1, 1))
        curves.append((before[0] + after[0], before[1] + after[1]))
    return curves
