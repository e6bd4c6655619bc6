"""The checks of a simulation."""

import numpy as np

from report_builder.evidence.default_solver import ends_at
from report_builder.evidence.superposition import is_least_period, is_sum_of
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.drift import DRIFT, can_drift
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.verify import REPORTED_STATES, verify_runs
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.kinds.simulate.superposition import Superposition

FREQUENCIES = Method(
    name="frequencies",
    topic=Topic.SOLUTIONS,
    rank=23,
    description="oscillations of the stated frequencies fitted to the second integrator’s solution",
)


def verify(task: SimulateTask, result: Findings) -> list[Check]:
    settings = task.settings
    levels = settings.levels(task.model)
    if [run.start for run in result.runs] != settings.starts or result.levels != levels:
        return [REPORTED_STATES.gave(False)]
    finals = zip(result.runs, result.default_finals, strict=True)
    sums = zip(result.runs, result.superpositions, strict=True)
    return [
        *verify_runs(task.model, result.runs, settings.span, levels),
        *DRIFT.over(
            ends_at(task.model, run.start, settings.span, final)
            for run, final in finals
            if final or can_drift(task.model, run)
        ),
        *FREQUENCIES.over(_is_superposition(task, run, found) for run, found in sums if found.frequencies),
    ]


def _is_superposition(task: SimulateTask, run: Run, found: Superposition) -> bool:
    if found.period and not is_least_period(found.period, found.frequencies):
        return False
    begin = task.settings.span[0]
    start = np.array(list(run.start.values()))
    return is_sum_of(task.model, start, (begin, begin + 2 * found.resolving_time), found.frequencies)
