"""The arrival at a constant solution, after which a formula is wrong even if the span has ended by then."""

import math

from report_builder.kinds.closed_form.findings import Rest
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.derivations.findings import Constants, Relation, Solution
from report_builder.mathematics.symbolic.algebra import exact as exact_algebra
from report_builder.mathematics.textbook.first_order.findings import FirstOrderWorking, Fit
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.evaluate import evaluate, nearest_double
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# The state at the end of a run is known to this share.
_SAME_STATE = 1e-3
# So is the time that it takes to arrive.
_SAME_DURATION = 1e-3


def rest_of(model: Model, solution: Solution, run: Run, constants: Constants, met: Rest | None) -> Rest | None:
    """`met` is the arrival that the worked problem has found, which is exact where the run's is not."""
    if len(run.start) != 1:
        return None
    if model.autonomous:
        return _at_equilibrium(model, solution, run, constants)
    if run.resting_from is None:
        is_later = met is not None and run.ending == "complete" and _is_no_earlier(met.time, run.end_time, run)
        return met if is_later else None
    if met and _is_no_earlier(met.time, run.resting_from, run) and _is_no_earlier(run.resting_from, met.time, run):
        return met
    (value,) = run.final.values()
    return Rest(time=run.resting_from, value=value)


def next_meeting(worked: Worked | None, index: int, begin: float) -> Rest | None:
    """The first constant solution that one of the worked solutions meets after `begin`."""
    if not (worked and isinstance(worked.write_up, FirstOrderWorking) and worked.write_up.starts):
        return None
    start = worked.write_up.starts[index]
    if not isinstance(start, Fit):
        return None
    for meeting in start.meetings:
        if nearest_double(meeting.at) > begin and not meeting.solution.names():
            return Rest(time=nearest_double(meeting.at), value=evaluate(meeting.solution))
    return None


def _is_no_earlier(time: float, other: float, run: Run) -> bool:
    return time >= other - _SAME_DURATION * (other - run.path.times[0])


def _at_equilibrium(model: Model, solution: Solution, run: Run, constants: Constants) -> Rest | None:
    approached = run.fate.limit or run.last_state
    if not approached:
        return None
    (limit,) = approached.values()
    for constant in constants.reachable:
        value = evaluate(constant.value, model.values)
        if solution.relation and math.isclose(value, limit, rel_tol=_SAME_STATE):
            time = _time_at(model, solution.relation, constant.value, *run.start.values())
            if time is not None:
                return Rest(time=time, value=value)
    return None if run.resting_from is None else Rest(time=run.resting_from, value=limit)


def _time_at(model: Model, relation: Relation, state: Node, start: float) -> float | None:
    """From an integral in the unknown = a multiple of time + C. An integrator finds a gentle arrival only roughly."""
    (variable,) = model.variables
    (initial,) = relation.start.state
    values = {variable: state.replace(dict(model.parameters)), initial.text: number(start)}
    system = exact_algebra(model)
    left, right = (system.convert(side.replace(values)) for side in relation.sides)
    gap = left - right
    time = -gap.subs(system.time, 0) / gap.diff(system.time)
    return float(time) if time.is_number and time.is_real else None
