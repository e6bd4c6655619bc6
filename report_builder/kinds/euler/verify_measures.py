"""The checks of the measures of one fixed-step run."""

import math

import numpy as np

from report_builder.core.records import Interval
from report_builder.evidence.fixed_steps import stepped
from report_builder.evidence.measures.on_steps import Ledger, Recount
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.verify_steps import Marched
from report_builder.kinds.shared.checks import Method, Topic
from report_builder.mathematics.field import Field
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.model.measures import Measure
from report_builder.model.system import Model

STEP_MEASURES = Method(
    name="measures on steps",
    topic=Topic.FIXED_STEPS,
    rank=4,
    description="each measure of a run taken again, one step at a time",
)


def measures_hold(model: Model, measures: dict[str, Measure], run: StepRun, span: Interval, marched: Marched) -> bool:
    if list(run.measures) != list(measures):
        return False
    ledger = Ledger(model, marched[0].tolist(), marched[1]).with_jumps(span)
    return all(
        _is_steady(model, measure, run, span, found)
        if measure.is_steady
        else _agrees(found, ledger.recount(measure, span))
        for measure, found in zip(measures.values(), run.measures.values(), strict=True)
    )


def _agrees(found: Measured, again: Recount) -> bool:
    stated = (found.status, found.time, tuple(found.intervals), found.extent, found.period)
    if stated != (again.status, again.time, again.intervals, again.extent, None):
        return False
    if found.is_faint or found.again is not None:
        return False
    if found.value is None or again.value is None:
        return found.value is again.value
    return abs(found.value - again.value) <= again.slack


def _is_steady(model: Model, measure: Measure, run: StepRun, span: Interval, found: Measured) -> bool:
    if found.extent is None or not run.completed:
        return found == Measured(status="unsteady" if run.completed else "ended")
    [(since, until)] = found.intervals
    low, high = found.extent
    times, states = march(Field(model), run.method, list(run.start.values()), (span[0], until), run.step)
    return (
        found == Measured(value=(high - low) / 2, extent=found.extent, intervals=found.intervals)
        and math.isclose(until - since, since - span[0])
        and bool(np.isin(since, times))
        and stepped(model, run.method, run.step, (times, states), model.state(states[:, -1]))
        and Ledger(model, times.tolist(), states).is_steady(measure.subject, found.extent, since)
    )
