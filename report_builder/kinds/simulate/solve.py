"""Following the solution from each start of a simulation."""

import math

from report_builder.core.memo import Memo
from report_builder.kinds.shared.cases import Case, cases_of
from report_builder.kinds.shared.quantities.solve import rates_of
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
    settings = task.settings
    plan = task.prepared
    solved = [(case.model, _run(task, case)) for case in cases_of(task)]
    return Findings(
        runs=[run for _, run in solved],
        levels=settings.levels(task.model),
        default_finals=[
            default_final(model, run.start, settings.span) if can_drift(model, run) else None for model, run in solved
        ],
        superpositions=[_superposition(model, run, settings.span[0]) for model, run in solved],
        rates=[rates_of(model, plan.quantities, memo) for model in plan.variation.models(task.model)],
    )


def _run(task: SimulateTask, case: Case) -> Run:
    settings = task.settings
    levels = settings.levels(case.model)
    run = follow(case.model, case.start, settings.span, reach=levels, stop=settings.stop, measures=settings.measure)
    return run.model_copy(update={"parameters": case.parameters})


def _superposition(model: Model, run: Run, start_time: float) -> Superposition:
    # A population might die out on the way.
    if model.populations or run.ending != "complete" or run.fate.kind not in ("undetermined", "periodic", "cycle"):
        return Superposition()
    frequencies = undamped_frequencies(model, list(run.start.values()), start_time)
    found = Superposition(frequencies=frequencies)
    if len(frequencies) < 2 or found.resolving_time * frequencies[-1] > _MOST_SWINGS * math.tau:
        return Superposition()
    return found
