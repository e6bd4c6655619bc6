"""The checks on the nullclines, the field and the equilibria."""

from report_builder.kinds.nullclines.findings import Findings
from report_builder.kinds.nullclines.settings import NullclinesTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import verify_plane


def verify(task: NullclinesTask, findings: Findings) -> list[Check]:
    return verify_plane(task, findings)
