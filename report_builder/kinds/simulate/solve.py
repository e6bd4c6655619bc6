"""Accurate solutions: component curves, peaks, periods, and the time at which a value is reached."""

from report_builder.core.memo import Memo
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask


def solve(task: SimulateTask, memo: Memo) -> Findings:
    model, settings = task.model, task.settings
    # A single quantity that runs out is worth a sentence even if nobody asked.
    levels = settings.reach or (dict.fromkeys(model.variables, 0.0) if len(model.variables) == 1 else {})
    runs = [follow(model, start, settings.span, reach=levels, stop=settings.stop) for start in settings.starts]
    return Findings(runs=runs, levels=levels)
