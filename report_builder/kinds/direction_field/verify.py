from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import DirectionFieldTask, search_region
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import directions_check
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.kinds.shared.runs.verify import verify_runs


def verify(task: DirectionFieldTask, result: Findings) -> list[Check]:
    checks = verify_points(task.model, result, search_region(task)) if task.model.autonomous else []
    return [
        *checks,
        directions_check(task, result.directions),
        *verify_runs(task.model, result.runs, task.settings.span),
    ]
