from report_builder.kinds.compare.findings import Findings
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.runs.figures import stacked, tamed
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Panel, Plot


def comparison(task: CompareTask, result: Findings, index: int | None) -> Plot:
    pairs = list(zip(task.described_models, (entry.run for entry in result.entries), strict=True))
    return stacked(
        [
            Panel(
                x_label=labels.axis(task.described, task.model.time),
                y_label=labels.axis(task.described, variable),
                y_range=tamed([run for _, run in pairs], [row]),
                lines=[
                    Line(x=run.path.times, y=run.path.values[row], label=labels.title(described), colour=n, dash=n)
                    for n, (described, run) in enumerate(pairs)
                ],
            )
            for row, variable in enumerate(task.model.variables)
        ]
    )


FIGURES = {"curves": comparison}
