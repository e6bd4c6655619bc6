"""The checks of a simulation."""

from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.runs.verify import REPORTED_STATES, verify_runs
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask


def verify(task: SimulateTask, result: Findings) -> list[Check]:
    settings = task.settings
    levels = settings.levels(task.model)
    if [run.start for run in result.runs] != settings.starts or result.levels != levels:
        return [REPORTED_STATES.gave(False)]
    return verify_runs(task.model, result.runs, settings.span, levels)
