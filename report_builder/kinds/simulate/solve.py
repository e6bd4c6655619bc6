"""Following the solution from each start of a simulation."""

from report_builder.core.memo import Memo
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask


def solve(task: SimulateTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    levels = settings.levels(model)
    runs = [follow(model, start, settings.span, reach=levels, stop=settings.stop) for start in settings.starts]
    return Findings(runs=runs, levels=levels)
