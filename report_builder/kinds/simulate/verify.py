"""The checks of a simulation."""

from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask


def verify(task: SimulateTask, result: Findings) -> list[Check]:
    return verify_runs(task.model, result.runs, task.settings.span, result.levels)
