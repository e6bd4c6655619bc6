"""The checks of solutions from given starts."""

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.evidence.fixed_steps import stepped
from report_builder.evidence.solutions import Reading, Solution, closes, compare_solution, is_limit
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.trajectory import integrate
from report_builder.model.system import Model

SECOND_SOLVER = Method(
    name="second solver",
    topic=Topic.SOLUTIONS,
    rank=1,
    description="two different integrators agreeing to six digits",
)
REPORTED_STATES = Method(
    name="reported states",
    topic=Topic.SOLUTIONS,
    rank=2,
    description="end states, extremes and crossings against the second integrator",
)
PERIOD = Method(name="period", topic=Topic.SOLUTIONS, rank=3, description="a fresh integration over one period")
LIMIT = Method(name="limit", topic=Topic.SOLUTIONS, rank=4, description="the rates at the limiting state")
FIXED_STEPS = Method(
    name="fixed steps",
    topic=Topic.FIXED_STEPS,
    rank=1,
    description="every step recomputed from the Butcher tableau",
)


def solver_check(model: Model, starts: list[State], span: Interval) -> Check:
    """Check the accurate solutions from `starts`, for a kind that measures against them but reports no runs."""
    solutions = [_accurate_solution(model, start, span) for start in starts]
    return SECOND_SOLVER.gave(all(compare_solution(model, solution).path for solution in solutions))


def verify_runs(model: Model, runs: list[Run], span: Interval, reach: State | None = None) -> list[Check]:
    agreements = []
    for run in runs:
        # Euler's path is not meant to be accurate, but the rest of its run describes the accurate solution.
        solution = _accurate_solution(model, run.start, span) if run.step else _reported_solution(run)
        agreements.append(compare_solution(model, solution, _readings(run, reach or {})))
    return [
        *SECOND_SOLVER.over(agreement.path for agreement in agreements),
        *REPORTED_STATES.over(agreement.readings for agreement in agreements),
        *FIXED_STEPS.over(_euler_steps_hold(model, run, span, run.step) for run in runs if run.step),
        *PERIOD.over(closes(model, run.fate) for run in runs if run.period),
        *LIMIT.over(is_limit(model, run.start, run.fate.limit) for run in runs if run.fate.limit),
    ]


def _accurate_solution(model: Model, start: State, span: Interval) -> Solution:
    run = integrate(model, tuple(start.values()), span)
    return Solution(run.start, run.fine.times, run.fine.states, run.stiff, run.end_time, run.resting_from)


def _reported_solution(run: Run) -> Solution:
    start = np.array(list(run.start.values()))
    times = np.array(run.path.times)
    states = np.array(run.path.values)
    return Solution(start, times, states, run.stiff, run.end_time, run.resting_from)


def _readings(run: Run, reach: State) -> list[Reading]:
    """Every value that the run gives for the accurate solution."""
    final = run.accurate if run.step else run.final
    readings = [Reading(run.end_time, variable, value) for variable, value in (final or {}).items()]
    for variable, time in run.reached.items():
        if time is not None:
            readings.append(Reading(time, variable, reach[variable]))
    for variable, extreme in [*run.highest.items(), *run.lowest.items()]:
        readings.append(Reading(extreme.time, variable, extreme.value))
    return readings


def _euler_steps_hold(model: Model, run: Run, span: Interval, step: float) -> bool:
    marched = march(Field(model), EULER.key, list(run.start.values()), span, step)
    return stepped(model, EULER.key, step, marched, run.final)
