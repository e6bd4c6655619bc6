"""The checks on a phase portrait: those of its plane and those of its orbits."""

from report_builder.kinds.phase_portrait.findings import Findings
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import verify_plane
from report_builder.kinds.shared.runs.verify import verify_runs


def verify(task: PhasePortraitTask, findings: Findings) -> list[Check]:
    return verify_plane(task, findings) + verify_runs(task.model, findings.runs, task.settings.span)
