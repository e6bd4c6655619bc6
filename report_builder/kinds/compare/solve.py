"""Solving each of the compared models from their shared start."""

from report_builder.core.memo import Memo
from report_builder.kinds.compare.findings import Entry, Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.stability.equilibria import find_equilibria


def solve(task: CompareTask, memo: Memo) -> Findings:
    entries = [_entry(task, position) for position in range(len(task.described_models))]
    return Findings(entries=entries, levels=task.settings.reach)


def _entry(task: CompareTask, position: int) -> Entry:
    settings = task.settings
    model = task.described_models[position].model
    equilibria = fields_of(find_equilibria(model)) if model.autonomous else {}
    measures = settings.measures_of(position)
    run = follow(model, settings.start, settings.span, reach=settings.reach, stop=settings.stop, measures=measures)
    return Entry(model=settings.models[position], run=run, **equilibria)
