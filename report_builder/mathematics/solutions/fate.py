"""What a solution does in the long run. It is followed past its span where that is needed to tell."""

import math
from contextlib import suppress
from functools import lru_cache

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.cycles import cycle_through, first_return, forced_cycle
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.solutions.trajectory import AGREEMENT, Trajectory, integrate
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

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
                return forced_cycle(run) or _UNKNOWN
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
        ahead = sample_solution(run.field, run.final, onward, 1e-6, mxstep=3000)[0, 1]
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
            path = sample_solution(field, state, times, atol=atol, mxstep=20_000)
            if not np.isfinite(path).all():
                break
            elapsed += horizon
            if np.abs(path[:, -1] / scale).max() > 1e30:
                return Fate(kind="unbounded") if _is_robust(run, path[:, -1], elapsed, 0.5) else _UNKNOWN
            still = (np.ptp(path[:, len(times) // 2 :], axis=1) / scale).max() < 1e-8
            if still and (settled := _settled(field, path[:, -1], scale)):
                return settled if _is_robust(run, path[:, -1], elapsed, 1e-4) else _UNKNOWN
            period = first_return(field, times, path, scale)
            if period and (cycle := cycle_through(run, state, period)):
                return cycle
            state, horizon = path[:, -1], horizon * (1 if period else 1.6)
    return _UNKNOWN


def _is_robust(run: Trajectory, end: Array, elapsed: float, tolerance: float) -> bool:
    """Whether neighbouring starts end alike. On a separatrix it is rounding that picks the side."""
    pattern = np.sqrt(np.arange(2, 2 + len(end))) * (-1) ** np.arange(len(end))
    nudge = 1e-8 * pattern * np.where(run.field.proportional, run.start, run.scale)
    size = run.scale + np.abs(end / (run.scale + 1e-300)).max() * run.scale
    ends = (
        sample_solution(run.field, run.start + side * nudge, np.linspace(0, elapsed, 9), 1e-9)[:, -1]
        for side in (-1, 1)
    )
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
