"""Tests of how a solution is said to end, each by a fresh integration up to that end."""

import numpy as np

from report_builder.core import limits
from report_builder.core.records import Interval, State
from report_builder.core.tolerances import TINY
from report_builder.evidence.integrator import decay_rate, decay_rates, nudged, second_solution
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.root_edges import is_at_rest
from report_builder.mathematics.solutions.findings import Extinction
from report_builder.model.system import Model

# Times before an end, as shares of the time elapsed.
_APPROACH = np.array([1e-4, 1e-5, 1e-6])
# No integrator gets as near to a blow-up at which the rate changes sign.
_GRAZING_APPROACH = np.array([1e-2, 1e-3, 1e-4])
# On the way to a blow-up even a logarithm gains as much in the second of those stretches as in the first, and a clear
# share of its value. A variable that stays finite gains less.
_SUSTAINED_GAIN = 0.8
_CLEAR_GAIN = 1e-2
# A rate that grows so much on the approach is becoming infinite.
_GROWING_RATE = 1.2
# At a singular end, what is left of the way to the limit is at most so many times the last gain: a fifth root's is 1.7.
_GAINS_LEFT = 2
_LIMIT_MATCH = 1e-5
# A limit must be given if the last gain is below the first share of the one before, and the second of the size.
_SETTLING, _SETTLED = 0.5, 1e-4

# Rest is approached only to this share of the time elapsed, for the equation is not smooth there.
_SHORT_OF_REST = 1e-3
# Moving on at its speed, a variable that is about to arrive would need less than so many times the time that is left.
_ARRIVAL_MARGIN = 3
# A gap to zero is followed digit for digit down to this share of the start. Its rate is then summed at so many times.
_CLEAR_OF_ZERO = 1e-30
_FADING_SAMPLES = 10_000
# A population is followed to its end at so many times. Below this share of its largest size it may be zero.
_LIFE_SAMPLES = 200
_ALL_BUT_ZERO = 1e-8

# A sensitive solution magnifies this change of its start at least so many times, by this share of the span
# past its end.
_NUDGE = 1e-10
_MAGNIFIED = 100
_PAST_THE_END = 1 / 50
_SENSITIVITY_SAMPLES = 300

# The time to infinity is summed over distances from 1e-9 to 1e60 times the size of the state.
_DISTANCES = np.geomspace(1e-9, 1e60, 4000)
# A blow-up is beyond doubt if the second half of those distances takes less than this share of the time.
_NO_TIME = 1e-12

# Stiffness is a decay that is faster than this, against the length of the run.
_STIFF_DECAY = 100
# An explicit method is stable for no more than this many decay times in a step.
_STABLE_STEP = 10
_STIFFNESS_SAMPLES = 40
# A variable that changes by less than this share of itself is still, and costs an explicit method nothing.
_STILL = 1e-9


class Problem:
    """An initial value problem. `stiff` picks a family of integrators other than the solver's, and is tested too."""

    def __init__(self, model: Model, start: State, start_time: float, stiff: bool) -> None:
        self.model = model
        self.field = Field(model)
        self.start = np.array(list(start.values()))
        self.start_time = start_time
        self.stiff = stiff

    def at(self, times: Array) -> Array:
        return second_solution(self.model, self.start, np.append(self.start_time, times), self.stiff)[:, 1:]

    def before(self, end: float, shares: Array) -> Array:
        """The times that are short of `end` by `shares` of the time elapsed."""
        return end - shares * (end - self.start_time)


def blows_up(problem: Problem, time: float, infinite_limits: State, approach: Array = _APPROACH) -> bool:
    """Whether each of those variables is heading for its infinity at `time`, and one of them without slowing."""
    if not infinite_limits or time <= problem.start_time or not np.isinf(list(infinite_limits.values())).all():
        return False
    rows = [problem.model.variables.index(variable) for variable in infinite_limits]
    signs = np.sign(list(infinite_limits.values()))
    far, near, nearest = signs * problem.at(problem.before(time, approach))[rows].T
    return bool(np.all(nearest > near) and np.any(nearest - near > _SUSTAINED_GAIN * np.abs(near - far)))


