"""Finding the nullclines, the field and the equilibria."""

from report_builder.core.memo import Memo
from report_builder.kinds.nullclines.findings import Findings
from report_builder.kinds.nullclines.settings import NullclinesTask
from report_builder.kinds.shared.plane.solve import solve_plane


def solve(task: NullclinesTask, memo: Memo) -> Findings:
    return Findings(**dict(solve_plane(task, memo)))
