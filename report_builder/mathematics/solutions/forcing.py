"""The long run under periodic forcing: a steady response, or growth at resonance."""

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions import entrainment
from report_builder.mathematics.solutions.cycles import SMALLEST_SWING, describe_cycle, one_lap
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.floquet import Floquet, is_linear
from report_builder.mathematics.solutions.period_map import PeriodMap
from report_builder.mathematics.solutions.rationed import Exhausted
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate

# A lap may consist of up to so many parts that are alike to this share of the swing, at phases that are not round.
_MOST_PARTS = 12
_ALIKE = 1e-6
_TRIAL_PHASES = np.linspace(0.0123, 1, 40, endpoint=False)
# A lap with more peaks than this is too fine for its check.
_MOST_PEAKS = 60
# A coordinate of a constant limit below this share of its size is zero.
_ZERO = 1e-9


def forced_response(run: Trajectory) -> Fate:
    """A steady response repeats after one, or a few, periods of the forcing. It may also be constant."""
    try:
        lap = PeriodMap.after(run)
        if lap is None:
            return UNDETERMINED
        linear = is_linear(run.field.model)
        steady = Floquet(lap, run.final).steady_state() if linear else entrainment.steady_state(lap, run.final)
        return _response(run, lap, *steady) if steady else UNDETERMINED
    except (Exhausted, InputError):  # past its span a solution may be one that cannot be followed
        return UNDETERMINED


def forced_growth(run: Trajectory) -> Fate:
    """For linear equations only."""
    try:
        lap = PeriodMap.after(run)
        return Floquet(lap, run.final).growth() if lap and is_linear(run.field.model) else UNDETERMINED
    except (Exhausted, InputError):
        return UNDETERMINED


def _response(run: Trajectory, period_map: PeriodMap, state: Array, periods: int) -> Fate:
    model = run.field.model
    swing = np.ptp(period_map.path(state, periods), axis=1)
    if not (swing > SMALLEST_SWING * period_map.size).any():
        return _constant_limit(run, period_map, state)
    whole = periods * period_map.period
    lap = one_lap(model, state, period_map.time, whole)
    if lap.ending != "complete":
        return UNDETERMINED
    period = _least_period(lap, whole, swing)
    # The run itself may be shorter than a period.
    lap_end = run.start_time + period
    first_lap = run if lap_end <= run.end_time else integrate(model, tuple(run.start), (run.start_time, lap_end))
    gap = np.abs(first_lap.reported(min(lap_end, first_lap.end_time)) - run.start)
    fate = describe_cycle(lap, period, from_the_start=bool((gap <= AGREEMENT * swing).all()))
    if max(map(len, fate.peak_times.values())) > _MOST_PEAKS:
        return UNDETERMINED
    return fate.model_copy(update={"forcing_period": period_map.period})


def _constant_limit(run: Trajectory, period_map: PeriodMap, state: Array) -> Fate:
    """The forcing must have no hold on it, as a seasonal rate of growth has none on a population that is gone."""
    limit = np.where(np.abs(state) < _ZERO * period_map.size, 0, state)
    is_fixed = (np.ptp(period_map.path(limit), axis=1) <= _ZERO * np.abs(limit)).all()
    moves = np.ptp(run.fine.states, axis=1).any()
    return Fate(kind="equilibrium", limit=run.field.model.state(limit)) if is_fixed and moves else UNDETERMINED


def _least_period(lap: Trajectory, period: float, swing: Array) -> float:
    """The shortest part of `period` after which the whole of the lap repeats itself."""
    times = lap.start_time + period * _TRIAL_PHASES
    for parts in range(_MOST_PARTS, 1, -1):
        if (np.abs(lap.at(times + period / parts) - lap.at(times)) <= _ALIKE * swing[:, None]).all():
            return period / parts
    return period
