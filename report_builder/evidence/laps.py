"""Tests of a cycle: a fresh lap gives its ranges, means and peaks, and the solution must come to run the same lap."""

import numpy as np

from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.evidence import late_forcing
from report_builder.evidence.fates import Known
from report_builder.evidence.integrator import multistep, or_implicit, solve_by
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.model.system import Model

_LAP_SAMPLES = 3000
# An extreme is sought among so many times around the best so far, so many times over.
_ZOOM_SAMPLES = 41
_ZOOMS = 3
# As shares of a variable's swing. Evenly spaced samples place a sudden jump only to within their spacing.
_RANGE_MATCH = 1e-3
_MEAN_MATCH = 2e-3
# A peak is compared with the values this share of the period away, which may exceed it by that share of the swing.
_BESIDE_PEAK = 1e-4
_FLAT = 1e-8
# A rise and fall of this share of the swing is a peak beyond doubt.
_CLEAR_PEAK = 1e-2

# As shares of the swing: a solution that misses its start by less than the first may be periodic, and one that misses
# by less than the second is. A later lap is on the cycle if it closes to the third, and has the means to the last.
_MAY_CLOSE, _CLOSES = 1e-4, 1e-8
_NEARLY_CLOSES = 1e-3
_SAME_CYCLE = 2e-2

# A lap is tried as so many equal parts, each of which divides the number of samples. They are alike if they differ
# by less than this share of the swing, or by no more than so many times what a transient leaves of the lap unclosed.
_PARTS = (2, 3, 5)
_ALIKE = 3e-7
_TRANSIENT = 100

# A switch has acted this share of the span later.
_BESIDE_SWITCH = 1e-7
# A forced solution is followed for at most so many periods at a time, lest they hold too many switches.
_PERIODS_AT_A_TIME = 100


