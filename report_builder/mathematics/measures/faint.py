"""Telling a zero that a solution reaches from one that stands for a value below the solver's error."""

import numpy as np

from report_builder.mathematics.measures.signal import Signal
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.expressions.tree import Node

# An expression that passes through zero is clear of it this share of the time elapsed before: by so many times its
# error, and by this share of its largest size.
_BEFORE = 3e-3
_CLEARANCE = 100
_CLEAR_SHARE = 1e-9
_STAY_SAMPLES = 50


def has_faded(run: Trajectory, node: Node, time: float) -> bool:
    """Whether the expression cannot be told from zero for a while before `time`, and is not known to stay there."""
    if time <= run.start_time or (run.resting_from is not None and time >= run.resting_from):
        return False
    signal = Signal(run, node, (run.start_time, time))
    earlier = time - _BEFORE * (time - run.start_time)
    last_switch = max(switch for switch in signal.switches if switch <= earlier)
    if not np.ptp(signal.at(np.linspace(last_switch, time, _STAY_SAMPLES)[1:])):
        return False
    largest = np.abs(np.nan_to_num(signal.values, posinf=0, neginf=0)).max()
    return bool(abs(signal.at(earlier)) <= _CLEARANCE * signal.error_at(earlier) + _CLEAR_SHARE * largest)
