"""One measure on one solution."""

import math

import numpy as np

from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.measures.events import poles, timed
from report_builder.mathematics.measures.faint import has_faded
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.signal import Signal
from report_builder.mathematics.measures.sizes import extreme, half_range, integral
from report_builder.mathematics.solutions.cycles import one_lap
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model

# An expression in time must repeat with the solution. It is tried at these shares of the period, and a period later.
_TRIAL_PHASES = np.linspace(0.0123, 0.5, 20)


def measured(run: Trajectory, measure: Measure, span: Interval, fate: Fate) -> Measured:
    """A run that was stopped is measured up to its stop. One that breaks off leaves open what needs the rest.

    `fate` is read only for a steady amplitude.
    """
    model = run.field.model
    if measure.is_steady:
        is_whole = run.ending == "complete" and run.end_time == span[1]
        return _steady_amplitude(model, measure.subject, fate) if is_whole else Measured(status="ended")
    begin, end = measure.window(model, span)
    found = _within(run, measure, begin, end)
    if found.value != 0 or measure.is_in_time:
        return found
    time = min(end, run.end_time) if found.time is None else found.time
    return found.model_copy(update={"is_faint": has_faded(run, measure.subject, time)})


def _within(run: Trajectory, measure: Measure, begin: float, end: float) -> Measured:
    if measure.kind == "value":
        return _value(Signal(run, measure.subject, (begin, end)), begin)
    if begin >= run.end_time:
        return Measured(status="ended")
    window = (begin, min(end, run.end_time))
    cut_short = end > run.end_time and run.ending != "complete"
    if measure.kind in ("first", "last", "duration"):
        return timed(run, measure, window, cut_short)
    return Measured(status="ended") if cut_short else _size(run, measure, window)


def _value(signal: Signal, time: float) -> Measured:
    if time > signal.run.end_time:
        return Measured(status="ended")
    if not np.isfinite(signal.at(time)):
        return Measured(status="undefined")
    return Measured(value=signal.reported(time), time=time)


def _size(run: Trajectory, measure: Measure, window: Interval) -> Measured:
    signal = Signal(run, measure.subject, window)
    if not np.isfinite(signal.values).all() or poles(run, measure.subject, window):
        return Measured(status="undefined")
    if measure.kind == "integral":
        return integral(signal)
    if measure.kind == "amplitude":
        return half_range(signal)
    return extreme(signal, 1 if measure.kind == "max" else -1)


def _steady_amplitude(model: Model, subject: Node, fate: Fate) -> Measured:
    if fate.period and fate.on_cycle:
        lap = one_lap(model, np.array(list(fate.on_cycle.values())), fate.cycle_time, fate.period)
        return _amplitude_on(lap, subject, fate.period)
    if fate.limit is None or model.time in subject.names():
        return Measured(status="unsteady")
    limit = evaluate(subject, model.values | fate.limit)
    return Measured(value=0.0, extent=(limit, limit)) if math.isfinite(limit) else Measured(status="unsteady")


def _amplitude_on(lap: Trajectory, subject: Node, period: float) -> Measured:
    window = (lap.start_time, lap.start_time + period)
    found = _size(lap, Measure(kind="amplitude", subject=subject), window)
    if found.value is None:
        return Measured(status="unsteady")
    if lap.field.model.time in subject.names():
        signal = Signal(lap, subject, window)
        times = lap.start_time + period * _TRIAL_PHASES
        if np.abs(signal.at(times + period) - signal.at(times)).max() > AGREEMENT * np.abs(signal.values).max():
            return Measured(status="unsteady")
    return found.model_copy(update={"period": period})
