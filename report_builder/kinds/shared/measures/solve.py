"""Taking a task's measures on one accurate solution."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.kinds.shared.caution import is_cautious
from report_builder.kinds.shared.measures.verify import Followed, is_steady_amplitude
from report_builder.mathematics.measures.decay import followed_closely
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.measures.measuring import measured
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.measures import Measure


def take_measures(run: Trajectory, measures: dict[str, Measure], span: Interval, fate: Fate) -> dict[str, Measured]:
    if not measures:
        return {}
    with np.errstate(all="ignore"):
        followed = _followed(run, span)
        closest = followed_closely(run) if followed.fades else run
        found = {name: measured(closest, measure, span, fate) for name, measure in measures.items()}
        if not is_cautious():
            return found
        return {name: _if_confirmed(followed, measure, found[name]) for name, measure in measures.items()}


def _followed(run: Trajectory, span: Interval) -> Followed:
    """From the solver's own run. `verify` builds its own from the findings, and so shares nothing with this one."""
    model = run.field.model
    rest = None if run.resting_from is None else (run.resting_from, run.final.tolist())
    return Followed(model, model.state(run.start), span, run.end_time, run.ending != "complete", run.stiff, rest)


def _if_confirmed(followed: Followed, measure: Measure, found: Measured) -> Measured:
    is_a_claim = measure.is_steady and found.value is not None
    return Measured(status="unsteady") if is_a_claim and not is_steady_amplitude(followed, measure, found) else found