def grazes_infinity(problem: Problem, time: float, infinite_limits: State) -> bool:
    """Whether one equation's solution blows up at `time` although its rate changes sign just then."""
    if len(problem.start) > 1:
        return False
    before, after = problem.field.grid(problem.before(time, _APPROACH[-1] * np.array([1, -1])), problem.start[0])[0]
    return bool(before * after < 0) and blows_up(problem, time, infinite_limits, _GRAZING_APPROACH)


def ceases(problem: Problem, time: float, last_state: State | None, size: Array) -> bool:
    """Whether the solution stays finite up to `time`, where the equation gives out, and tends to `last_state`."""
    times = problem.before(time, _APPROACH)
    states = problem.at(times)
    first_gain, second_gain = np.abs(np.diff(states)).T
    escapes = (second_gain > first_gain) & (second_gain > _CLEAR_GAIN * size)
    if not np.isfinite(states).all() or escapes.any():
        return False
    if last_state is None:
        if np.all((second_gain <= _SETTLING * first_gain) & (second_gain <= _SETTLED * size)):
            return False
    else:
        left = np.abs(states[:, -1] - list(last_state.values()))
        if np.any(left > _GAINS_LEFT * second_gain + _LIMIT_MATCH * size):
            return False
    return _has_pole(problem.field, times) or _cannot_pass(problem, time, states[:, 0])


def _has_pole(field: Field, times: Array) -> bool:
    far, _, nearest = np.abs(field.grid(times, *field.generic_state)).max(axis=0)
    return bool(nearest > _GROWING_RATE * far)


def _cannot_pass(problem: Problem, time: float, state_before: Array) -> bool:
    times = problem.before(time, _APPROACH[0] * np.array([1, -1]))
    return not np.isfinite(second_solution(problem.model, state_before, times, stiff=False)).all()


def comes_to_rest(problem: Problem, time: float, rest: State) -> bool:
    """Whether the solution, just before `time`, is about to arrive at `rest`, where its rates vanish."""
    (earlier,) = problem.before(time, np.array([_SHORT_OF_REST]))
    state = problem.at(np.array([earlier]))[:, 0]
    point = np.array(list(rest.values()))
    reach = _ARRIVAL_MARGIN * (time - earlier) * np.abs(problem.field(earlier, state))
    keeps_its_digits = len(point) == 1 and point[0] == 0 and problem.field.proportional[0]
    noise = 0 if keeps_its_digits else _ALL_BUT_ZERO * np.abs(problem.start)
    is_near = np.all(np.abs(point - state) <= reach + noise)
    arrives = (is_near and reach.any()) or (len(point) == 1 and _fades_into(problem, time, point[0]))
    return bool(arrives and is_at_rest(problem.field, time, point))


def _fades_into(problem: Problem, time: float, level: float) -> bool:
    """Under a power p near 1, the gap is lost in rounding long before the arrival.

    From a gap that is still clear, the rate there must add up to gap/(1 - p) just about at `time`.
    """
    times = problem.before(time, np.linspace(1, _SHORT_OF_REST, _LIFE_SAMPLES))
    gaps = np.append(problem.start, problem.at(times[1:])) - level
    is_clear = np.abs(gaps) > max(_ALL_BUT_ZERO * abs(level), _CLEAR_OF_ZERO * abs(gaps[0]))
    if is_clear.all() or not is_clear[0]:
        return False
    last = np.argmin(is_clear) - 1
    gap = gaps[last]
    early, late = problem.before(time, _SHORT_OF_REST * np.array([1, -1]))
    later = np.linspace(times[last], late, _FADING_SAMPLES)
    speeds, slower = (-problem.field.grid(later, level + share * gap)[0] / gap for share in (1, 0.5))
    if not (speeds[0] > 0 and slower[0] > 0):
        return False
    power = np.log2(speeds[0] / slower[0])
    closed = (1 - power) * np.cumsum(np.diff(later) * (speeds[1:] + speeds[:-1]) / 2)
    arrivals = later[1:][closed >= 1]
    return bool(len(arrivals) and arrivals[0] > early)


