"""Choosing the part of the plane to draw."""

import math
from collections.abc import Sequence

from report_builder.core.records import Interval
from report_builder.kinds.shared.plane.findings import corners
from report_builder.kinds.shared.plane.settings import ONE_TURN, PlaneTask, angles
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.solutions.landmarks import keeps_to_quadrant, knees
from report_builder.mathematics.solutions.phase_plane import Window
from report_builder.mathematics.stability.findings import Continuum, Equilibrium
from report_builder.plotting import windows

States = list[list[float]]

BOUNDED_FATES = ("rest", "equilibrium", "periodic", "cycle")
# Knees are sought this many times the size of the rest beyond it, or the second where the rest is a single value.
KNEE_REACH = 2
LONE_KNEE_REACH = 4
# Knees are read off a grid, and so are known only to this share of the region searched.
KNEE_BLUR = 0.01
# The orbits around a center or spiral get this share of the way to its nearest neighbour on every side.
TURNING_ROOM = 0.6
# Orbits that are longer one way than the other by less than this factor look well enough in equal ranges.
ELONGATED = 3
# As a share of a range: a value this little below zero is zero, but for a solver's error.
BELOW_ZERO = 1e-6
# Beside an angle, a window needs only this share of its range as room.
ANGLE_ROOM = 0.06


def choose_window(task: PlaneTask, points: list[Equilibrium], runs: Sequence[Run], also_show: States) -> Window:
    """The author's ranges, or else ones that hold the equilibria, the starts, the tame orbits and the knees."""
    asked = [task.settings.window.get(variable) for variable in task.model.variables]
    if asked[0] and asked[1]:
        return asked[0], asked[1]
    points = [point for point in points if _in_first_turns(task, point)]
    states = [point.values for point in points] + [list(run.start.values()) for run in runs] + also_show
    values = [_with_orbits([state[index] for state in states] or [0.0], runs, index) for index in range(2)]
    amounts = _are_amounts(task, values)

    if not angles(task.model):
        values = _with_knees(task, values, amounts)
        if not (runs or also_show):
            room = _room_in_quadrant(points) if amounts else _turning_room(points)
            values = [axis + [state[index] for state in room] for index, axis in enumerate(values)]
    ranges = [asked[index] or _range(task, values, index, points, amounts) for index in range(2)]
    return ranges[0], ranges[1]


def around_thresholds(task: PlaneTask, continua: list[Continuum]) -> States:
    """States that put each threshold on a line of equilibria amid the plot, at the scale that it gives the model."""
    states = []
    for continuum in continua:
        for threshold in continuum.thresholds:
            if threshold.value > 0 or (threshold.value < 0 and not task.described.populations):
                far = dict.fromkeys(task.model.variables, abs(threshold.value)) | {continuum.along: 2 * threshold.value}
                states += [[0.0, 0.0], list(far.values())]
    return states


def _in_first_turns(task: PlaneTask, point: Equilibrium) -> bool:
    return all(abs(point.state[angle]) <= ONE_TURN for angle in angles(task.model))


def _with_orbits(essential: list[float], runs: Sequence[Run], index: int) -> list[float]:
    settled: list[Interval] = []
    others: list[Interval] = []
    for run in runs:
        lowest, highest = corners(run)
        if run.fate.kind in BOUNDED_FATES:
            settled.append((lowest[index], highest[index]))
        elif run.ending != "blow-up":
            others.append((lowest[index], highest[index]))
    return windows.without_wild(essential, settled, others)


def _are_amounts(task: PlaneTask, values: list[list[float]]) -> bool:
    """Whether negative values would add nothing: the author says so, or all of the action is in the first quadrant."""
    if task.described.populations:
        return True
    positive = all(max(axis) > 0 and min(axis) >= -BELOW_ZERO * max(axis) for axis in values)
    return positive and not angles(task.model) and keeps_to_quadrant(task.model)


def _with_knees(task: PlaneTask, values: list[list[float]], amounts: bool) -> list[list[float]]:
    region = []
    for axis in values:
        low, high = min(axis), max(axis)
        size = max(high - low, abs(low), abs(high))
        reach = KNEE_REACH * size if high > low else LONE_KNEE_REACH * max(size, 1)
        region.append((0.0 if amounts else low - reach, high + reach))
    found = knees(task.model, (region[0], region[1]))
    extended = []
    for index, (axis, (low, high)) in enumerate(zip(values, region, strict=True)):
        blur = KNEE_BLUR * (high - low)
        beyond = [knee[index] for knee in found if not min(axis) - blur < knee[index] < max(axis) + blur]
        extended.append(axis + beyond)
    return extended


def _room_in_quadrant(points: list[Equilibrium]) -> States:
    return [[(1 + TURNING_ROOM) * value for value in point.values] for point in points if point.positive]


def _turning_room(points: list[Equilibrium]) -> States:
    states = []
    for point in points:
        others = [other for other in points if other is not point]
        if point.rotates and others:
            nearest = min(others, key=lambda other: math.dist(other.values, point.values))
            pairs = zip(point.values, nearest.values, strict=True)
            states.append([here - TURNING_ROOM * (there - here) for here, there in pairs])
    return states


def _range(task: PlaneTask, values: States, index: int, points: list[Equilibrium], amounts: bool) -> Interval:
    axis = values[index]
    low, high = min(axis), max(axis)
    if amounts and low >= -BELOW_ZERO * high:
        return windows.around([0, high], from_zero=True)
    if high > low and task.model.variables[index] in angles(task.model):
        return windows.padded((low, high), ANGLE_ROOM)
    reach = None if high > low else _reach_of_orbits(values, index, points)
    return windows.around(axis) if reach is None else (low - reach, high + reach)


def _reach_of_orbits(values: States, index: int, points: list[Equilibrium]) -> float | None:
    """For an axis on which all that is shown has one value: how far orbits swing, by the shape of the small ones."""
    turning = next((point for point in points if point.rotates), None)
    if turning is None:
        return None
    other = 1 - index
    shape = math.sqrt(abs(turning.jacobian[index][other] / turning.jacobian[other][index]))
    spots = sorted(set(values[other]))
    if len(spots) > 1:
        return shape * (spots[-1] - spots[0]) / max(len({point.values[other] for point in points}) - 1, 1)
    low, high = windows.around(spots)
    return shape * (high - low) / 2 if shape > ELONGATED else None
