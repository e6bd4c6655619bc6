"""Solving each of the compared models from their shared start."""

from report_builder.core.memo import Memo
from report_builder.kinds.compare.findings import Entry, Findings
from report_builder.kinds.compare.settings import CompareTask, Settings
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.project.models import DescribedModel


def solve(task: CompareTask, memo: Memo) -> Findings:
    named = zip(task.settings.models, task.described_models, strict=True)
    return Findings(entries=[_entry(name, described, task.settings) for name, described in named])


def _entry(name: str, described: DescribedModel, settings: Settings) -> Entry:
    model = described.model
    equilibria = fields_of(find_equilibria(model)) if model.autonomous else {}
    run = follow(model, settings.start, settings.span)
    return Entry(model=name, run=run, **equilibria)
