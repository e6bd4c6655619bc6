"""Measures that have no value because of what the solution is known to do. That is an answer, and no failure."""

import math
from typing import Literal

from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.shared.runs.run import Run
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import name
from report_builder.model.measures import Measure
from report_builder.model.system import Model

# The solution ends in one of the first three ways, or at the author's `stop`. Or the subject's swings grow without
# bound, it tends to an infinity, or it is a sum of undamped oscillations.
Cause = Literal["blow-up", "singular", "extinct", "stopped", "swells", "runs away", "mixed"]
# An interval that ends within this share of the way to a blow-up ends at it.
_SAME_TIME = 1e-9


class Absent(Measured):
    """It is read off findings that have their own checks. `ends_at` is when the solution ends, if it does."""

    cause: Cause
    ends_at: float | None = None
    infinite_limits: State = {}

    @property
    def is_answered(self) -> bool:
        return True

    @property
    def is_absent(self) -> bool:
        return True


def explained(
    model: Model, run: Run, span: Interval, measures: dict[str, Measure], is_mixed: bool = False
) -> dict[str, Measured]:
    """The run's measures. `is_mixed` says that it is a sum of undamped oscillations with no period that was found."""
    results = dict(run.measures)
    for key, measure in measures.items():
        status = results[key].status
        if status not in ("ended", "unsteady"):
            continue
        absent = _by_its_end(model, run, span, measure)
        if absent is None and status == "unsteady":
            absent = _by_its_long_run(model, run, measure.subject_name, is_mixed)
        if absent:
            results[key] = absent.model_copy(update={"status": status})
    return results


def _by_its_end(model: Model, run: Run, span: Interval, measure: Measure) -> Absent | None:
    needed = math.inf if measure.is_steady else measure.window(model, span)[1]
    if run.extinction:
        return Absent(cause="extinct", ends_at=run.extinction.time) if needed > run.extinction.time else None
    if run.ending == "stopped":
        return Absent(cause="stopped", ends_at=run.last_time) if needed > run.last_time else None
    rounding = AGREEMENT * (run.last_time - span[0])
    if run.ending == "singular":
        # At the very end there may be a limit, and a level may be met there.
        is_beyond = needed > run.last_time + rounding and measure.kind != "first"
        return Absent(cause="singular", ends_at=run.last_time) if is_beyond else None
    time = run.last_time if run.ending == "blow-up" else run.later_blow_up
    if time is None or needed < time - _SAME_TIME * (time - span[0]):
        return None
    if measure.kind == "first" and not _leaves_level_behind(model, run, measure):
        return None
    return Absent(cause="blow-up", ends_at=time, infinite_limits=run.fate.infinite_limits)


def _leaves_level_behind(model: Model, run: Run, measure: Measure) -> bool:
    """Otherwise the level may be met between the last state that is known and the blow-up."""
    variable = measure.subject_name
    level = measure.level
    if level is None or variable not in run.fate.infinite_limits or set(level.names()) - set(model.values):
        return False
    is_one_way = len(model.variables) == 1
    return is_one_way and (run.final[variable] - evaluate(level, model.values)) * run.fate.infinite_limits[variable] > 0


def _by_its_long_run(model: Model, run: Run, subject: str, is_mixed: bool) -> Absent | None:
    fate = run.fate
    if subject in fate.infinite_limits:
        return Absent(cause="runs away", infinite_limits={subject: fate.infinite_limits[subject]})
    if subject not in model.variables or not _moves_as_one(model):
        return None
    if fate.kind == "unbounded" and fate.oscillates:
        return Absent(cause="swells")
    return Absent(cause="mixed") if is_mixed else None


def _moves_as_one(model: Model) -> bool:
    """Whether the variables are one unknown and its rates. In a system, one may settle while another grows."""
    if len(model.orders) == 1:
        return True
    if len(model.variables) != 2:
        return False
    first, second = model.variables
    return model.rates[0] == name(second) or model.rates[1] == name(first)
