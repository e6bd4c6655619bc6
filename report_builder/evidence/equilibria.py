"""Second opinions on a list of equilibria: on how many there are, and on what orbits do around a center."""

import math
import warnings

import numpy as np
import sympy as sp
from scipy.integrate import odeint
from scipy.optimize import brentq, root

from report_builder.core.records import Interval, Region
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.evidence.continua import lies_on
from report_builder.evidence.probe import Probe
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.roots.findings import WHOLE_LINE
from report_builder.mathematics.stability.findings import Equilibria, Equilibrium
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Expr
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
# A multiple root is found to a few digits only, but is often a number with no more decimals than this.
_ROUND_PLACES = 3
# No root is so flat that a state at this share of the known sizes from it passes for a root too.
_WELL_APART = 0.3

# The orbits' sizes, as shares of the room around the point.
_RADII = (1e-3, 1e-2, 5e-2)
# A turn of so small an orbit takes between these shares of the linearisation's period.
_SHORTEST_TURN = 0.95
_LONGEST_TURN = 1.05
# A weak spiral changes very little in a turn, so these are about the tightest that doubles allow.
_TURN_RTOL = 1e-13
_TURN_ATOL = 1e-14
_MOST_STEPS = 5000


def sturm_counts(model: Model, interval: Interval | None) -> tuple[int, int] | None:
    """The numbers of equilibria and of poles of one rational equation, by Sturm's theorem; None for any other."""
    system = exact(model)
    (rate,) = system.rates
    (x,) = system.variables
    parts = sp.Tuple(rate, *system.divisors)
    if rate == 0 or parts.has(sp.Function) or not all(part.is_rational_function(x) for part in parts):
        return None

    top, bottom = sp.fraction(sp.together(rate))
    numerator = sp.Poly(top, x)
    divisors = sp.Poly(sp.Mul(bottom, *(sp.numer(sp.together(divisor)) for divisor in system.divisors)), x)
    is_rational = all(part.domain.is_ZZ or part.domain.is_QQ for part in (numerator, divisors))
    if not is_rational or numerator.is_zero or max(numerator.degree(), divisors.degree()) > _HIGHEST_DEGREE:
        return None

    numerator = numerator.sqf_part()
    numerator = numerator.quo(numerator.gcd(divisors))
    return _count_roots(numerator, interval), _count_roots(divisors.sqf_part(), interval or WHOLE_LINE)


def _count_roots(polynomial: Expr, interval: Interval | None) -> int:
    if polynomial.is_ground:
        return 0
    if interval is None:
        return int(polynomial.count_roots())
    low, high = interval
    lowest = sp.Rational(low - DOUBLE_ROUNDING * abs(low))
    highest = sp.Rational(high + DOUBLE_ROUNDING * abs(high))
    return int(polynomial.count_roots(lowest, highest))


def missed_by_newton(model: Model, found: Equilibria, region: Region) -> bool:
    """Whether Powell's method, from starts of many sizes, finds an equilibrium that `found` lacks."""
    field = Field(model)
    probe = Probe(model)
    known = np.array([point.values for point in found.points]).reshape(-1, len(model.variables))
    low, high = np.array([region.get(variable, (-np.inf, np.inf)) for variable in model.variables]).T
    largest = np.abs(known).max(axis=0, initial=0)
    sizes = np.where(largest > 0, largest, 1)
    least_scale = _LEAST_SCALE * (sizes * _REACHES[1])

    def is_new(state: Array) -> bool:
        scale = np.maximum(np.abs(state), least_scale)
        is_known = (np.abs(known - state) <= _SAME_POINT * scale).all(axis=1).any()
        if is_known or not ((low < state) & (state < high) & (np.abs(state) < _FURTHEST)).all():
            return False
        return not any(lies_on(model, continuum, state.tolist()) for continuum in found.continua)

    on_a_continuum = []
    for start in _starts(sizes, low, high):
        with np.errstate(all="ignore"):
            state = root(lambda values: field(0, values), start, tol=_POWELL_TOLERANCE).x
        state = np.where(np.abs(state) < _ZERO_COORDINATE * np.maximum(np.abs(state), least_scale), 0, state)
        if not is_new(state):
            continue
        is_root = probe.is_clear_root(state.tolist()) and not probe.is_beside_jump(state.tolist())
        if is_root and _is_simple(probe, state):
            return True
        # Only algebraic rates are free of tails that decay to nothing, and so pass for roots that are not simple.
        if not found.complete:
            continue
        rounded = state.round(_ROUND_PLACES)
        if not any(probe(rounded.tolist())) and is_new(rounded):
            return True
        if is_root and _is_apart(state, known, sizes):
            on_a_continuum.append(state)
    return any(_is_apart(state, np.array(on_a_continuum[:1]), sizes) for state in on_a_continuum)


def _is_apart(state: Array, others: Array, sizes: Array) -> bool:
    """Whether `state` is within the starts' reach, and too far from all the others to be a blurred copy of one."""
    is_in_reach = (np.abs(state) <= _REACHES[-1] * sizes).all()
    return bool(is_in_reach and (np.abs(others - state) > _WELL_APART * sizes).any(axis=1).all())


def _starts(sizes: Array, low: Array, high: Array) -> Array:
    """Points between the bounds, within each reach of the origin in turn."""
    reaches = np.outer(np.tile(_REACHES, _STARTS_PER_REACH), sizes)
    shares = np.outer(np.arange(1, len(reaches) + 1), np.sqrt(_PRIMES[: len(sizes)])) % 1
    first = np.clip(-reaches, low, high)
    last = np.clip(reaches, low, high)
    return first + shares * (last - first)


def _is_simple(probe: Probe, state: Array) -> bool:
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
