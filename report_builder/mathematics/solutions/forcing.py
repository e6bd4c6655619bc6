"""The steady response to periodic forcing."""

import math
from fractions import Fraction

import numpy as np
import sympy as sp

from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.cycles import CLOSES_FAR_BETTER, SMALLEST_SWING, describe_cycle, one_lap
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
# One that is all but gone by then is given so many more.
_LAST_STRETCH = 108
_ALL_BUT_STEADY = 1e-4
# The periods of the forcing after which a response may repeat.
_MULTIPLES = (1, 2, 3, 4)
_SWING_SAMPLES = 101
# A response is steady once it repeats to this share of its swing: a digit more than is reported.
_STEADY = 1e-7
# A lap may consist of up to so many parts that are alike to this share of the swing, as under forcing by |sin| + |cos|.
_MOST_PARTS = 12
_ALIKE = 1e-6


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
    for laps in (*_STRETCHES, _LAST_STRETCH):
        span = (latest.end_time, latest.end_time + laps * period)
        latest = integrate(model, tuple(latest.final), span)
        if latest.ending != "complete":
            return None
        last_period = latest.end_time - np.linspace(0, period, _SWING_SAMPLES)
        swing = np.ptp(latest.at(last_period), axis=1)
        if not (swing > SMALLEST_SWING * run.scale).any():
            return None
        gaps = {multiple: _gap(latest, multiple * period, swing) for multiple in _MULTIPLES}
        multiple = _steady_multiple(gaps)
        if multiple is not None:
            response = _least_period(latest, multiple * period, swing)
            lap = one_lap(model, latest.final, latest.end_time, response)
            # The run itself may be shorter than a period.
            first_lap = integrate(model, tuple(run.start), (run.start_time, run.start_time + response))
            gap = np.abs(first_lap.final - run.start)
            return describe_cycle(lap, response, from_the_start=bool((gap <= AGREEMENT * swing).all()))
        if laps == _STRETCHES[-1] and min(gaps.values()) > _ALL_BUT_STEADY:
            break
    return None


def _gap(run: Trajectory, delay: float, swing: Array) -> float:
    """By what share of its swing the end of the run misses the state that it had `delay` earlier."""
    return float((np.abs(run.at(run.end_time - delay) - run.final) / (swing + TINY)).max())


def _steady_multiple(gaps: dict[int, float]) -> int | None:
    """The least number of periods after which the run repeats, unless a transient alone keeps fewer from doing so."""
    for multiple, gap in gaps.items():
        if gap <= _STEADY:
            shorter = [gaps[divisor] for divisor in range(1, multiple) if multiple % divisor == 0]
            return multiple if all(gap < CLOSES_FAR_BETTER * other for other in shorter) else None
    return None


def _least_period(run: Trajectory, period: float, swing: Array) -> float:
    """The shortest part of `period` after which the whole of the last lap repeats itself."""
    for parts in range(_MOST_PARTS, 1, -1):
        part = period / parts
        times = run.end_time - (period - part) * _TRIAL_PHASES
        if (np.abs(run.at(times - part) - run.at(times)) <= _ALIKE * swing[:, None]).all():
            return part
    return period
