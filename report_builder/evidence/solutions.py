"""Second opinions on what is reported about a solution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.evidence.integrator import (
    Integrator,
    decay_rate,
    implicit_runge_kutta,
    multistep,
    nudged,
    runge_kutta,
    solve_by,
)
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.findings import Fate
from report_builder.model.system import Model

# A path is compared at about so many of its points, evenly spread in time.
_CHECKPOINTS = 61
# The equation is not smooth where a solution comes to rest, so the path is compared only this share short of it.
_SHORT_OF_REST = 1e-3
# A variable that keeps its sign is compared digit for digit, down to this share of the size that it has had.
_DEEPEST_CRASH = 1e-30
# In a steep front, a shift in time too small to matter changes the value a great deal. So the size of a solution
# includes what it would gain in this share of the span.
_TIME_SHIFT = 1e-3
# A digit less, for peaks and crossings, which fall where a solution is hardest to follow, and for the edge of chaos.
_LOOSE_AGREEMENT = 10 * AGREEMENT
# Between the checkpoints, every point is held to this share of the solution's size.
_DRAWN = 1e-4
# Up to so many decay times, the compiled explicit method is quicker than Radau for all its small steps.
_MILDLY_STIFF = 2e5
# A change of the start that is far below the digits reported.
_NUDGE = 1e-10

# A cycle closes if it misses its start by less than this share of its extent.
_CLOSED = 1e-5


@dataclass(frozen=True)
class Solution:
    """What a solver says of a solution: a row of `states` for each variable, at each of `times`."""

    start: Array
    times: Array
    states: Array
    stiff: bool
    # The last time at which the state is said to be established, and when it arrives at an equilibrium, if it does.
    end_time: float
    resting_from: float | None = None


@dataclass(frozen=True)
class Reading:
    """The value that one variable is said to have at one time."""

    time: float
    variable: str
    value: float


@dataclass(frozen=True)
class Track:
    """One variable of the second solution. A reported value may differ from it by `slack`."""

    times: Array
    values: Array
    slack: Array

    def between(self, low: float, high: float) -> "Track":
        kept = (low <= self.times) & (self.times <= high)
        return Track(self.times[kept], self.values[kept], self.slack[kept])


@dataclass(frozen=True)
class Agreement:
    path: bool
    readings: bool
    tracks: dict[str, Track]


def compare_solution(
    model: Model, solution: Solution, readings: Sequence[Reading] = (), also_at: Sequence[float] = ()
) -> Agreement:
    """Solve again from the same start, and say whether that meets the path and the readings.

    The tracks hold every time of the path, of the readings and of `also_at`, as far as the solutions are compared.
    """
    last = _last_compared(solution)
    is_at_rest = True
    if solution.resting_from is not None:
        is_at_rest = _stays_at_rest(model, solution, solution.resting_from, readings)
        readings = [reading for reading in readings if reading.time < solution.resting_from]
    # The even times show how large the solution gets, even if its path has only a few points.
    even = np.linspace(solution.times[0], last, _CHECKPOINTS)
    compared = solution.times <= last
    whole = replace(solution, times=solution.times[compared], states=solution.states[:, compared])
    others = [time for time in also_at if solution.times[0] <= time <= last]
    times = np.unique([*even, *whole.times, *others, *(reading.time for reading in readings)])
    second = _SecondSolution(model, solution, times)
    return Agreement(
        path=second.meets_path(_at_or_after(solution, even)) and second.passes_through(whole),
        readings=is_at_rest and second.meets_readings(readings),
        tracks={variable: second.track(row).between(times[0], last) for row, variable in enumerate(model.variables)},
    )


def _stays_at_rest(model: Model, solution: Solution, arrival: float, readings: Sequence[Reading]) -> bool:
    rest = solution.states[:, -1]
    later = solution.states[:, solution.times >= arrival]
    by_name = model.state(rest)
    reads_rest = all(reading.value == by_name[reading.variable] for reading in readings if reading.time >= arrival)
    return reads_rest and bool(np.all(later == rest[:, None]))


def _last_compared(solution: Solution) -> float:
    if solution.resting_from is None:
        return solution.end_time
    moving_for = solution.resting_from - solution.times[0]
    return min(solution.end_time, solution.resting_from - _SHORT_OF_REST * moving_for)


def _at_or_after(solution: Solution, times: Array) -> Solution:
    """The path cut down to its first point at or after each of `times`, but to none after the last."""
    final = np.searchsorted(solution.times, times[-1], side="right") - 1
    positions = np.searchsorted(solution.times, times)
    kept = np.unique(np.minimum(positions, final))
    return replace(solution, times=solution.times[kept], states=solution.states[:, kept])


def _integrator_for(field: Field, claimed: Solution) -> Integrator:
    """Of another family than the solver's, which is explicit Runge-Kutta or, for a stiff problem, multistep."""
    if not claimed.stiff:
        return multistep
    path = _at_or_after(claimed, np.linspace(claimed.times[0], claimed.times[-1], _CHECKPOINTS))
    return for_stiff_problem(field, path.times, path.states, np.abs(claimed.states).max(axis=1))


