"""The checks of a simulation."""

import numpy as np

from report_builder.evidence.default_solver import ends_at
from report_builder.evidence.superposition import is_least_period, is_sum_of
from report_builder.kinds.shared.cases import cases_of
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.quantities.verify import QUANTITY_RATE, verify_rates
from report_builder.kinds.shared.runs.drift import DRIFT, can_drift
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.verify import REPORTED_STATES, verify_runs
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.kinds.simulate.superposition import Superposition
from report_builder.model.system import Model

FREQUENCIES = Method(
    name="frequencies",
    topic=Topic.SOLUTIONS,
    rank=23,
    description="oscillations of the stated frequencies fitted to the second integrator’s solution",
)


def verify(task: SimulateTask, result: Findings) -> list[Check]:
    settings = task.settings
    span = settings.span
    levels = settings.levels(task.model)
    cases = cases_of(task)
    posed = [(case.start, case.parameters) for case in cases]
    if [(run.start, run.parameters) for run in result.runs] != posed or result.levels != levels:
        return [REPORTED_STATES.gave(False)]
    models = [case.model for case in cases]
    finals = zip(models, result.runs, result.default_finals, strict=True)
    sums = zip(models, result.runs, result.superpositions, strict=True)
    return [
        *verify_runs(task.model, result.runs, span, levels, settings.measure, models),
        *DRIFT.over(
            ends_at(model, run.start, span, final) for model, run, final in finals if final or can_drift(model, run)
        ),
        *FREQUENCIES.over(
            _is_superposition(model, run, found, span[0]) for model, run, found in sums if found.frequencies
        ),
        *_verify_rates(task, result),
    ]


def _verify_rates(task: SimulateTask, result: Findings) -> list[Check]:
    plan = task.prepared
    rows = zip(plan.variation.models(task.model), result.rates, strict=True)
    return QUANTITY_RATE.over(
        check.passed for model, row in rows for check in verify_rates(model, plan.quantities, row)
    )


def _is_superposition(model: Model, run: Run, found: Superposition, begin: float) -> bool:
    if found.period and not is_least_period(found.period, found.frequencies):
        return False
    start = np.array(list(run.start.values()))
    return is_sum_of(model, start, (begin, begin + 2 * found.resolving_time), found.frequencies)
