"""An accurate solution, with how it ends and how far it can be trusted."""

import math
import warnings
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import DOP853, LSODA, OdeSolver

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions import endings
from report_builder.mathematics.solutions.adaptive import Steps, Stiff, take_steps
from report_builder.mathematics.solutions.arrival import arrival_of
from report_builder.mathematics.solutions.closing_in import Arrival
from report_builder.mathematics.solutions.findings import Ending
from report_builder.mathematics.solutions.grazing import grazing_blow_up
from report_builder.mathematics.solutions.poles import first_pole
from report_builder.mathematics.solutions.sampling import ACCURATE
from report_builder.mathematics.solutions.sensitivity import Gaps, trust_in
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.mathematics.solutions.undefined_start import remedy
from report_builder.model.system import Model
from report_builder.model.uniqueness import can_leave_after_arriving

# The fine times divide each step, and add an even grid for a solution so smooth that it takes few steps.
_PARTS_OF_A_STEP = 3
_EVEN_TIMES = 201
# The absolute error to expect, as a share of the largest size so far: somewhat above the solver's absolute tolerances.
_NOISE = 1e-12
_NOISE_IF_PROPORTIONAL = 1e-41
# Where a solution ceases to exist, its last established state is this share of the time elapsed before that.
_SHORT_OF_THE_END = 1e-6
# Errors grow far faster on the way to a blow-up at which the rate changes sign.
_SHORT_OF_GRAZING = 1e-2
# The equation is not smooth where a solution comes to rest, so solvers are compared only this share short of it.
_SHORT_OF_REST = 1e-3
# A value within this multiple of its absolute error has fewer true digits than a report prints.
_FEW_DIGITS = 1e5
# The error may be this many times the gap between two solvers. Past the second share of the largest size so far, a
# gap makes the solution sensitive instead.
_GAP_MARGIN = 3
_WIDEST_GAP = 1e-6
# A time that is nearer to zero than this share of the time elapsed is zero, but for the solver's error.
_ZERO_TIME = 1e-9
# For the same reason, a solution that ceases within this share of the span after its end ceases at that end.
_JUST_PAST = 1e-10


class Samples(NamedTuple):
    times: Array
    states: Array


@dataclass(frozen=True, eq=False)
class Trajectory(Steps):
    """`end_time` is the last time at which the state is established; `event_time` is where the solution ends."""

    end_time: float
    ending: Ending = "complete"
    event_time: float | None = None
    resting_from: float | None = None
    discrepancy: float = 0.0
    # At a blow-up, the sign of each variable that becomes infinite. At a singular end, what the state tends to.
    escapes: Array | None = None
    last_state: Array | None = None
    gaps: Gaps | None = None

    @property
    def duration(self) -> float:
        return self.end_time - self.start_time

    @property
    def final(self) -> Array:
        return self.reported(self.end_time)

    def reported(self, time: float) -> Array:
        """The state, without the digits that lie below the solver's absolute error or on which two solvers differ."""
        state = self.at(time)
        if self.resting_from is not None and time >= self.resting_from:
            return state
        times = self.fine.times
        index = min(int(np.searchsorted(times, time)), len(times) - 1)
        error = self.noise[:, index]
        if self.gaps:
            largest = np.abs(self.fine.states[:, : index + 1]).max(axis=1)
            error = np.maximum(error, np.minimum(_GAP_MARGIN * self.gaps.at(time, state), _WIDEST_GAP * largest))
        return np.array([true_digits(*pair) for pair in zip(state, error, strict=True)])

    @property
    def may_leave(self) -> bool:
        """Whether other solutions leave the constant one that this has come to rest on."""
        if self.resting_from is None or self.field.size > 1:
            return False
        at_rest = (self.resting_from, self.end_time)
        return can_leave_after_arriving(self.field.model, float(self.final[0]), float(self.scale[0]), at_rest)

    def reported_time(self, time: float) -> float:
        """A time that was computed, and so may have missed zero by a rounding error."""
        return 0.0 if abs(time) < _ZERO_TIME * (time - self.start_time) else float(time)

    @cached_property
    def fine(self) -> Samples:
        """Times that resolve every turn of the solution, because the solver's steps do, and the states then."""
        knots = np.append(self.knots[self.knots < self.end_time], self.end_time)
        count = len(knots) - 1
        positions = np.linspace(0, count, count * _PARTS_OF_A_STEP + 1)
        within_steps = np.interp(positions, np.arange(len(knots)), knots)
        even = np.linspace(knots[0], knots[-1], _EVEN_TIMES)
        times = np.union1d(within_steps, even)
        return Samples(times, self.at(times))

    @cached_property
    def noise(self) -> Array:
        """The absolute error to expect at each of the fine times, given how large each variable has been so far."""
        largest = np.maximum.accumulate(np.abs(self.fine.states), axis=1)
        share = np.where(self.field.proportional, _NOISE_IF_PROPORTIONAL, _NOISE)
        return share[:, None] * largest

    @cached_property
    def scale(self) -> Array:
        """The largest size that each variable reaches."""
        return np.abs(self.fine.states).max(axis=1)


def true_digits(value: float, noise: float) -> float:
    if abs(value) <= noise:
        return 0.0
    if not abs(value) < _FEW_DIGITS * noise:
        return value
    return round(float(value), -math.ceil(math.log10(noise))) or 0.0


