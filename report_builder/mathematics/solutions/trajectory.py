"""An accurate solution, and its comparison with a second method."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import DOP853, LSODA, OdeSolution, Radau

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Ending
from report_builder.mathematics.solutions.sampling import sample_solution, tolerances
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.model.system import Model

AGREEMENT = 1e-6
_HUGE = 1e140


@dataclass(frozen=True, eq=False)
class Trajectory:
    """`end_time` is the last time at which the state is established; `event_time` is where the solution ends."""

    field: Field
    start: Array
    edges: list[float]
    dense: Any
    knots: Array
    end_time: float
    ending: Ending
    stiff: bool
    event_time: float | None = None
    resting_from: float | None = None
    discrepancy: float = 0.0

    @property
    def start_time(self) -> float:
        return float(self.knots[0])

    @property
    def final(self) -> Array:
        return self.reported(self.end_time)

    def reported(self, time: float) -> Array:
        """The state, with zero for what has decayed below the solver's absolute error and has no true digits."""
        state = self.at(time)
        index = min(int(np.searchsorted(self.fine[0], time)), len(self.fine[0]) - 1)
        return np.where(np.abs(state) > self.noise[:, index], state, 0.0)

    def at(self, times: Any) -> Array:
        return self.dense(np.clip(times, self.knots[0], self.knots[-1]))

    @cached_property
    def fine(self) -> tuple[Array, Array]:
        """Times that resolve every turn of the solution, because the solver's steps do, and the states then."""
        knots = np.append(self.knots[self.knots < self.end_time], self.end_time)
        fractions = np.linspace(0, len(knots) - 1, (len(knots) - 1) * 3 + 1)
        times = np.union1d(np.interp(fractions, np.arange(len(knots)), knots), np.linspace(knots[0], knots[-1], 201))
        return times, self.at(times)

    @cached_property
    def noise(self) -> Array:
        """The absolute error to expect at each of the fine times, given how large each variable has been so far."""
        largest = np.maximum.accumulate(np.abs(self.fine[1]), axis=1)
        return np.where(self.field.proportional, 1e-41, 1e-12)[:, None] * largest

    @cached_property
    def scale(self) -> Array:
        """The largest size that each variable reaches."""
        return np.abs(self.fine[1]).max(axis=1)


class _Stiff(Exception):
    pass


@lru_cache(maxsize=32)
def integrate(model: Model, start: tuple[float, ...], span: Interval) -> Trajectory:
    field, state = Field(model), np.array(start, dtype=float)
    edges = [span[0], *switch_times(model, span), span[1]]
    if not np.isfinite(field(span[0], state)).all():
        where = ", ".join(
            f"{name} = {x:g}" for name, x in zip((model.time, *model.variables), (span[0], *start), strict=True)
        )
        raise InputError(f"The equations have no value at the start, {where}.", "Start where they are defined.")
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        try:
            first = _march(field, state, edges, DOP853, 1e-12)
        except _Stiff:
            first = _march(field, state, edges, LSODA, 1e-12)
        return _compared(first)


def _inside(field: Field, low: float, high: float) -> Any:
    """The field as it is strictly between two switching times, so that neither end sees the other side."""
    if field.model.autonomous:
        return field
    margin = 1e-14 * max(abs(low), abs(high))
    return lambda time, state: field(min(max(time, low + margin), high - margin), state)


def _march(field: Field, start: Array, edges: list[float], method: Any, rtol: float) -> Trajectory:
    knots, pieces, state = [edges[0]], [], start
    # A forced equation may be quiet for long, and a long step would jump over a short pulse.
    longest = np.inf if field.model.autonomous else (edges[-1] - edges[0]) / 200
    atol = tolerances(field, start)
    for low, high in pairwise(edges):
        solver = method(_inside(field, low, high), low, state, high, rtol=rtol, atol=atol, max_step=longest)
        while solver.status == "running" and np.abs(state).max() < _HUGE:
            try:
                solver.step()
            except ValueError:  # an implicit method met a Jacobian that is not finite
                break
            if solver.status == "failed" or not np.isfinite(solver.y).all() or solver.t <= knots[-1]:
                break
            piece = solver.dense_output()
            if not np.isfinite(piece((knots[-1] + solver.t) / 2)).all():
                break
            knots.append(solver.t)
            pieces.append(piece)
            state = solver.y
            if method is DOP853 and len(knots) % 250 == 0 and _is_stiff(field, solver, edges[-1]):
                raise _Stiff
            if len(knots) > limits.SOLVER_STEPS or (len(knots) % 2000 == 0 and _is_stuck(knots, edges[-1])):
                raise InputError(
                    f"Over {limits.SOLVER_STEPS:,} steps are needed to pass {field.model.time} = {solver.t:.6g}.",
                    "Shorten the span. If a condition switches back and forth there without end, smooth it.",
                )
        if knots[-1] < high:
            break
    if not pieces:
        raise InputError("No solution leaves this start.", "Start inside the region where the equations are defined.")
    dense = OdeSolution(knots, pieces)
    found = Trajectory(field, start, edges, dense, np.array(knots), float(knots[-1]), "complete", method is not DOP853)
    return found if knots[-1] >= edges[-1] else _ended_early(found, edges[-1])


