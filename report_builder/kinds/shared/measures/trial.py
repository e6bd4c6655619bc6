"""The measures for one value of a parameter, without the rest that a report says of a run."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.evidence.endings import Problem, stiffness_agrees
from report_builder.kinds.shared.checks import Check
from report_builder.kinds.shared.measures.findings import Trial
from report_builder.kinds.shared.measures.solve import take_measures
from report_builder.kinds.shared.measures.verify import Followed, verify_measures
from report_builder.kinds.shared.runs.solve import follow, long_run
from report_builder.kinds.shared.runs.verify import SECOND_SOLVER, verify_runs
from report_builder.mathematics.solutions.extinction import extinction_in
from report_builder.mathematics.solutions.findings import UNDETERMINED
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.measures import Measure
from report_builder.model.system import Model

# Stiffness is looked for at so many times.
_STIFFNESS_TIMES = 1001


def trial(model: Model, start: State, span: Interval, measures: dict[str, Measure]) -> Trial:
    run = integrate(model, tuple(start.values()), span)
    if run.ending != "complete" or run.resting_from is not None or extinction_in(run):
        return _with_its_run(model, start, span, measures)
    fate = long_run(run) if any(measure.is_steady for measure in measures.values()) else UNDETERMINED
    if fate.kind in ("unbounded", "extinct"):
        return _with_its_run(model, start, span, measures)
    return Trial(measures=take_measures(run, measures, span, fate), stiff=run.stiff)


def _with_its_run(model: Model, start: State, span: Interval, measures: dict[str, Measure]) -> Trial:
    """What becomes of the solution is part of the answer, and so has to be checked."""
    run = follow(model, start, span, measures=measures)
    return Trial(measures=run.measures, stiff=run.stiff, short_run=run.model_copy(update={"measures": {}}))


def verify_trial(model: Model, start: State, span: Interval, measures: dict[str, Measure], found: Trial) -> list[Check]:
    run = found.short_run
    if run is None:
        followed = Followed(model, start, span, span[1], breaks_off=False, stiff=found.stiff)
        return [SECOND_SOLVER.gave(_gets_through(followed)), *verify_measures(followed, measures, found.measures)]
    if (run.start, run.stiff, run.measures) != (start, found.stiff, {}):
        return [SECOND_SOLVER.gave(False)]
    return verify_runs(model, [run.model_copy(update={"measures": found.measures})], span, measures=measures)


def _gets_through(followed: Followed) -> bool:
    """Whether the second solution reaches the end of the span too, and is as stiff as was said."""
    times = np.linspace(*followed.span, _STIFFNESS_TIMES)
    states = followed.track.states(times)
    problem = Problem(followed.model, followed.start, followed.span[0], followed.stiff)
    return bool(np.isfinite(states).all()) and stiffness_agrees(problem, times, states)
