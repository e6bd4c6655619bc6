"""The checks of a study of fixed-step methods."""

import math
from itertools import product

import numpy as np

from report_builder.core.records import State
from report_builder.evidence.curves import PreciseCurve
from report_builder.evidence.fixed_steps import bends, euler_step
from report_builder.kinds.euler import verify_steps
from report_builder.kinds.euler.domain import goes_on, restricted_parts, stopped_runs, undefined_part
from report_builder.kinds.euler.findings import Findings
from report_builder.kinds.euler.jumps import jumps_at_once
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.second_opinion import SecondOpinion
from report_builder.kinds.euler.settings import EulerTask, miscounted, with_values
from report_builder.kinds.euler.study import BEND_SHARE, Study
from report_builder.kinds.euler.verify_measures import STEP_MEASURES, measures_hold
from report_builder.kinds.shared.algebra.verify import verify_conserved
from report_builder.kinds.shared.cases import cases_of
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.verify import FIXED_STEPS, verify_runs
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.mathematics.solutions.methods import EULER
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node, name, number

ERRORS = Method(
    name="errors",
    topic=Topic.FIXED_STEPS,
    rank=2,
    description="errors, their signs and observed orders measured again against a second integrator",
)
STEP_STABILITY = Method(
    name="step stability",
    topic=Topic.FIXED_STEPS,
    rank=3,
    description="each run searched for divergence, and any stability limit tried from both sides",
)

# One step is taken twice, with its arithmetic in another order.
_SAME_STEP = 1e-9
# No rate is likely to be singular where one of its parts has this value.
_ANY_VALUE = number(0.37)


def verify(task: EulerTask, result: Findings) -> list[Check]:
    settings = task.settings
    allowed = task.prepared.tolerance
    tolerance = evaluate(allowed, task.model.values) if allowed else None
    cases = cases_of(task)
    posed = [(case.start, case.parameters) for case in cases]
    asked = list(product(posed, settings.methods, settings.steps))
    made = [((run.start, run.parameters), run.method, run.step) for run in result.runs]
    studied = [(study.start, study.parameters) for study in result.studies]
    if (made, studied, result.tolerance) != (asked, posed, tolerance):
        return [FIXED_STEPS.gave(False)]
    truths = [study.truth for study in result.studies]
    checks = verify_runs(task.model, truths, settings.span, None, settings.measure, [case.model for case in cases])
    if not all(check.passed for check in checks):
        return checks
    if result.conserved:
        for model in task.prepared.variation.models(task.model):
            checks += verify_conserved(model, result.conserved)
    for study in result.studies:
        checks += _verify_study(with_values(task, study.parameters), result, study)
    if result.undefined_part or any(study.runs_out_of_domain for study in result.studies):
        checks.append(STEP_STABILITY.gave(_is_the_cause(task, result, result.undefined_part)))
    return checks


def _is_the_cause(task: EulerTask, result: Findings, part: Node | None) -> bool:
    """With a constant in place of the part, every run that stopped takes its next step."""
    stopped = stopped_runs(task, result.studies)
    if part is None:
        return undefined_part(stopped, task.settings.span) is None
    goes_further = (goes_on(model, run, task.settings.span, part, _ANY_VALUE) for model, run in stopped)
    return bool(stopped) and part in restricted_parts(task.model) and all(goes_further)


def _verify_study(task: EulerTask, result: Findings, study: Study) -> list[Check]:
    model = task.model
    span = task.settings.span
    quantity = result.conserved.quantity if result.conserved else None
    # The findings keep only thinned paths, so each run is made again, and it is that which the tableau tests.
    marches = [march(Field(model), run.method, list(run.start.values()), span, run.step) for run in study.runs]
    second = SecondOpinion(model, study, span, np.concatenate([times for times, _ in marches]))

    steps = [_miscount_holds(task, study)]
    errors = [
        second.formula_holds,
        _true_end_holds(study, second),
        _bend_holds(task, study),
        _leaving_holds(task, study),
    ]
    stability = []
    measures = []
    for index, (run, marched) in enumerate(zip(study.runs, marches, strict=True)):
        previous = study.runs[index - 1] if run.step != task.settings.steps[0] else None
        steps += [
            run.start == study.start,
            verify_steps.steps_hold(model, run, span, marched),
            verify_steps.jumps_hold(model, run, span, marched),
            verify_steps.negative_holds(model, study, run, marched),
            verify_steps.drift_holds(model, run, quantity, marched),
            _sequence_holds(task, run),
        ]
        errors.append(verify_steps.errors_hold(study, run, marched, second))
        errors.append(verify_steps.order_holds(run, previous, second.size))
        stability.append(verify_steps.divergence_holds(study, run, marched, second))
        stability.append(verify_steps.limit_holds(study, run, second))
        stability.append(verify_steps.instability_holds(run, span, second))
        if task.settings.measure or run.measures:
            measures.append(measures_hold(model, task.settings.measure, run, span, marched))
    return [
        *FIXED_STEPS.over(steps),
        *ERRORS.over(errors),
        *STEP_STABILITY.over(stability),
        *STEP_MEASURES.over(measures),
    ]


def _true_end_holds(study: Study, second: SecondOpinion) -> bool:
    """Past an extinction the equation may or may not still have a solution."""
    if study.true_final is None:
        return study.truth.ending != "complete"
    may_exist = study.truth.ending == "complete" or study.truth.dies_in_span
    return may_exist and second.meets(second.end, list(study.true_final.values()))


def _bend_holds(task: EulerTask, study: Study) -> bool:
    if len(study.start) > 1 or jumps_at_once(task, max(task.settings.steps)):
        return study.bend is None
    stretch = BEND_SHARE * min(*task.settings.steps, study.truth.end_time - task.settings.span[0])
    sign = {"upward": 1, "downward": -1, None: 0}[study.bend]
    return bends(task.model, task.settings.span[0], study.start, stretch, sign)


def _leaving_holds(task: EulerTask, study: Study) -> bool:
    if not study.can_leave:
        return True
    (variable, start), *others = study.start.items()
    shifted = task.model.rates[0].expanded().replace({variable: Node("add", (number(start), name(variable)))})
    return not others and PreciseCurve(shifted, variable, dict(task.model.parameters)).is_left_in_finite_time()


def _miscount_holds(task: EulerTask, study: Study) -> bool:
    counts = miscounted(task.described, study.start)
    if counts is None or jumps_at_once(task, task.settings.steps[0]):
        return study.unconverted is None
    expected = euler_step(task.model, task.settings.span[0], counts, task.settings.steps[0])
    return _lands_at(expected, list(study.unconverted.values()) if study.unconverted else None)


def _sequence_holds(task: EulerTask, run: StepRun) -> bool:
    if run.method != EULER.key or len(run.start) == 1 or jumps_at_once(task, run.step):
        return run.sequential is None
    state = dict(run.start)
    for variable in state:
        state[variable] = euler_step(task.model, task.settings.span[0], state, run.step)[variable]
    return _lands_at(state, run.sequential)


def _lands_at(expected: State, stated: list[float] | None) -> bool:
    """A step that has no value is not stated."""
    values = list(expected.values())
    if not math.isfinite(sum(values)):
        return stated is None
    slack = _SAME_STEP * max(map(abs, values))
    return stated is not None and len(stated) == len(values) and np.allclose(stated, values, rtol=0, atol=slack)
