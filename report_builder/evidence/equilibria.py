"""Second opinions on a list of equilibria: on how many there are, and on what orbits do around a center."""

import math
import warnings

import numpy as np
import sympy as sp
from scipy.integrate import odeint
from scipy.optimize import brentq, root

from report_builder.core.records import Interval, Region
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.evidence.probe import Probe
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model

# Beyond this degree the fractions in a Sturm sequence grow too long.
_HIGHEST_DEGREE = 30

# Starts reach these multiples of the largest known equilibrium, with so many for each.
_REACHES = (0.3, 1.5, 10)
_STARTS_PER_REACH = 20
# Multiples of their square roots, modulo one, fill a cube evenly.
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
# Two digits beyond those to which a probe tests a root.
_POWELL_TOLERANCE = 1e-13
# A coordinate is measured against its own size, but at least against this share of the middle reach.
_LEAST_SCALE = 1e-3
# Shares of that scale: a multiple root is only found to a few digits, and a zero is left as a tiny number.
_SAME_POINT = 1e-4
_ZERO_COORDINATE = 1e-12
# Further out, or nearer to singular, a point is more likely on a decaying tail or a continuum than a missed one.
_FURTHEST = 1e9
_WORST_CONDITION = 1e9

# The orbits' sizes, as shares of the room around the point.
_RADII = (1e-3, 1e-2, 5e-2)
# A turn of so small an orbit takes between these shares of the linearisation's period.
_SHORTEST_TURN = 0.95
_LONGEST_TURN = 1.05
# A weak spiral changes very little in a turn, so these are about the tightest that doubles allow.
_TURN_RTOL = 1e-13
_TURN_ATOL = 1e-14
_MOST_STEPS = 5000


def sturm_count(model: Model, interval: Interval | None) -> int | None:
    """The number of equilibria of one rational equation by Sturm's theorem; None for any other equation."""
    system = exact(model)
    (rate,) = system.rates
    (x,) = system.variables
    if rate == 0 or rate.has(sp.Function) or not rate.is_rational_function(x):
        return None

    top, bottom = sp.fraction(sp.together(rate))
    numerator = sp.Poly(top, x)
    divisors = [sp.Poly(bottom, x)]
    divisors += [sp.Poly(sp.numer(sp.together(divisor)), x) for divisor in system.divisors]
    is_rational = all(part.domain.is_ZZ or part.domain.is_QQ for part in (numerator, *divisors))
    if not is_rational or numerator.degree() > _HIGHEST_DEGREE:
        return None

    numerator = numerator.sqf_part()
    for divisor in divisors:
        numerator = numerator.quo(numerator.gcd(divisor))
    if numerator.is_ground:
        return 0
    if interval is None:
        return int(numerator.count_roots())
    low, high = interval
    lowest = sp.Rational(low - DOUBLE_ROUNDING * abs(low))
    highest = sp.Rational(high + DOUBLE_ROUNDING * abs(high))
    return int(numerator.count_roots(lowest, highest))


def missed_by_newton(model: Model, points: list[Equilibrium], region: Region) -> bool:
    """Whether Powell's method, from starts of many sizes, finds a simple equilibrium that `points` lacks."""
    field = Field(model)
    probe = Probe(model)
    known = np.array([point.values for point in points]).reshape(-1, len(model.variables))
    low, high = np.array([region.get(variable, (-np.inf, np.inf)) for variable in model.variables]).T
    largest = np.abs(known).max(axis=0, initial=0)
    sizes = np.where(largest > 0, largest, 1)
    least_scale = _LEAST_SCALE * (sizes * _REACHES[1])

    for start in _starts(sizes, low, high):
        with np.errstate(all="ignore"):
            found = root(lambda state: field(0, state), start, tol=_POWELL_TOLERANCE).x
        scale = np.maximum(np.abs(found), least_scale)
        is_known = (np.abs(known - found) <= _SAME_POINT * scale).all(axis=1).any()
        if is_known or (found <= low).any() or (found >= high).any():
            continue
        found = np.where(np.abs(found) < _ZERO_COORDINATE * scale, 0, found)
        if _is_simple_root(probe, found):
            return True
    return False


def _starts(sizes: Array, low: Array, high: Array) -> Array:
    """Points between the bounds, within each reach of the origin in turn."""
    reaches = np.outer(np.tile(_REACHES, _STARTS_PER_REACH), sizes)
    shares = np.outer(np.arange(1, len(reaches) + 1), np.sqrt(_PRIMES[: len(sizes)])) % 1
    first = np.clip(-reaches, low, high)
    last = np.clip(reaches, low, high)
    return first + shares * (last - first)


def _is_simple_root(probe: Probe, state: Array) -> bool:
    is_in_reach = np.isfinite(state).all() and np.abs(state).max() < _FURTHEST
    if not (is_in_reach and probe.is_root(state.tolist())):
        return False
    matrix = probe.jacobian(state.tolist())
    return bool(np.isfinite(matrix).all() and np.linalg.cond(matrix) < _WORST_CONDITION)


def turn_changes(model: Model, point: Equilibrium, room: float) -> list[float]:
    """For ever larger orbits around a point with eigenvalues ±iω, the relative change in size over one turn."""
    field = Field(model)
    center = np.array(point.values)
    _, frequency = point.eigenvalues[0]
    period = math.tau / abs(frequency)
    changes = [_turn_change(field, center, period, room * share) for share in _RADII]
    return [change for change in changes if change is not None]


def _turn_change(field: Field, center: Array, period: float, radius: float) -> float | None:
    """For the orbit that starts `radius` to the right of `center`; None if it does not come round in time."""
    start = center + np.array([radius, 0])

    def offset(time: float) -> Array:
        return _state_after(field, start, time, _TURN_ATOL * radius) - center

    def height(time: float) -> float:
        return offset(time)[1]

    earliest = _SHORTEST_TURN * period
    latest = _LONGEST_TURN * period
    if height(earliest) * height(latest) < 0:
        time = brentq(height, earliest, latest, xtol=_TURN_ATOL * period)
        return float(offset(time)[0] / radius - 1)
    return None


def _state_after(field: Field, start: Array, time: float, atol: float) -> Array:
    """By LSODA; NaN if it fails."""
    with warnings.catch_warnings(action="ignore"):
        states, report = odeint(
            field, start, [0, time], tfirst=True, rtol=_TURN_RTOL, atol=atol, mxstep=_MOST_STEPS, full_output=True
        )
    if report["message"] != "Integration successful.":
        return np.full_like(start, np.nan)
    return states[-1]
