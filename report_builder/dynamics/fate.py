"""What a solution does in the long run. It is followed past its span where that is needed to tell."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from ..errors import InputError
from ..expressions.model import Model
from .equilibria import find_equilibria
from .events import turning_points
from .field import Array, Field
from .findings import Fate
from .symbolic import Floor, exact
from .trajectory import AGREEMENT, Trajectory, integrate, quick

_CALLS = 250_000
_UNKNOWN = Fate(kind="undetermined")


@lru_cache(maxsize=32)
def fate_of(run: Trajectory) -> Fate:
    model, start = run.field.model, run.start
    if run.ending != "complete":
        return Fate(kind="unbounded") if run.ending == "blow-up" else _UNKNOWN
    with np.errstate(all="ignore"):
        if not model.autonomous:
            with suppress(InputError):  # past its span a solution may be one that cannot be followed
                return _forced(run)
            return _UNKNOWN
        if not np.any(run.field(0, start)):
            return Fate(kind="rest", limit=model.state(start))
        return fate_on_line(model, float(start[0])) if len(start) == 1 else _autonomous(run)


def later_blow_up(run: Trajectory, fate: Fate) -> float | None:
    """When one equation's solution blows up, if it does so within a few spans after its own."""
    if run.ending != "complete" or run.field.size > 1 or fate.kind not in ("unbounded", "undetermined"):
        return None
    onward = (run.end_time, run.end_time + 3 * (run.end_time - run.start_time))
    with np.errstate(all="ignore"):
        ahead = quick(run.field, run.final, onward, 1e-6, mxstep=3000)[0, 1]
    if abs(ahead) < 1e100:
        return None
    try:
        later = integrate(run.field.model, tuple(run.final), onward)
    except InputError:
        return None
    return later.event_time if later.ending == "blow-up" and later.discrepancy <= AGREEMENT else None


def fate_on_line(model: Model, start: float) -> Fate:
    """One variable moves one way until the next equilibrium."""
    try:
        found = find_equilibria(model)
    except InputError:
        return _UNKNOWN
    here = next((point for point in found.points if math.isclose(point.value, start, rel_tol=1e-14)), None)
    direction = np.sign(Field(model)(0, [start])[0])
    if here or not direction:
        return Fate(kind="rest", limit=model.state([start]))
    low, high = next(iter(found.searched.values()), (-math.inf, math.inf))
    stops = [(point.value, True) for point in found.points] + [(value, False) for value in found.breaks]
    ahead = sorted(
        (direction * (value - start), value, rests) for value, rests in stops if direction * (value - start) > 0
    )
    if found.continua or not low <= start <= high:
        return _UNKNOWN
    if ahead:
        return Fate(kind="equilibrium", limit=model.state([ahead[0][1]])) if ahead[0][2] else _UNKNOWN
    return Fate(kind="unbounded") if found.complete else _UNKNOWN


class _Exhausted(Exception):
    pass


class _Rationed(Field):
    """A field that gives up after so many calls, which bounds the search however long a stretch is asked for."""

    calls_left = _CALLS

    def __call__(self, time: float, state: Array) -> list[float]:
        self.calls_left -= 1
        if self.calls_left < 0:
            raise _Exhausted
        return super().__call__(time, state)


