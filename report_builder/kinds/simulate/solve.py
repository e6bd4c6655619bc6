"""Following the solution from each start of a simulation."""

from report_builder.core.memo import Memo
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask


def solve(task: SimulateTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    levels = settings.reach
    if not levels and len(model.variables) == 1:
        # A single quantity that runs out is worth a sentence even if nobody asked.
        levels = {model.variables[0]: 0.0}
    runs = [follow(model, start, settings.span, reach=levels, stop=settings.stop) for start in settings.starts]
    return Findings(runs=runs, levels=levels)
