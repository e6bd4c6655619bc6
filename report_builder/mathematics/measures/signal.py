"""An expression followed along a solution, with its error and its turning points."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.events import root_between, summits
from report_builder.mathematics.solutions.switches import indicators
from report_builder.mathematics.solutions.trajectory import Trajectory, true_digits
from report_builder.model.expressions.tree import ONE, ZERO, Node

# The solver's steps resolve the state. An even grid resolves a short window, and a finer one an expression in time.
_EVEN_TIMES = 101
_EVEN_TIMES_IF_EXPLICIT = 4001
# Two times are one if they are closer than this share of the larger end of the window.
SAME_TIME = 1e-12
# The least relative error of the time and of the state.
_LEAST_ERROR = 1e-13
# The error may be this many times the gap between two solvers.
_GAP_MARGIN = 3
# A turn must stand out by this many times the error.
_RIPPLE_IN_ERRORS = 100
# A slope is a central difference over this share of the time between samples.
_SLOPE_STEP = 1e-4
# Enough to narrow the time between two samples to neighbouring doubles.
_BISECTIONS = 60


class Signal:
    """`times` resolve every turn of the expression within `window`, and lie on both sides of each of its jumps."""

    def __init__(self, run: Trajectory, node: Node, window: Interval) -> None:
        self.run = run
        self.window = window
        self._model = run.field.model
        self._node = node.expanded()
        self._names = (self._model.time, *self._model.variables)
        self._function = on_arrays([self._node], self._names, self._model.values)

    def at(self, times: ArrayLike) -> Array:
        return np.asarray(self._function(times, *self.run.at(times))[0])

    @cached_property
    def times(self) -> Array:
        times = self._smooth_times
        return np.union1d(times, self.switches)

    @cached_property
    def values(self) -> Array:
        return self.at(self.times)

    @cached_property
    def errors(self) -> Array:
        return self.error_at(self.times)

    @cached_property
    def switches(self) -> list[float]:
        """The times at which the equations or the expression change their formula, or the solution comes to rest."""
        rest = [] if self.run.resting_from is None else [self.run.resting_from]
        found = [*self.run.edges, *rest]
        for indicator in {part for node in self._node.walk() for part in indicators(node)}:
            found += self._sides_of_changes(indicator)
        begin, end = self.window
        return sorted(time for time in found if begin <= time <= end)

    @cached_property
    def _smooth_times(self) -> Array:
        begin, end = self.window
        fine = self.run.fine.times
        count = _EVEN_TIMES_IF_EXPLICIT if self._model.time in self._node.names() else _EVEN_TIMES
        return np.union1d(fine[(begin < fine) & (fine < end)], np.linspace(begin, end, count))

    def _sides_of_changes(self, indicator: Node) -> list[float]:
        as_number = Node("cases", (indicator, ONE, ZERO)) if indicator.is_condition else indicator
        level = Signal(self.run, as_number, self.window).at
        times = self._smooth_times
        levels = np.nan_to_num(level(times))
        cells = np.flatnonzero(np.diff(levels))
        if not len(cells):
            return []
        low = times[cells]
        high = times[cells + 1]
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            unchanged = level(middle) == levels[cells]
            low = np.where(unchanged, middle, low)
            high = np.where(unchanged, high, middle)
        return [*low.tolist(), *high.tolist()]

    def error_at(self, times: ArrayLike) -> Array:
        """What the errors of the time and of each variable do to the expression."""
        inputs = np.array([times, *self.run.at(times)])
        errors = _LEAST_ERROR * np.abs(inputs)
        errors[1:] += self._solver_errors(times, inputs[1:])
        value = self._function(*inputs)[0]
        total = _LEAST_ERROR * np.abs(value)
        for index in range(len(inputs)):
            shift = np.zeros_like(inputs)
            shift[index] = errors[index]
            above, below = (np.abs(self._function(*moved)[0] - value) for moved in (inputs + shift, inputs - shift))
            # At a jump of the expression, only one side shows its error.
            total = total + np.nan_to_num(np.fmin(above, below))
        return np.asarray(total)

    def _solver_errors(self, times: ArrayLike, states: Array) -> Array:
        fine = self.run.fine.times
        later = np.minimum(np.searchsorted(fine, times), len(fine) - 1)
        errors = self.run.noise[:, later]
        if gaps := self.run.gaps:
            sizes = np.array([np.interp(np.asarray(times, dtype=float), gaps.times, row) for row in gaps.sizes])
            sizes[gaps.relative] *= np.abs(states[gaps.relative])
            errors = np.maximum(errors, _GAP_MARGIN * sizes)
        return np.asarray(errors)

    def reported(self, time: float) -> float:
        """The value, without the digits that lie below its error."""
        return float(true_digits(float(self.at(time)), float(self.error_at(time)))) + 0.0

    @property
    def time_rounding(self) -> float:
        return SAME_TIME * max(map(abs, self.window))

    def reported_time(self, time: float) -> float:
        """A time at a switch, or at an end of the window, is the one that was typed."""
        typed = [*self.window, *self.run.edges]
        return next((edge for edge in typed if abs(edge - time) <= self.time_rounding), self.run.reported_time(time))

    def summits(self, direction: int) -> list[int]:
        """The positions among `times` of the peaks, or with a direction of -1 the troughs."""
        return summits((direction * self.values).tolist(), (_RIPPLE_IN_ERRORS * self.errors).tolist())

    def variation(self, position: int) -> float:
        """How much the values change around a sample, which bounds how far a turn can stand out from it."""
        return float(np.ptp(self.values[max(position - 2, 0) : position + 3]))

    def turn_near(self, position: int, direction: int) -> float:
        """The time of the peak or trough beside a sample: where the slope changes sign, or a corner at the sample."""
        times = self.times[max(position - 2, 0) : position + 3]
        step = _SLOPE_STEP * float(np.diff(times).max())
        sampled = float(self.times[position])

        def slope(time: float) -> float:
            return direction * self._slope(time, step)

        low = next((time for time in times[times < sampled][::-1] if slope(time) > 0), sampled)
        high = next((time for time in times[times > sampled] if slope(time) < 0), sampled)
        turn = root_between(slope, low, high)
        shortfall = direction * float(self.values[position] - self.at(turn))
        is_corner = shortfall > self.errors[position] or (sampled in self.switches and shortfall >= 0)
        return sampled if is_corner else turn

    def _slope(self, time: float, step: float) -> float:
        """Along the field, which is smoother than the solver's interpolant."""
        state = self.run.at(time)
        moves = np.array([-step, step])
        states = state[:, None] + np.outer(self.run.field(time, state), moves)
        before, after = self._function(time + moves, *states)[0]
        return float(after - before) / (2 * step)
