"""Solving each of the compared models from their shared start."""

from report_builder.core.memo import Memo
from report_builder.kinds.compare.findings import Entry, Findings
from report_builder.kinds.compare.settings import CompareTask, Settings
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.project.models import DescribedModel


def solve(task: CompareTask, memo: Memo) -> Findings:
    return Findings(entries=[_entry(described, task.settings) for described in task.described_models])


def _entry(described: DescribedModel, settings: Settings) -> Entry:
    model = described.model
    equilibria = fields_of(find_equilibria(model)) if model.autonomous else {}
    run = follow(model, settings.start, settings.span)
    return Entry(model=described.name, run=run, **equilibria)