@lru_cache(maxsize=32)
def integrate(model: Model, start: tuple[float, ...], span: Interval) -> Trajectory:
    field = Field(model)
    state = np.array(start, dtype=float)
    edges = [span[0], *switch_times(model, span), span[1]]
    _require_defined(field, span[0], state)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        try:
            run = _march(field, state, edges, DOP853, ACCURATE)
        except Stiff:
            run = _march(field, state, edges, LSODA, ACCURATE)
        return _as_far_as_trusted(run)


def _require_defined(field: Field, time: float, state: Array) -> None:
    if np.isfinite(field(time, state)).all():
        return
    names = (field.model.time, *field.model.variables)
    where = ", ".join(f"{name} = {value:g}" for name, value in zip(names, (time, *state), strict=True))
    advice = remedy(field.model, dict(zip(names, (time, *state.tolist()), strict=True)))
    raise InputError(f"The equations have no value at the start, {where}.", advice)


def _march(field: Field, start: Array, edges: list[float], method: type[OdeSolver], rtol: float) -> Trajectory:
    pole = first_pole(field, (edges[0], edges[-1]))
    is_smooth = pole is None and not field.model.jumps
    if is_smooth and (grazing := grazing_blow_up(field, float(start[0]), (edges[0], edges[-1]))):
        time, sign = grazing
        short_of_it = time - _SHORT_OF_GRAZING * (time - edges[0])
        run = _march(field, start, [*(edge for edge in edges if edge < short_of_it), short_of_it], method, rtol)
        return replace(run, ending="blow-up", event_time=time, escapes=np.array([float(sign)]))
    if pole is not None:
        short_of_it = pole - _SHORT_OF_THE_END * (pole - edges[0])
        edges = [*(edge for edge in edges if edge < short_of_it), short_of_it]
    steps = take_steps(field, start, edges, method, rtol)
    last = float(steps.knots[-1])
    run = Trajectory(**vars(steps), end_time=last)
    if pole is None and (arrival := arrival_of(steps)):
        return _arriving(run, arrival)
    if last >= edges[-1] and pole is None and _ceases_with_its_span(steps, method, rtol):
        return _ceasing(run)
    if last >= edges[-1]:
        return run if pole is None else _ceasing(run, pole)
    if endings.overflows(steps):
        return replace(run, ending="overflow")
    rest = None if endings.escapes(steps).any() else endings.resting_state(steps)
    return _ceasing(run) if rest is None else _staying(run, rest)


def _ceases_with_its_span(steps: Steps, method: type[OdeSolver], rtol: float) -> bool:
    """The solver's error can carry it to the very time of a blow-up with a finite value, but no further."""
    if not endings.steepens(steps):
        return False
    *earlier, end = steps.edges
    beyond = end + _JUST_PAST * (end - steps.start_time)
    return bool(take_steps(steps.field, steps.start, [*earlier, beyond], method, rtol).knots[-1] < beyond)


def _ceasing(run: Trajectory, pole: float | None = None) -> Trajectory:
    """The solution does not exist past a pole or, without one, past the solver's last step."""
    end = run.end_time if pole is None else pole
    established = end - _SHORT_OF_THE_END * (end - run.start_time)
    ended = replace(run, event_time=run.reported_time(end), end_time=established)
    escapes = endings.escapes(run, pole)
    if escapes.any():
        return replace(ended, ending="blow-up", escapes=escapes)
    return replace(ended, ending="singular", last_state=endings.last_state(run, pole))


def _arriving(run: Trajectory, arrival: Arrival) -> Trajectory:
    def dense(times: Array) -> Array:
        solved = run.dense(np.minimum(times, arrival.near_time))
        return np.where(times < arrival.near_time, solved, arrival.approach(times))

    knots = np.append(run.knots[run.knots < arrival.near_time], arrival.time)
    return _staying(replace(run, dense=dense, knots=knots, end_time=arrival.time), np.array([arrival.level]))


def _staying(run: Trajectory, rest: Array) -> Trajectory:
    """The solution stays at `rest` from the solver's last step to the end of the span."""
    arrival = run.reported_time(run.end_time)
    end = run.edges[-1]
    if any(arrival <= time < end for time in run.field.model.jumps):
        cause = f"The solution comes to rest at {arrival:.6g}, where its equation is not smooth, before an impulse."
        raise InputError(cause, "End the span before the impulse, and start another task there.")

    def dense(times: Array) -> Array:
        moving = run.dense(np.minimum(times, arrival))
        resting = rest[:, None] if np.ndim(times) else rest
        return np.where(times < arrival, moving, resting)

    return replace(run, dense=dense, knots=np.append(run.knots, end), end_time=end, resting_from=arrival)


def _as_far_as_trusted(run: Trajectory) -> Trajectory:
    last_compared = run.end_time
    if run.resting_from is not None:
        last_compared = run.resting_from - _SHORT_OF_REST * (run.resting_from - run.start_time)
    trust = trust_in(run, run.end_time, last_compared)
    run = replace(run, gaps=trust.gaps)
    if trust.sensitive_after is None:
        return replace(run, discrepancy=trust.discrepancy)
    # How the solution would have ended is no better established than its values.
    unended = replace(run, event_time=None, resting_from=None, escapes=None, last_state=None)
    return replace(unended, discrepancy=trust.discrepancy, ending="sensitive", end_time=trust.sensitive_after)
