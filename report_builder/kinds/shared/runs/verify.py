from report_builder.core.records import Interval, State
from report_builder.evidence.fixed_steps import stepped
from report_builder.evidence.solutions import closes, is_limit, passes_through
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.mathematics.solutions.trajectory import AGREEMENT, integrate
from report_builder.model.system import Model

REPORTED_STATES = Method(
    name="reported states",
    topic=Topic.SOLUTIONS,
    rank=2,
    description="end states, extremes and crossings against the second integrator",
)
FIXED_STEPS = Method(
    name="fixed steps", topic=Topic.FIXED_STEPS, rank=1, description="every step recomputed from the Butcher tableau"
)
PERIOD = Method(name="period", topic=Topic.SOLUTIONS, rank=3, description="a fresh integration over one period")
LIMIT = Method(name="limit", topic=Topic.SOLUTIONS, rank=4, description="the rates at the limiting state")
SECOND_SOLVER = Method(
    name="second solver", topic=Topic.SOLUTIONS, rank=1, description="two different integrators agreeing to six digits"
)


def solver_check(model: Model, starts: list[State], span: Interval) -> Check:

    agree = all(integrate(model, tuple(start.values()), span).discrepancy <= AGREEMENT for start in starts)
    return SECOND_SOLVER.gave(agree)


def verify_runs(model: Model, runs: list[Run], span: Interval, reach: State | None = None) -> list[Check]:

    if not runs:
        return []
    checks = [solver_check(model, [run.start for run in runs], span)]
    claims = []
    for run in runs:
        states = [(run.end_time, run.accurate or ({} if run.step else run.final))]
        states += [(time, {key: (reach or {})[key]}) for key, time in run.reached.items() if time is not None]
        states += [(peak.time, {key: peak.value}) for found in (run.highest, run.lowest) for key, peak in found.items()]
        claims.append(passes_through(model, run.start, span, states))
    return [
        *checks,
        *REPORTED_STATES.over(claims),
        *FIXED_STEPS.over(_euler_steps_hold(model, run, span, run.step) for run in runs if run.step),
        *PERIOD.over(closes(model, run.fate) for run in runs if run.period),
        *LIMIT.over(is_limit(model, run.start, run.fate.limit) for run in runs if run.fate.limit),
    ]


def _euler_steps_hold(model: Model, run: Run, span: Interval, step: float) -> bool:
    marched = march(Field(model), EULER.key, list(run.start.values()), span, step)
    return stepped(model, EULER.key, step, marched, run.final)
