"""Several models of the same variables, side by side from one start."""

from report_builder.core.memo import Memo
from report_builder.kinds.compare.findings import Entry, Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.stability.equilibria import find_equilibria


def solve(task: CompareTask, memo: Memo) -> Findings:

    return Findings(
        entries=[
            Entry(
                **(fields_of(find_equilibria(described.model)) if described.model.autonomous else {}),
                model=described.name,
                run=follow(described.model, task.settings.start, task.settings.span),
            )
            for described in task.described_models
        ]
    )
