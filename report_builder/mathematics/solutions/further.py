"""The long run of a solution whose fate is not told by following it."""

import numpy as np

from report_builder.mathematics.solutions.eventual import eventual
from report_builder.mathematics.solutions.extinction import extinction_after
from report_builder.mathematics.solutions.fate import fate_of
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.forcing import forced_growth
from report_builder.mathematics.solutions.last_switch import fate_after_forcing
from report_builder.mathematics.solutions.linear import linear_fate
from report_builder.mathematics.solutions.on_separatrix import saddle_ahead
from report_builder.mathematics.solutions.ramps import growth_under_ramp
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.solutions.weak_focus import focus_ahead


def fate_by_other_means(run: Trajectory) -> Fate:
    with np.errstate(all="ignore"):
        fate = _by_the_equations(run)
        if not run.field.model.populations or fate.kind in ("extinct", "undetermined"):
            return fate
        if extinction := extinction_after(run, fate):
            return Fate(kind="extinct", extinction=extinction)
    # A population would die out on the way, at a time that has not been found.
    swings_about_zero = fate.oscillates and not fate.period and not (fate.limit and min(fate.limit.values()) > 0)
    return UNDETERMINED if fate.goes_negative or swings_about_zero else fate


def _by_the_equations(run: Trajectory) -> Fate:
    model = run.field.model
    fate = linear_fate(model, run.start.tolist(), run.start_time)
    if run.may_leave:
        return fate
    for means in (saddle_ahead, focus_ahead) if model.autonomous else (_by_the_forcing,):
        if fate.kind == "undetermined":
            fate = means(run)
    return fate


def _by_the_forcing(run: Trajectory) -> Fate:
    if remaining := eventual(run.field.model, (run.start_time, run.end_time)):
        return fate_after_forcing(run, remaining, _by_any_means)
    fate = forced_growth(run)
    return growth_under_ramp(run) if fate.kind == "undetermined" else fate


def _by_any_means(run: Trajectory) -> Fate:
    fate = fate_of(run)
    return fate_by_other_means(run) if fate.kind == "undetermined" and run.ending == "complete" else fate