class _Lap:
    def __init__(self, model: Model, state: Array, time: float, period: float) -> None:
        self.model = model
        self.period = period
        self.times = time + np.linspace(0, period, _LAP_SAMPLES + 1)
        self.states = solve_by(or_implicit(multistep), model, state, self.times)
        self.means = self.states[:, :-1].mean(axis=1)
        self.gap = np.abs(self.states[:, -1] - state)

    def repeats_sooner(self, swing: Array) -> bool:
        """The whole lap is compared, for a forced solution may pass through one state at two phases of its forcing."""
        shares = self.states[:, :-1] / swing[:, None]
        allowed = max(_ALIKE, _TRANSIENT * (self.gap / swing).max())
        return any(np.abs(np.roll(shares, _LAP_SAMPLES // parts, axis=1) - shares).max() <= allowed for parts in _PARTS)

    def around(self, row: int, times: Array) -> Array:
        """One variable at a few increasing times that lie close together. They may be in any period."""
        shift = self.period * np.floor((times[0] - self.times[0]) / self.period)
        before = max(int(np.searchsorted(self.times, times[0] - shift)) - 1, 0)
        stops = np.append(self.times[before], np.maximum(times - shift, self.times[before]))
        return solve_by(or_implicit(multistep), self.model, self.states[:, before], stops)[row, 1:]

    def extreme(self, row: int, direction: int) -> float:
        best = self.times[np.argmax(direction * self.states[row])]
        spacing = self.times[1] - self.times[0]
        for _ in range(_ZOOMS):
            times = best + spacing * np.linspace(-1, 1, _ZOOM_SAMPLES)
            heights = direction * self.around(row, times)
            best, spacing = times[np.argmax(heights)], times[1] - times[0]
        return float(direction * heights.max())

    def peaks_at(self, row: int, times: list[float], swing: float) -> bool:
        for time in times:
            before, top, after = self.around(row, time + self.period * _BESIDE_PEAK * np.array([-1, 0, 1]))
            if max(before, after) > top + _FLAT * swing:
                return False
        return _clear_peaks(self.states[row, :-1], _CLEAR_PEAK * swing) <= len(times)


def _clear_peaks(values: Array, depth: float) -> int:
    """How often values that repeat rise and then fall by more than `depth`."""
    lap = np.roll(values, -int(np.argmin(values))).tolist()
    count = 0
    low = high = lap[0]
    for value in [*lap, lap[0]]:
        if high - low > depth and high - value > depth:
            count += 1
            low = high = value
        elif value < low:
            low = high = value
        high = max(high, value)
    return count


def describes_its_cycle(known: Known, fate: Fate) -> bool:
    model = known.model
    if fate.period is None or fate.on_cycle is None or (model.autonomous and fate.cycle_time):
        return False
    if not late_forcing.has_period(model, fate.cycle_time, fate.forcing_period):
        return False
    origin = np.array(list(fate.on_cycle.values()))
    lap = _Lap(model, origin, fate.cycle_time, fate.period)
    ranges = np.array([fate.ranges[variable] for variable in model.variables])
    swing = np.ptp(ranges, axis=1) + AGREEMENT * (np.abs(origin) + known.size) + TINY
    if lap.repeats_sooner(swing):
        return False
    means = np.array([fate.means[variable] for variable in model.variables])
    for row, variable in enumerate(model.variables):
        extremes = [lap.extreme(row, direction) for direction in (-1, 1)]
        if not np.abs(ranges[row] - extremes).max() <= _RANGE_MATCH * swing[row] + AGREEMENT * known.size[row]:
            return False
        if not lap.peaks_at(row, fate.peak_times[variable], swing[row] + known.size[row]):
            return False
    has_the_means = np.all(np.abs(lap.means - means) <= _MEAN_MATCH * swing + AGREEMENT * known.size)
    return bool(has_the_means) and _joins(known, fate, lap, swing + AGREEMENT / _NEARLY_CLOSES * known.size)


def _joins(known: Known, fate: Fate, lap: _Lap, swing: Array) -> bool:
    """Whether the solution is on the cycle from its start if it is said to be periodic, and otherwise comes to it."""

    def is_the_cycle(other: _Lap) -> bool:
        # The means alone are the same for all the oscillations of a symmetric equation.
        spreads = np.abs(other.states.std(axis=1) - lap.states.std(axis=1))
        return bool(np.all(np.maximum(np.abs(other.means - lap.means), spreads) <= _SAME_CYCLE * swing))

    first = _Lap(known.model, known.start, known.start_time, lap.period)
    if fate.kind == "periodic":
        return bool(np.all(first.gap <= _MAY_CLOSE * swing)) and is_the_cycle(first)
    if fate.repeats_from is not None:
        first = _lap_after(known, fate.repeats_from, lap.period)
        is_a_switch = bool(_switches(known, fate.repeats_from, fate.repeats_from))
        is_for_good = late_forcing.has_period(known.model, first.times[0], None)
        return is_a_switch and is_for_good and bool(np.all(first.gap <= _MAY_CLOSE * swing)) and is_the_cycle(first)
    if change := None if known.model.autonomous or fate.forcing_period else late_forcing.last_change(known):
        # What comes before the last change says nothing of the cycle.
        for switch in _switches(known, *change)[-1:]:
            first = _lap_after(known, switch, lap.period)
        known = late_forcing.from_time(known, change[1])
    if np.all(first.gap <= _CLOSES * np.ptp(lap.states, axis=1)) and is_the_cycle(first):
        return False
    longest = _PERIODS_AT_A_TIME * fate.forcing_period if fate.forcing_period else np.inf
    for time, state in known.onward(max(known.duration, lap.period), longest=longest):
        after = known.roughly(state, np.array([time, time + lap.period]))[:, 1]
        nearly_closes = np.all(np.abs(after - state) <= _NEARLY_CLOSES * swing)
        if nearly_closes and is_the_cycle(_Lap(known.model, state, time, lap.period)):
            return True
    return False


def _switches(known: Known, low: float, high: float) -> list[float]:
    margin = _BESIDE_SWITCH * known.duration
    return switch_times(known.model, (low - margin, high + margin))


def _lap_after(known: Known, switch: float, period: float) -> _Lap:
    later = late_forcing.from_time(known, switch + _BESIDE_SWITCH * known.duration)
    return _Lap(known.model, later.start, later.start_time, period)