def for_stiff_problem(field: Field, times: Array, states: Array, size: Array) -> Integrator:
    """A Runge-Kutta method: the explicit one, which is compiled, wherever its short steps are still the faster."""
    fastest = max(decay_rate(field, time, state, size + TINY) for time, state in zip(times, states.T, strict=True))
    return runge_kutta if fastest * np.ptp(times) < _MILDLY_STIFF else implicit_runge_kutta


class _SecondSolution:
    """The problem solved afresh at `times`, and the sizes against which a difference from it is measured."""

    def __init__(self, model: Model, claimed: Solution, times: Array) -> None:
        self._field = Field(model)
        self._integrator = _integrator_for(self._field, claimed)
        self._times = times
        self._states = solve_by(self._integrator, model, claimed.start, times)
        self._second_checkpoint = np.searchsorted(times, times[0] + (times[-1] - times[0]) / (_CHECKPOINTS - 1))
        self._reached = np.maximum.accumulate(np.abs(self._states), axis=1)
        speed = np.nan_to_num(np.abs(self._field.grid(times, *self._states)))
        self._size = np.abs(self._states) + speed * (times[-1] - times[0]) * _TIME_SHIFT + TINY

    def meets_path(self, path: Solution) -> bool:
        columns = np.searchsorted(self._times, path.times)
        memory = np.where(self._field.proportional[:, None], _DEEPEST_CRASH, 1)
        scale = (self._size + memory * self._reached)[:, columns]

        def gap_to(states: Array) -> float:
            return float((np.abs(states - self._states[:, columns]) / scale).max())

        gap = gap_to(path.states)
        if gap <= AGREEMENT:
            return True
        # Where a problem magnifies errors, the gap between two integrators depends on the very steps that they take.
        # A narrow miss is then no fault of the path, provided that a nudge to the start would do more.
        return gap <= _LOOSE_AGREEMENT and gap < gap_to(self._nudged()[:, columns])

    def track(self, row: int) -> Track:
        slack = _LOOSE_AGREEMENT * (self._size[row] + self._reached[row])
        return Track(self._times, self._states[row], slack)

    def passes_through(self, path: Solution) -> bool:
        """Whether every point of the path is right as far as a figure could show."""
        columns = np.searchsorted(self._times, path.times)
        largest = np.abs(path.states[:, path.times <= (path.times[0] + path.times[-1]) / 2]).max(axis=1)
        scale = (self._size + self._reached)[:, columns] + largest[:, None]
        return bool(np.all(np.abs(path.states - self._states[:, columns]) <= _DRAWN * scale))

    def _nudged(self) -> Array:
        nearby = nudged(self._states[:, 0], self._reached[:, self._second_checkpoint], _NUDGE)
        return solve_by(self._integrator, self._field.model, nearby, self._times)

    def meets_readings(self, readings: Sequence[Reading]) -> bool:
        # The size reached by then or in the first half, so that a later blow-up does not excuse every error.
        halfway = np.searchsorted(self._times, (self._times[0] + self._times[-1]) / 2)
        scale = self._size + np.maximum(self._reached, self._reached[:, [halfway]])
        for reading in readings:
            row = self._field.model.variables.index(reading.variable)
            column = np.searchsorted(self._times, reading.time)
            gap = abs(self._states[row, column] - reading.value)
            if jump := self._field.model.jumps.get(reading.time):
                # A variable passes every level between the two sides of its jump.
                gap = abs(self._states[row, column] + jump[row] / 2 - reading.value) - abs(jump[row]) / 2
            if not gap <= _LOOSE_AGREEMENT * scale[row, column]:
                return False
        return True


def closes(model: Model, fate: Fate) -> bool:
    """Whether the cycle is back after its period, and not already after a half or a third of it."""
    if fate.period is None or fate.on_cycle is None:
        return False
    origin = np.array(list(fate.on_cycle.values()))
    times = fate.cycle_time + fate.period * np.array([0, 1 / 3, 1 / 2, 1])
    # Periods are found with a multistep method.
    lap = solve_by(runge_kutta, model, origin, times)
    extent = np.array([high - low for low, high in fate.ranges.values()])
    width = extent + AGREEMENT * np.abs(origin) + TINY
    _, third, half, whole = (np.abs(lap.T - origin) / width).max(axis=1)
    # A forced solution may pass through the same state at another phase of its forcing.
    returns_sooner = model.autonomous and min(third, half) <= _CLOSED
    return bool(whole < _CLOSED and not returns_sooner)
