"""The checks of a comparison: those of each model's equilibria and solution."""

from report_builder.kinds.compare.findings import Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.kinds.shared.runs.verify import verify_runs


def verify(task: CompareTask, result: Findings) -> list[Check]:
    checks = []
    for described, entry in zip(task.described_models, result.entries, strict=True):
        if described.model.autonomous:
            checks += verify_points(described.model, entry, {})
        checks += verify_runs(described.model, [entry.run], task.settings.span)
    return checks
