"""Second opinions on equilibria. They evaluate the author's equations directly, without the solvers' algebra."""

import math

import numpy as np
import sympy as sp
from scipy.optimize import brentq, root

from report_builder.core.records import Interval, Region
from report_builder.evidence.probe import Probe
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model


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
            return sample_solution(field, start, [0, time], 1e-13, atol=1e-14 * radius, mxstep=5000)[:, 1] - center

        if after(0.95 * period)[1] * after(1.05 * period)[1] < 0:
            time = brentq(lambda time: after(time)[1], 0.95 * period, 1.05 * period, xtol=1e-14 * period)
            changes.append(float(after(time)[0] / radius - 1))
    return changes
