from report_builder.kinds.nullclines.findings import Findings
from report_builder.kinds.nullclines.settings import NullclinesTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import verify_plane


def verify(task: NullclinesTask, result: Findings) -> list[Check]:
    return verify_plane(task, result)
