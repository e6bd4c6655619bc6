"""The figure of the nullclines."""

from report_builder.kinds.nullclines.findings import Findings
from report_builder.kinds.nullclines.settings import NullclinesTask
from report_builder.kinds.shared.plane.figures import phase_plane
from report_builder.plotting.plot import Plot


def plane(task: NullclinesTask, findings: Findings, index: int | None) -> Plot:
    return phase_plane(task, findings)


FIGURES = {"plane": plane}