def _autonomous(run: Trajectory) -> Fate:
    field = _Rationed(run.field.model)
    field.calls_left = max(_CALLS, 80 * len(run.knots))
    scale = run.scale + 1e-300
    state, horizon = run.final, run.end_time - run.start_time
    atol = 1e-14 * np.where(field.proportional, 1e-40, scale)
    elapsed = horizon
    with suppress(_Exhausted, InputError):
        for _ in range(24):
            times = np.linspace(0, horizon, max(2000, min(4 * len(run.knots), 20_000)))
            path = quick(field, state, times, atol=atol, mxstep=20_000)
            if not np.isfinite(path).all():
                break
            elapsed += horizon
            if np.abs(path[:, -1] / scale).max() > 1e30:
                return Fate(kind="unbounded") if _is_robust(run, path[:, -1], elapsed, 0.5) else _UNKNOWN
            still = (np.ptp(path[:, len(times) // 2 :], axis=1) / scale).max() < 1e-8
            if still and (settled := _settled(field, path[:, -1], scale)):
                return settled if _is_robust(run, path[:, -1], elapsed, 1e-4) else _UNKNOWN
            period = _first_return(field, times, path, scale)
            if period and (cycle := _cycle(run, state, period)):
                return cycle
            state, horizon = path[:, -1], horizon * (1 if period else 1.6)
    return _UNKNOWN


def _is_robust(run: Trajectory, end: Array, elapsed: float, tolerance: float) -> bool:
    """Whether neighbouring starts end alike. On a separatrix it is rounding that picks the side."""
    pattern = np.sqrt(np.arange(2, 2 + len(end))) * (-1) ** np.arange(len(end))
    nudge = 1e-8 * pattern * np.where(run.field.proportional, run.start, run.scale)
    size = run.scale + np.abs(end / (run.scale + 1e-300)).max() * run.scale
    ends = (quick(run.field, run.start + side * nudge, np.linspace(0, elapsed, 9), 1e-9)[:, -1] for side in (-1, 1))
    return all((np.abs(other - end) <= tolerance * size).all() for other in ends)


def _settled(field: Field, state: Array, scale: Array) -> Fate | None:
    """The equilibrium that `state` has all but reached, unless that one will push it away again."""
    matrix = field.jacobian(state, scale=np.maximum(np.abs(state), 1e-3 * scale))
    if not np.isfinite(matrix).all():
        return None
    rates, scaled = np.array(field(0, state)) / scale, matrix * scale / scale[:, None]
    step = np.linalg.lstsq(scaled, rates, rcond=1e-9)[0]
    if np.abs(step).max() > 1e-9 or np.abs(rates).max() > 1e-8 * np.abs(scaled).max():
        return None
    present = ~(field.proportional & (state == 0))
    roots = np.linalg.eigvals(matrix[np.ix_(present, present)])
    noise = 1e-8 * np.abs(roots).max()
    decaying = roots[roots.real < -noise]
    if roots.real.max() > noise or not len(decaying):
        return None
    limit = state - step * scale
    slowest = decaying[np.argmax(decaying.real)]
    return Fate(
        kind="equilibrium",
        limit=field.model.state(np.where(np.abs(limit) < 1e-11 * scale, 0, limit)),
        oscillates=bool(abs(slowest.imag) > 1e-4 * abs(slowest)),
    )


def _first_return(field: Field, times: Array, path: Array, scale: Array) -> float | None:
    """When the path first comes back to where it began, found on the plane across its first direction."""
    origin, width = path[:, 0], np.ptp(path, axis=1)
    if (width / scale).max() < 1e-6:
        return None
    width = np.maximum(width, 1e-6 * scale)
    normal = np.array(field(0, origin)) / width**2
    height = normal @ (path - origin[:, None])
    for index in np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))[:8]:

        def offset(elapsed: float, base: Array = path[:, index]) -> Array:
            return quick(field, base, [0, elapsed])[:, 1] - origin if elapsed else base - origin

        try:
            elapsed = brentq(lambda elapsed: normal @ offset(elapsed), 0, 1.01 * times[1], xtol=1e-13 * times[1])
        except ValueError:
            continue
        # Against this lap's own extent, for what grows later would make any gap look small.
        lap = np.ptp(path[:, : index + 1], axis=1)
        if (lap / scale).max() > 1e-6 and np.abs(offset(elapsed) / np.maximum(lap, 1e-6 * scale)).max() < 2e-8:
            return float(times[index] + elapsed)
    return None


def _cycle(run: Trajectory, state: Array, period: float) -> Fate | None:
    model = run.field.model
    lap = integrate(model, tuple(state), (0.0, 1.25 * period))
    path = lap.at(np.linspace(0, period, 2001)[:-1])
    if len(state) == 2 and _is_weak_spiral(run.field, path, period):
        return None
    start = run.start
    back = quick(run.field, start, [0, period])[:, 1]
    on_it = np.abs((back - start) / np.maximum(np.ptp(path, axis=1), 1e-300)).max() < 1e-6
    return _periodic(lap, period, on_it)


def _periodic(lap: Trajectory, period: float, from_the_start: bool) -> Fate:
    model = lap.field.model
    path = lap.at(lap.start_time + np.linspace(0, period, 2001)[:-1])
    ranges, phases = {}, {}
    for index, variable in enumerate(model.variables):
        peaks, troughs = turning_points(lap, index, 1), turning_points(lap, index, -1)
        values = [*path[index], *(turn.value for turn in (*peaks, *troughs))]
        ranges[variable] = (float(min(values)), float(max(values)))
        if peaks:
            phases[variable] = max(peaks, key=lambda peak: peak.value).time % period
    return Fate(
        kind="periodic" if from_the_start else "cycle",
        oscillates=True,
        period=period,
        on_cycle=model.state(path[:, 0]),
        cycle_time=lap.start_time,
        ranges=ranges,
        means=model.state(path.mean(axis=1)),
        phases=phases,
    )


def _is_weak_spiral(field: Field, path: Array, period: float) -> bool:
    """A very slow spiral also seems to close. Like a true closed orbit it keeps areas, but no center lies inside."""
    width = np.ptp(path, axis=1)
    spread = period * np.mean([np.trace(field.jacobian(point, scale=width)) for point in path[:, ::20].T])
    if abs(spread) > 1e-3:
        return False
    try:
        points = find_equilibria(field.model).points
    except InputError:
        return False
    inside = [p for p in points if ((path.min(axis=1) < p.values) & (p.values < path.max(axis=1))).all()]
    return len(inside) == 1 and inside[0].stability in ("stable", "unstable")


def forcing_period(model: Model) -> float | None:
    """The period of the equations in time, if they have one."""
    system = exact(model)
    t, periods = system.time, []
    for part in sp.Tuple(*system.rates).atoms(sp.sin, sp.cos, Floor):
        speed = part.args[0].diff(t)
        if speed.is_number and speed != 0:
            periods.append((1 if isinstance(part, Floor) else math.tau) / abs(float(speed)))
    if not periods:
        return None
    common = max(periods) * math.lcm(*(Fraction(max(periods) / p).limit_denominator(24).denominator for p in periods))
    field, probe = Field(model), 0.37 + 0.11 * np.arange(len(model.variables))
    times = common * np.concatenate([np.linspace(0.0123, 1, 40, endpoint=False) + laps for laps in (0, 7, 1000)])
    before = field.grid(times, *probe)
    for period in (common / 2, common):
        if np.allclose(field.grid(times + period, *probe), before, rtol=1e-7, atol=1e-9 * np.abs(before).max()):
            return period
    return None


def _forced(run: Trajectory) -> Fate:
    """A steady response to periodic forcing repeats after one, or a few, periods of the forcing."""
    model = run.field.model
    period = forcing_period(model)
    if period is None or period > 10 * (run.end_time - run.start_time):
        return _UNKNOWN
    time, state = run.end_time, run.final
    for laps in (4, 12, 36):
        onward = integrate(model, tuple(state), (time, time + laps * period))
        if onward.ending != "complete":
            break
        width = np.ptp(onward.at(onward.end_time - np.linspace(0, period, 101)), axis=1)
        time, state = onward.end_time, onward.final
        if not (width > 1e-6 * run.scale).any():
            break
        for multiple in (1, 2, 3, 4):
            if (np.abs(onward.at(time - multiple * period) - state) <= 1e-7 * width).all():
                lap = integrate(model, tuple(state), (time, time + 1.25 * multiple * period))
                again = run.at(run.start_time + multiple * period) - run.start
                return _periodic(lap, multiple * period, bool((np.abs(again) <= 1e-6 * width).all()))
    return _UNKNOWN