def can_be_left(problem: Problem, rest: Array, size: Array, span: Interval) -> bool:
    """For one equation: whether a state just beside `rest` moves away from it at some time of `span`."""
    offsets = _ALL_BUT_ZERO * size[0] * np.array([[-1], [1]])
    rates = problem.field.grid(np.linspace(*span, _LIFE_SAMPLES), rest[0] + offsets)[0]
    return bool(np.any(rates * offsets > 0))


def dies_out(problem: Problem, extinction: Extinction) -> bool:
    """Whether no population is negative before the extinction, and those that it names then fall to zero."""
    if not (problem.model.populations and extinction.variables and extinction.time > problem.start_time):
        return False
    times = problem.before(extinction.time, np.linspace(1, _APPROACH[-1], _LIFE_SAMPLES)[1:])
    states = problem.at(times)
    noise = _ALL_BUT_ZERO * np.maximum(states.max(axis=1), problem.start)
    fall = -np.array(problem.field(times[-1], states[:, -1])) * (extinction.time - times[-1])
    falls_to_zero = (fall > 0) & (states[:, -1] <= _ARRIVAL_MARGIN * fall + noise)
    if jump := problem.model.jumps.get(extinction.time):
        falls_to_zero = problem.at(np.array([extinction.time]))[:, -1] + jump <= noise
    rows = [problem.model.variables.index(variable) for variable in extinction.variables]
    return bool(np.all(states >= -noise[:, None]) and falls_to_zero[rows].all())


def is_sensitive(problem: Problem, time: float, span: Interval) -> bool:
    """Whether a minute change of the start has been greatly magnified by just after `time`."""
    times = np.linspace(span[0], time + _PAST_THE_END * (span[1] - span[0]), _SENSITIVITY_SAMPLES)
    states = second_solution(problem.model, problem.start, times, problem.stiff)
    reached = np.fmax.accumulate(np.abs(states), axis=1)
    nearby = nudged(problem.start, reached[:, round(_PAST_THE_END * len(times))], _NUDGE)
    gaps = np.abs(second_solution(problem.model, nearby, times, problem.stiff) - states)
    size = np.where(problem.field.proportional[:, None], np.abs(states), reached) + TINY
    return not np.all(gaps <= _MAGNIFIED * _NUDGE * size)


def time_to_infinity(field: Field, value: float) -> float:
    """For one autonomous equation, the integral of dx/f(x) from `value` on. Infinite unless it clearly converges."""
    direction = np.sign(field(0, [value])[0])
    distances = (abs(value) or 1) * _DISTANCES
    with np.errstate(all="ignore"):
        delays = direction * distances / field.grid(0, value + direction * distances)[0]
    converges = np.all(delays >= 0) and delays[len(delays) // 2 :].sum() < _NO_TIME * delays.sum()
    return float(np.trapezoid(delays, np.log(distances))) if converges else np.inf


def stiffness_agrees(problem: Problem, times: Array, states: Array) -> bool:
    """A stiff run has a very fast decay. Any other has none that would have exhausted an explicit method."""
    size = np.abs(states).max(axis=1) + TINY
    if problem.stiff:
        return _is_stiff_somewhere(problem.field, times, states, size)
    picked = np.unique(np.linspace(0, len(times) - 1, _STIFFNESS_SAMPLES).astype(int))
    decays = decay_rates(problem.field, times[picked], states[:, picked], size)
    states = states[:, picked]
    moving = np.all(np.abs(np.diff(states)) > _STILL * size[:, None], axis=0)
    decay_times = np.minimum(decays[:-1], decays[1:]) * np.diff(times[picked])
    return bool(decay_times[moving].sum() < _STABLE_STEP * limits.SOLVER_STEPS)


def _is_stiff_somewhere(field: Field, times: Array, states: Array, size: Array) -> bool:
    decays = (decay_rate(field, time, state, size) for time, state in zip(times, states.T, strict=True))
    return any(decay * (times[-1] - times[0]) > _STIFF_DECAY for decay in decays)
