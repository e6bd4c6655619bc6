"""The long run of a solution whose fate is not told by following it."""

from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.last_switch import limit_after_switches
from report_builder.mathematics.solutions.linear import linear_fate
from report_builder.mathematics.solutions.on_separatrix import saddle_ahead
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.solutions.weak_focus import focus_ahead


def fate_by_other_means(run: Trajectory) -> Fate:
    model = run.field.model
    fate = linear_fate(model, run.start.tolist(), run.start_time)
    for means in (saddle_ahead, focus_ahead) if model.autonomous else (limit_after_switches,):
        if fate.kind == "undetermined":
            fate = means(run)
    # A population would die out on the way, at a time that has not been found.
    may_cross_zero = fate.goes_negative or (fate.oscillates and not (fate.amplitude_power and fate.limit))
    return UNDETERMINED if model.populations and may_cross_zero else fate
