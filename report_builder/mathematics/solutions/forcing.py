"""The steady response to periodic forcing."""

import math
from fractions import Fraction

import numpy as np
import sympy as sp

from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.cycles import SMALLEST_SWING, describe_cycle, one_lap
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Floor
from report_builder.model.system import Model

# Two periods have a common one if their ratio is a fraction with at most this denominator.
_LARGEST_DENOMINATOR = 24
# A period is tried at these phases, which avoid the round ones where a formula may switch.
_TRIAL_PHASES = np.linspace(0.0123, 1, 40, endpoint=False)
# And in these periods: the late one shows up a drift, or forcing that is switched off.
_TRIAL_LAPS = (0, 7, 1000)
# Rates repeat to these shares of themselves and of the largest, allowing for the rounding of so late a time.
_RELATIVE = 1e-7
_ABSOLUTE = 1e-9

# Forcing whose period is more spans than this says nothing about the solution that was asked for.
_MOST_SPANS = 10
# The periods that a transient is given to die out, stretch by stretch.
_STRETCHES = (4, 12, 36)
# The periods of the forcing after which a response may repeat.
_MULTIPLES = (1, 2, 3, 4)
_SWING_SAMPLES = 101
# A response is steady once it repeats to this share of its swing: a digit more than is reported.
_STEADY = 1e-7


def forcing_period(model: Model) -> float | None:
    """The period of the equations in time, if they have one."""
    periods = _periods_of_parts(model)
    if not periods:
        return None
    longest = max(periods)
    ratios = [Fraction(longest / period).limit_denominator(_LARGEST_DENOMINATOR) for period in periods]
    common = longest * math.lcm(*(ratio.denominator for ratio in ratios))

    field = Field(model)
    times = common * np.concatenate([_TRIAL_PHASES + laps for laps in _TRIAL_LAPS])
    before = field.grid(times, *field.generic_state)
    # The square or the absolute value of a sine repeats twice as often as the sine.
    for period in (common / 2, common):
        after = field.grid(times + period, *field.generic_state)
        if np.allclose(after, before, rtol=_RELATIVE, atol=_ABSOLUTE * np.abs(before).max()):
            return period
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


def forced_cycle(run: Trajectory) -> Fate | None:
    """A steady response to periodic forcing repeats after one, or a few, periods of the forcing."""
    model = run.field.model
    period = forcing_period(model)
    if period is None or period > _MOST_SPANS * run.duration:
        return None
    latest = run
    for laps in _STRETCHES:
        span = (latest.end_time, latest.end_time + laps * period)
        latest = integrate(model, tuple(latest.final), span)
        if latest.ending != "complete":
            return None
        last_period = latest.end_time - np.linspace(0, period, _SWING_SAMPLES)
        swing = np.ptp(latest.at(last_period), axis=1)
        if not (swing > SMALLEST_SWING * run.scale).any():
            return None
        response = _response_period(latest, period, swing)
        if response is not None:
            lap = one_lap(model, latest.final, latest.end_time, response)
            # The run itself may be shorter than a period.
            first_lap = integrate(model, tuple(run.start), (run.start_time, run.start_time + response))
            gap = np.abs(first_lap.final - run.start)
            return describe_cycle(lap, response, from_the_start=bool((gap <= AGREEMENT * swing).all()))
    return None


def _response_period(run: Trajectory, period: float, swing: Array) -> float | None:
    """The least multiple of `period` after which the end of the run repeats itself."""
    for multiple in _MULTIPLES:
        earlier = run.at(run.end_time - multiple * period)
        if (np.abs(earlier - run.final) <= _STEADY * swing).all():
            return multiple * period
    return None
