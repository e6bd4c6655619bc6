"""Following the solution from each start of a simulation."""

import math

from report_builder.core.memo import Memo
from report_builder.kinds.shared.runs.drift import can_drift
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.simulate.findings import Findings
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.kinds.simulate.superposition import Superposition
from report_builder.mathematics.solutions.default_solver import default_final
from report_builder.mathematics.solutions.linear import undamped_frequencies
from report_builder.model.system import Model

# The check follows a sum of oscillations until they can be told apart, which may take at most so many swings.
_MOST_SWINGS = 500


def solve(task: SimulateTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    levels = settings.levels(model)
    runs = [follow(model, start, settings.span, reach=levels, stop=settings.stop) for start in settings.starts]
    return Findings(
        runs=runs,
        levels=levels,
        default_finals=[
            default_final(model, run.start, settings.span) if can_drift(model, run) else None for run in runs
        ],
        superpositions=[_superposition(model, run, settings.span[0]) for run in runs],
    )


def _superposition(model: Model, run: Run, start_time: float) -> Superposition:
    # A population might die out on the way.
    if model.populations or run.ending != "complete" or run.fate.kind not in ("undetermined", "periodic", "cycle"):
        return Superposition()
    frequencies = undamped_frequencies(model, list(run.start.values()), start_time)
    found = Superposition(frequencies=frequencies)
    if len(frequencies) < 2 or found.resolving_time * frequencies[-1] > _MOST_SWINGS * math.tau:
        return Superposition()
    return found
