"""The checks on a direction field: its equilibria, its arrows and its solutions."""

from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import DirectionFieldTask, search_region
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.plane.verify import directions_check
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.kinds.shared.runs.verify import verify_runs


def verify(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    model = task.model
    checks = []
    if model.autonomous:
        checks += verify_points(model, findings, search_region(task))
    checks.append(directions_check(model, findings.directions))
    return checks + verify_runs(model, findings.runs, task.settings.span)
