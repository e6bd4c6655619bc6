"""Orbits that are traced for their shape alone: the separatrices of a saddle, and typical orbits of a window."""

import math
from collections.abc import Sequence

import numpy as np

from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.phase_plane import Window
from report_builder.mathematics.solutions.plane_findings import ARRIVED, TYPICAL_ORBITS
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

States = Sequence[list[float]]

FORWARD = 1
BACKWARD = -1

# Lengths are measured in windows: 1 is the window's width across and its height up.
SEPARATRIX_LENGTH = 4.0  # enough to loop round the window and come back
TYPICAL_LENGTH = 1.5  # each way from the seed
WINDING_LENGTH = 10.0  # enough to wind in as well
MOST_TURNS = 8  # a separatrix that needs more to get to its spiral or cycle would hide the orbits there...
TURNS_IF_CUT = 1.1  # ...and is drawn for only so many
POINTS_PER_LENGTH = 90
OVERRUN = 0.2  # an orbit is followed this far outside, since it may turn back in
OFF_SADDLE = 1e-4  # too near to see, and near enough for the eigenvector to stand for the separatrix
AT_REST = 1e-5  # a point that moves less than this adds nothing to the drawing

# Far finer than a drawing shows. The limit on steps between two points ends an orbit that meets a singularity.
RELATIVE_TOLERANCE = 1e-7
ABSOLUTE_TOLERANCE = 1e-9
MOST_STEPS = 300

# Below this share of the window's median speed an orbit may slow down, so that it comes to rest at an equilibrium.
SLOW_SHARE = 1e-3
SPEED_SAMPLES = 9

# A typical orbit passes through a point of this grid, in shares of the window. It is off any axis of symmetry.
SEEDS_ACROSS = np.linspace(0.11, 0.87, 14)
SEEDS_UP = np.linspace(0.13, 0.88, 14)
FIRST_SEED = (0.58, 0.56)


def separatrices(
    model: Model, saddle: Equilibrium, window: Window, destinations: States = (), overrun: float = OVERRUN
) -> list[Curve]:
    """The two orbits that enter a saddle and the two that leave it, each in the direction of time.

    One that winds is followed all the way if it soon gets to one of the `destinations`, or off the plot.
    """
    field = Field(model)
    size = np.ptp(np.array(window), axis=1)
    eigenvalues, eigenvectors = np.linalg.eig(np.array(saddle.jacobian))
    curves = []
    for eigenvalue, vector in zip(eigenvalues.real, eigenvectors.real.T, strict=True):
        away = FORWARD if eigenvalue > 0 else BACKWARD
        offset = OFF_SADDLE * vector / np.hypot(*(vector / size))
        for start in (saddle.values - offset, saddle.values + offset):
            whole = np.array(streamline(field, start, window, away, WINDING_LENGTH, overrun))[:, ::away]
            from_saddle = _before_winding(whole, size, MOST_TURNS)
            if _is_loose(from_saddle[:, -1], window, destinations):
                first_stretch = whole[:, : int(POINTS_PER_LENGTH * SEPARATRIX_LENGTH)]
                from_saddle = _before_winding(first_stretch, size, TURNS_IF_CUT)
            x, y = from_saddle[:, ::away].tolist()
            curves.append((x, y))
    return curves


def _is_loose(end: Array, window: Window, destinations: States) -> bool:
    low, high = np.array(window).T
    has_left = ((end <= low - OVERRUN / 2 * (high - low)) | (end >= high + OVERRUN / 2 * (high - low))).any()
    gaps = (np.array(destinations).reshape(-1, 2) - end) / (high - low)
    return not (has_left or (np.hypot(*gaps.T) < ARRIVED).any())


def _before_winding(path: Array, size: Array, turns: float) -> Array:
    dx, dy = np.diff(path) / size[:, None]
    headings = np.unwrap(np.arctan2(dy, dx))
    wound = np.flatnonzero(np.abs(headings - headings[:1]) > turns * math.tau)
    return path[:, : wound[0] + 1] if len(wound) else path


def typical_orbits(model: Model, window: Window, drawn: list[Curve]) -> list[Curve]:
    """Each passes through the seed that is furthest from the curves before it, so that they spread over the window."""
    field = Field(model)
    low, high = np.array(window).T
    seeds = np.array(np.meshgrid(SEEDS_ACROSS, SEEDS_UP)).reshape(2, -1).T

    def distances_to(curve: Curve) -> Array:
        points = (np.array(curve).T - low) / (high - low)
        return np.linalg.norm(seeds[:, None] - points[None], axis=2).min(axis=1)

    clearance = np.min([np.full(len(seeds), np.inf), *map(distances_to, drawn)], axis=0)
    curves: list[Curve] = []
    for _ in range(TYPICAL_ORBITS):
        seed = seeds[np.argmax(clearance)] if drawn or curves else np.array(FIRST_SEED)
        start = low + seed * (high - low)
        x_before, y_before = streamline(field, start, window, BACKWARD, TYPICAL_LENGTH)
        x_after, y_after = streamline(field, start, window, FORWARD, TYPICAL_LENGTH)
        curves.append((x_before + x_after, y_before + y_after))
        clearance = np.minimum(clearance, distances_to(curves[-1]))
    return curves


def streamline(
    field: Field, start: Array, window: Window, direction: int, length: float, overrun: float = OVERRUN
) -> Curve:
    """An orbit at even speed across the window, until it leaves or comes to rest. Its points run forward in time."""
    low, high = np.array(window).T
    size = high - low
    width, height = size
    left, bottom = (low - overrun * size).tolist()
    right, top = (high + overrun * size).tolist()
    slow = SLOW_SHARE * _median_speed(field, low, high) + TINY

    def at_even_speed(_: float, state: Array) -> list[float]:
        if not (left < state[0] < right and bottom < state[1] < top):
            return [0.0, 0.0]
        dx, dy = field(0, state)
        speed = direction * (math.hypot(dx / width, dy / height) + slow)
        return [dx / speed, dy / speed]

    distances = np.linspace(0, length, int(POINTS_PER_LENGTH * length))
    path = sample_solution(
        at_even_speed, start, distances, RELATIVE_TOLERANCE, atol=ABSOLUTE_TOLERANCE * size, mxstep=MOST_STEPS
    )
    x, y = _while_moving(path, size)
    return x[::direction].tolist(), y[::direction].tolist()


def _median_speed(field: Field, low: Array, high: Array) -> float:
    """Over a coarse grid between the corners `low` and `high`, in windows per unit of time."""
    across, up = np.linspace(low, high, SPEED_SAMPLES).T
    rates = field.grid(0, *np.meshgrid(across, up)).reshape(2, -1)
    size = high - low
    return np.nanmedian(np.hypot(*(rates / size[:, None])))


def _while_moving(path: Array, size: Array) -> Array:
    """The path without the points at which it is undefined or stands still."""
    path = path[:, np.isfinite(path).all(axis=0)]
    moves = np.abs(np.diff(path) / size[:, None]).max(axis=0, initial=0)
    return path[:, np.append(True, moves > AT_REST)]
