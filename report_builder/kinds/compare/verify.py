"""The checks of a comparison: those of each model's equilibria and solution."""

from report_builder.kinds.compare.findings import Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.kinds.shared.runs.verify import REPORTED_STATES, verify_runs


def verify(task: CompareTask, result: Findings) -> list[Check]:
    asked = [(name, task.settings.start) for name in task.settings.models]
    if [(entry.model, entry.run.start) for entry in result.entries] != asked or result.levels != task.settings.reach:
        return [REPORTED_STATES.gave(False)]
    checks = []
    for position, (described, entry) in enumerate(zip(task.described_models, result.entries, strict=True)):
        if described.model.autonomous:
            checks += verify_points(described.model, entry, {})
        measures = task.settings.measures_of(position)
        checks += verify_runs(described.model, [entry.run], task.settings.span, result.levels, measures)
    return checks
