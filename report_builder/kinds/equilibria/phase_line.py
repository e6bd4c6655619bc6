"""The phase line of one variable: which way solutions move, and the window and graph that show it."""

import math
from itertools import pairwise

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.motion import Direction, Motion
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.model.system import Model
from report_builder.plotting import windows

# About one for each printer's point across the figure.
GRAPH_POINTS = 401

# Where the sign of the rate is read: at these shares of a stretch or, if it has no end, multiples of its beginning.
_SHARES = np.linspace(0.001, 0.999, 1000)
_REACHES = np.geomspace(1e-3, 1e2, 1000)
# A search out to this bound stands for one over the whole line.
_WHOLE_LINE = 1e9

# Turning points are sought at these distances from zero, and the few nearest are shown.
_DISTANCES = np.geomspace(1e-6, 1e9, 3000)
_MOST_TURNS = 3
# Neighbouring rates that differ by less than this share are level, as far as doubles can tell.
_LEVEL = 1e-12
# At this multiple of its half-saturation constant, a saturating rate is seen to level off.
_SATURATED = 5


def motions(task: EquilibriaTask, findings: Findings) -> list[Motion]:
    """From one landmark to the next, across all the states that have a meaning and were searched.

    Empty if the rate is of both signs on some stretch, or is defined on only a part of it.
    """
    low, high = _searched(task, findings) or (-math.inf, math.inf)
    if task.described.populations and high > 0:
        low = max(low, 0)
    ends = sorted({low, high, *(value for value in findings.landmarks if low < value < high)})
    field = Field(task.model)
    found = []
    for left, right in pairwise(ends):
        direction = _direction(field, left, right)
        # Where there is no interval of equilibria, a rate of zero has only underflowed.
        if direction is None or (direction == "rests" and not findings.continua):
            return []
        found.append(Motion(low=left, high=right, direction=direction))
    return found


def _searched(task: EquilibriaTask, findings: Findings) -> Interval | None:
    """The interval outside which there may be equilibria that are not listed."""
    variable = task.model.variables[0]
    bounds = findings.searched.get(variable) or task.settings.region.get(variable)
    return bounds if bounds and min(-bounds[0], bounds[1]) < _WHOLE_LINE else None


def _direction(field: Field, low: float, high: float) -> Direction | None:
    rates = field.grid(0, _states_between(low, high))[0]
    undefined = np.isnan(rates)
    if undefined.any():
        return "undefined" if undefined.all() else None
    rises, falls = (rates > 0).any(), (rates < 0).any()
    if rises == falls:
        return None if rises else "rests"
    return "rises" if rises else "falls"


def _states_between(low: float, high: float) -> Array:
    if math.isfinite(high - low):
        return low + _SHARES * (high - low)
    if math.isfinite(low):
        return low + _REACHES * (abs(low) or 1)
    if math.isfinite(high):
        return high - _REACHES * (abs(high) or 1)
    return np.concatenate([-_REACHES, _REACHES])


def window_for(task: EquilibriaTask, findings: Findings) -> Interval:
    """The interval on which the rate is drawn. It shows every equilibrium that has a meaning."""
    populations = task.described.populations
    region = _searched(task, findings)
    roots = [point.value for point in (findings.feasible if populations else findings.points)]
    if task.settings.window:
        return windows.widened(task.settings.window, roots)
    if region and not roots:
        return region

    subjects = [value for value in findings.landmarks if value >= 0 or not populations]
    if len(subjects) < 2:
        # With nothing else to give a scale, the hump of the graph shows why there are no more equilibria.
        subjects += _turning_points(task.model, populations)
        # The last of so few subjects belongs near the middle.
        subjects += [2 * max(subjects)] if populations and subjects else []
    if len(roots) == 1 and not populations:
        # Both sides of a lone equilibrium matter alike.
        subjects += [2 * roots[0] - subject for subject in subjects]
    low, high = windows.around(subjects, populations)
    pole = max((value for value in findings.breaks if value < 0), default=None)
    if pole is not None and roots and min(roots) >= 0 and not populations:
        # As in V x/(K + x): the pole at -K bounds the model's meaning, and K is the scale of the curve beyond zero.
        low = max(low, pole / 2)
        high = max(high, -_SATURATED * pole) if len(roots) == 1 else high
    if region:
        low, high = max(low, region[0]), min(high, region[1])
    return _without_undefined_ends((low, high), findings.motions)


def _turning_points(model: Model, populations: bool) -> list[float]:
    states = _DISTANCES if populations else np.concatenate([-_DISTANCES[::-1], _DISTANCES])
    rates = Field(model).grid(0, states)[0]
    with np.errstate(all="ignore"):
        changes = np.diff(rates)
        sloping = np.flatnonzero(np.abs(changes) > _LEVEL * np.abs(rates[1:]))
    signs = np.sign(changes[sloping])
    turns = np.flatnonzero(signs[1:] != signs[:-1])
    middles = (states[sloping[turns] + 1] + states[sloping[turns + 1]]) / 2
    # Two figures are enough to place a window, and keep its ends tidy.
    rounded = [float(f"{middle:.2g}") if abs(middle) > _DISTANCES[0] else 0.0 for middle in middles]
    return sorted(rounded, key=abs)[:_MOST_TURNS]


def _without_undefined_ends(window: Interval, along: list[Motion]) -> Interval:
    low, high = window
    defined = [motion for motion in along if motion.direction != "undefined"]
    if not defined or len(defined) == len(along):
        return window
    first, last = max(low, defined[0].low), min(high, defined[-1].high)
    return (first, last) if first < last else window


def graph_over(model: Model, findings: Findings, window: Interval) -> Curve:
    """The rate across the window. It passes through each equilibrium, and has a gap at each break."""
    low, high = window
    inside = [value for value in findings.landmarks if low <= value <= high]
    values = np.union1d(np.linspace(low, high, GRAPH_POINTS), inside)
    rates = Field(model).grid(0, values)[0]
    rates = np.where(np.isin(values, findings.breaks), np.nan, rates)
    return values.tolist(), rates.tolist()
