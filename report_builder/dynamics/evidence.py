"""Second opinions on equilibria. They evaluate the author's equations directly, without the solvers' algebra."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from scipy.optimize import brentq, root

from ..expressions.evaluate import compiled
from ..expressions.model import Model
from ..record import Interval, Region
from .field import Array, Field
from .findings import Equilibrium
from .precise import mp
from .symbolic import exact
from .trajectory import quick


class Probe:
    """The rates in 150-digit arithmetic, so that rounding cannot blur a double root."""

    def __init__(self, model: Model) -> None:
        self._rates = compiled(model.in_numbers().rates, (model.time, *model.variables), "precise")
        self._number = self._rates.__globals__["mpf"]

    def __call__(self, state: Sequence[float], index: int = 0, shift: float = 0.0, time: float = 0.0) -> list[Any]:
        """The rates at `state` with one coordinate shifted; NaN where they are undefined."""
        point = [self._number(x) for x in state]
        point[index] += shift
        try:
            return [mp.nan if rate.imag else mp.mpf(rate.real) for rate in self._rates(self._number(time), *point)]
        except ArithmeticError:
            return [mp.nan] * len(state)

    def is_root(self, state: Sequence[float], share: float = 1e-11) -> bool:
        """Whether each rate is smaller than the change made by moving a coordinate by `share` of itself."""
        here = self(state)
        moved = [self(state, i, side * share * (abs(x) or 1e-30)) for i, x in enumerate(state) for side in (-1, 1)]
        return all(
            not rate or abs(rate) < 1e-130 or any(abs(rate) <= abs(other[row] - rate) for other in moved)
            for row, rate in enumerate(here)
        )

    def jacobian(self, state: Sequence[float]) -> Array:
        columns = []
        for index, x in enumerate(state):
            step = 1e-40 * (abs(x) or 1)
            ahead, behind = self(state, index, step), self(state, index, -step)
            columns.append([float((a - b) / (2 * step)) for a, b in zip(ahead, behind, strict=True)])
        return np.array(columns).T

    def has_eigenvalues(self, state: Sequence[float], roots: Sequence[complex]) -> bool:
        """Whether `roots` are eigenvalues of the differenced Jacobian and add up to its trace."""
        matrix = self.jacobian(state)
        if not np.isfinite(matrix).all():
            return True  # on the edge of the domain there is no two-sided difference to compare with
        nearby = self.jacobian([x * (1 + 1e-10 * (index + 1)) for index, x in enumerate(state)])
        slack = 1e-9 * np.abs(matrix).max() + np.nan_to_num(np.abs(nearby - matrix)).max() + 1e-18
        singular = all(np.linalg.svd(matrix - r * np.eye(len(state)), compute_uv=False)[-1] <= slack for r in roots)
        return singular and bool(abs(sum(roots) - np.trace(matrix)) <= len(state) * slack)

    def is_critical(self, state: Sequence[float], root: complex, nearby: list["Probe"]) -> bool:
        """Whether `state` is an equilibrium with the eigenvalue `root`, as closely as the `nearby` models differ."""
        here, matrix = self(state), self.jacobian(state)
        moved = [other(state) for other in nearby] + [self(state, i, 1e-9 * x) for i, x in enumerate(state)]
        rests = all(any(abs(rate) <= abs(other[row] - rate) for other in moved) for row, rate in enumerate(here))
        others = [*(other.jacobian(state) for other in nearby), self.jacobian([x * (1 + 1e-9) for x in state])]
        slack = 1e-9 * np.abs(matrix).max() + max(np.abs(other - matrix).max() for other in others) + 1e-18
        return rests and bool(np.linalg.svd(matrix - root * np.eye(len(state)), compute_uv=False)[-1] <= slack)

    def flow(self, x: float, room: float) -> tuple[int, int]:
        step = min(room / 4, 1e-9 * (abs(x) or 1e-3))
        below, above = (self([x], 0, side * step)[0] for side in (-1, 1))
        return int(below > 0) - int(below < 0), int(above > 0) - int(above < 0)


def sturm_count(model: Model, interval: Interval | None) -> int | None:
    """The number of equilibria of one rational equation by Sturm's theorem; None for any other equation."""
    system = exact(model)
    (rate,), (x,) = system.rates, system.variables
    if rate == 0 or rate.has(sp.Function) or not rate.is_rational_function(x):
        return None
    top, bottom = (sp.Poly(part, x) for part in sp.fraction(sp.together(rate)))
    divisors = [bottom, *(sp.Poly(sp.numer(sp.together(divisor)), x) for divisor in system.divisors)]
    if not all(p.domain.is_ZZ or p.domain.is_QQ for p in (top, *divisors)) or top.degree() > 30:
        return None
    top = top.sqf_part()
    for divisor in divisors:
        top = top.quo(top.gcd(divisor))
    ends = [sp.Rational(end + side * 1e-15 * abs(end)) for end, side in zip(interval or (), (-1, 1), strict=False)]
    return 0 if top.is_ground else int(top.count_roots(*ends))


def missed_by_newton(model: Model, points: list[Equilibrium], region: Region) -> bool:
    """Whether Powell's method, from starts of many sizes, finds a simple equilibrium that `points` lacks."""
    field, probe, size = Field(model), Probe(model), len(model.variables)
    known = np.array([point.values for point in points]).reshape(-1, size)
    low, high = np.array([region.get(variable, (-np.inf, np.inf)) for variable in model.variables]).T
    reach = np.abs(known).max(axis=0, initial=0)
    spread = np.outer(np.arange(1, 61), np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29][:size])) % 1
    near = np.where(reach > 0, reach, 1) * np.tile([[0.3], [1.5], [10]], (20, 1))
    first, last = np.clip(-near, low, high), np.clip(near, low, high)
    for start in first + spread * (last - first):
        with np.errstate(all="ignore"):
            found = root(lambda state: field(0, state), start, tol=1e-13).x
        scale = np.maximum(np.abs(found), 1e-3 * near[1])
        if (np.abs(known - found) <= 1e-4 * scale).all(axis=1).any() or (found <= low).any() or (found >= high).any():
            continue
        found = np.where(np.abs(found) < 1e-12 * scale, 0, found)
        if np.isfinite(found).all() and np.abs(found).max() < 1e9 and probe.is_root(found.tolist()):
            matrix = probe.jacobian(found.tolist())
            if np.isfinite(matrix).all() and np.linalg.cond(matrix) < 1e9:
                return True
    return False


def turn_changes(model: Model, point: Equilibrium, room: float) -> list[float]:
    """For ever larger orbits around a point with eigenvalues ±iω, the relative change in size over one turn."""
    field, center = Field(model), np.array(point.values)
    period = math.tau / abs(point.eigenvalues[0][1])
    changes = []
    for radius in room * np.array([1e-3, 1e-2, 5e-2]):
        start = center + np.array([radius, 0])

        def after(time: float, start: Array = start, radius: float = radius) -> Array:
            return quick(field, start, [0, time], 1e-13, atol=1e-14 * radius, mxstep=5000)[:, 1] - center

        if after(0.95 * period)[1] * after(1.05 * period)[1] < 0:
            time = brentq(lambda time: after(time)[1], 0.95 * period, 1.05 * period, xtol=1e-14 * period)
            changes.append(float(after(time)[0] / radius - 1))
    return changes
