"""The period of a forcing, and the map that takes a state to the state one period later."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import sympy as sp

from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.rationed import Exhausted, Rationed
from report_builder.mathematics.solutions.sampling import MOST_STEPS, absolute_tolerances, sample_solution
from report_builder.mathematics.solutions.switches import between_switches, switch_times
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Floor
from report_builder.model.system import Model

# Two periods have a common one if their ratio is a fraction with at most this denominator.
_LARGEST_DENOMINATOR = 24
# The least period may be a part of that, as for |sin| + |cos|, or twice it, as for (-1)^floor(t).
_MULTIPLES = (*(1 / parts for parts in range(12, 0, -1)), 2, 3, 4)
# A period is tried at these phases, which avoid the round ones where a formula may switch.
_TRIAL_PHASES = np.linspace(0.0123, 1, 200, endpoint=False)
# And in these periods: the late one shows up a drift.
_TRIAL_LAPS = (0, 7, 1000)
# Rates repeat to these shares of themselves and of the largest, allowing for the rounding of so late a time.
_RELATIVE = 1e-7
_ABSOLUTE = 1e-9
# Forcing whose period is more spans than this says nothing about the solution that was asked for.
_MOST_SPANS = 10

# The map may evaluate the rates so often in all.
_CALLS = 600_000
# A period is sampled about so often, which also keeps the solver from stepping over a smooth pulse.
_SAMPLES = 64
# An extrapolation over many periods needs the tightest tolerance that the solver accepts.
_TIGHT = 1e-13


def forcing_period(model: Model, start_time: float = 0.0) -> float | None:
    """The least period of the equations in time, if they have one."""
    periods = _periods_of_parts(model)
    if not periods or model.jumps:
        return None
    longest = max(periods)
    ratios = [Fraction(longest / period).limit_denominator(_LARGEST_DENOMINATOR) for period in periods]
    common = longest * math.lcm(*(ratio.denominator for ratio in ratios))

    # A pulse may be narrower than the gaps between the phases.
    edges = np.array([start_time, *switch_times(model, (start_time, start_time + common)), start_time + common])
    first = np.append(start_time + common * _TRIAL_PHASES, edges[:-1] + _TRIAL_PHASES[0] * np.diff(edges))
    times = np.concatenate([first + common * laps for laps in _TRIAL_LAPS])
    field = Field(model)
    before = field.grid(times, *field.generic_state)
    for multiple in _MULTIPLES:
        after = field.grid(times + multiple * common, *field.generic_state)
        if np.allclose(after, before, rtol=_RELATIVE, atol=_ABSOLUTE * np.abs(before).max()):
            return multiple * common if np.ptp(before, axis=1).max() > _ABSOLUTE * np.abs(before).max() else None
    return None


def _periods_of_parts(model: Model) -> list[float]:
    system = exact(model)
    periods = []
    for part in sp.Tuple(*system.rates).atoms(sp.sin, sp.cos, Floor):
        speed = part.args[0].diff(system.time)
        if speed.is_number and speed != 0:
            turn = 1 if isinstance(part, Floor) else math.tau
            periods.append(turn / abs(float(speed)))
    return periods


class PeriodMap:
    """Each period is solved as if it began where the run ends. Raises Exhausted if the work or the solver gives out."""

    def __init__(self, run: Trajectory, period: float) -> None:
        model, time = run.field.model, run.end_time
        self.field = Rationed(model, _CALLS)
        self.time = time
        self.period = period
        self._atol = absolute_tolerances(self.field, run.scale)
        edges = [time, *switch_times(model, (time, time + period)), time + period]
        counts = np.ceil(_SAMPLES * np.diff(edges) / period).astype(int) + 2
        self._pieces = [np.linspace(*ends, count) for ends, count in zip(pairwise(edges), counts, strict=True)]
        # The size of each variable, which the span may be too short to show.
        size = np.maximum(np.abs(self.path(run.final)).max(axis=1), run.scale)
        self.size = np.where(size > TINY, size, size.max() or 1)

    @classmethod
    def after(cls, run: Trajectory) -> "PeriodMap | None":
        """From the end of the run, if its forcing is periodic."""
        period = forcing_period(run.field.model, run.start_time)
        return None if period is None or period > _MOST_SPANS * run.duration else cls(run, period)

    def __call__(self, state: Array, laps: int = 1) -> Array:
        return self.path(state, laps)[:, -1]

    def path(self, state: Array, laps: int = 1) -> Array:
        """Samples of the solution, with a row for each variable."""
        parts = []
        for times in self._pieces * laps:
            rates = between_switches(self.field, times[0], times[-1])
            options = {"atol": self._atol, "tcrit": times[-1:], "hmax": self.period / _SAMPLES, "mxstep": MOST_STEPS}
            parts.append(sample_solution(rates, state, times, _TIGHT, **options))
            state = parts[-1][:, -1]
            if not np.isfinite(state).all():
                raise Exhausted
        return np.hstack(parts)

    def derivative(self, state: Array, share: float, laps: int = 1) -> Array:
        """By differences over `share` of each variable's size, and in units of those sizes."""
        image = self(state, laps)
        columns = [self(state + shift, laps) - image for shift in np.diag(share * self.size)]
        return np.array(columns).T / (share * self.size[:, None])
