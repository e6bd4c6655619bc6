"""Periodic motion: closed orbits, limit cycles, and the steady response to periodic forcing."""

import math
from fractions import Fraction

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.events import turning_points
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Floor
from report_builder.model.system import Model


def first_return(field: Field, times: Array, path: Array, scale: Array) -> float | None:
    """When the path first comes back to where it began, found on the plane across its first direction."""
    origin, width = path[:, 0], np.ptp(path, axis=1)
    if (width / scale).max() < 1e-6:
        return None
    width = np.maximum(width, 1e-6 * scale)
    normal = np.array(field(0, origin)) / width**2
    height = normal @ (path - origin[:, None])
    for index in np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))[:8]:

        def offset(elapsed: float, base: Array = path[:, index]) -> Array:
            return sample_solution(field, base, [0, elapsed])[:, 1] - origin if elapsed else base - origin

        try:
            elapsed = brentq(lambda elapsed: normal @ offset(elapsed), 0, 1.01 * times[1], xtol=1e-13 * times[1])
        except ValueError:
            continue
        # Against this lap's own extent, for what grows later would make any gap look small.
        lap = np.ptp(path[:, : index + 1], axis=1)
        if (lap / scale).max() > 1e-6 and np.abs(offset(elapsed) / np.maximum(lap, 1e-6 * scale)).max() < 2e-8:
            return float(times[index] + elapsed)
    return None


def cycle_through(run: Trajectory, state: Array, period: float) -> Fate | None:
    model = run.field.model
    lap = integrate(model, tuple(state), (0.0, 1.25 * period))
    path = lap.at(np.linspace(0, period, 2001)[:-1])
    if len(state) == 2 and _is_weak_spiral(run.field, path, period):
        return None
    start = run.start
    back = sample_solution(run.field, start, [0, period])[:, 1]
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


def forced_cycle(run: Trajectory) -> Fate | None:
    """A steady response to periodic forcing repeats after one, or a few, periods of the forcing."""
    model = run.field.model
    period = forcing_period(model)
    if period is None or period > 10 * (run.end_time - run.start_time):
        return None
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
    return None
