from report_builder.kinds.phase_portrait.findings import Findings
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import verify_plane
from report_builder.kinds.shared.runs.verify import verify_runs


def verify(task: PhasePortraitTask, result: Findings) -> list[Check]:
    return verify_plane(task, result) + verify_runs(task.model, result.runs, task.settings.span)