def _is_stuck(knots: list[float], end: float) -> bool:
    return len(knots) > 4000 and (knots[-1] - knots[-4000]) * 1e5 < end - knots[-1]


def _is_stiff(field: Field, solver: Any, end: float) -> bool:
    matrix = field.jacobian(solver.y, solver.t)
    if not np.isfinite(matrix).all() or end - solver.t < 500 * solver.step_size:
        return False
    return bool(-np.linalg.eigvals(matrix).real.min() * solver.step_size > 0.5)


def _ended_early(found: Trajectory, end: float) -> Trajectory:
    field, last = found.field, float(found.knots[-1])
    length = last - found.start_time
    states = found.at(last - length * np.array([1e-4, 1e-7, 1e-10, 0]))
    size = np.abs(found.at(found.knots)).max(axis=1)
    if size.max() >= _HUGE and found.knots[-1] - found.knots[-2] > 1e-9 * length:
        return replace(found, ending="overflow")
    gains = np.diff(np.abs(states[:, :3]), axis=1)
    # Approaching a finite value, each thousandfold step nearer gains less than the one before.
    if ((gains[:, 1] > 0.9 * gains[:, 0]) & (gains[:, 1] > 1e-3 * np.abs(states[:, 2]))).any():
        return replace(found, ending="blow-up", event_time=last, end_time=last - 1e-6 * length)
    edge = np.where(np.abs(states[:, -1]) < 1e-8 * size, 0.0, states[:, -1])
    if field.model.autonomous and not np.any(field(last, edge)):
        # It has reached an equilibrium in finite time, as an emptying tank does, and stays there.
        moving = found.dense

        def dense(times: Any) -> Array:
            return np.where(
                np.asarray(times) < last, moving(np.minimum(times, last)), edge.reshape(-1, *[1] * np.ndim(times))
            )

        return replace(found, dense=dense, knots=np.append(found.knots, end), end_time=end, resting_from=last)
    return replace(found, ending="singular", event_time=last, end_time=last - 1e-6 * length)


def second_opinion(first: Trajectory, times: Array, start: Array | None = None) -> Array:
    """The solution at increasing `times` by a method of another family."""
    field, edges = first.field, first.edges
    start = first.start if start is None else start
    if first.stiff:
        return _implicit(field.model, tuple(start), (*(e for e in edges if e < first.end_time), first.end_time)).at(
            times
        )
    result, state = np.empty((len(start), len(times))), start
    longest = 0.0 if field.model.autonomous else (edges[-1] - edges[0]) / 333
    for low, high in pairwise([*(edge for edge in edges if edge < times[-1]), times[-1]]):
        chosen = (times >= low) & (times <= high)
        wanted = [low, *np.where(times[chosen] - low < 1e-12 * (high - low), low, times[chosen]), high]
        options = {"tcrit": [high], "hmax": longest, "atol": tolerances(field, start), "mxstep": 200_000}
        states = sample_solution(_inside(field, low, high), state, wanted, 1e-13, **options)
        result[:, chosen], state = states[:, 1:-1], states[:, -1]
    return result


@lru_cache(maxsize=4)
def _implicit(model: Model, start: tuple[float, ...], edges: tuple[float, ...]) -> Trajectory:
    with np.errstate(all="ignore"):
        return _march(Field(model), np.array(start), list(edges), Radau, 1e-10)


def _compared(first: Trajectory) -> Trajectory:
    field = first.field
    last = first.end_time if first.resting_from is None else first.resting_from * 0.999 + first.start_time * 0.001
    times = np.linspace(first.start_time, last, 61)
    ours = first.at(times)
    reached = np.maximum.accumulate(np.abs(ours), axis=1)
    scale = np.abs(ours) + np.where(field.proportional[:, None], 1e-30, 1) * reached + 1e-300
    # In a steep front, a shift in time too small to matter changes the value a great deal.
    scale += np.nan_to_num(np.abs(field.grid(times, *ours))) * (last - first.start_time) * 1e-3
    errors = np.nan_to_num((np.abs(ours - second_opinion(first, times)) / scale).max(axis=0), nan=np.inf)
    if errors.max() > AGREEMENT and np.isfinite(errors).all():
        parted = int(np.argmax(errors > AGREEMENT))
        nudged = second_opinion(first, times[: parted + 1], first.start * (1 + 1e-10) + 1e-10 * reached[:, 1])
        if parted > 1 and (np.abs(nudged - ours[:, : parted + 1]) / scale[:, : parted + 1]).max() > 3 * errors[parted]:
            return replace(
                first, ending="sensitive", end_time=float(times[parted - 1]), discrepancy=errors[:parted].max()
            )
    return replace(first, discrepancy=float(errors.max()))
