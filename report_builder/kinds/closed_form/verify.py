"""Each step tested as an identity, and each formula by substitution and against a numerical solution."""

import math

from report_builder.evidence.constants import constants_hold
from report_builder.evidence.reading import Reader
from report_builder.evidence.textbook.marking import marked
from report_builder.kinds.closed_form.findings import Findings
from report_builder.kinds.closed_form.launches import launches
from report_builder.kinds.closed_form.settings import ClosedFormTask, has_formula_in_starts, problem_of
from report_builder.kinds.closed_form.trials import trials
from report_builder.kinds.closed_form.verify_formulas import FormulaTests, is_relation_from
from report_builder.kinds.shared.algebra.verify import DERIVATION, check_solution
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import check_factoring
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.mathematics.derivations.findings import Constants, InitialCondition, Solution
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.textbook.catalogue import methods_to_try
from report_builder.mathematics.textbook.worked import NotFound, Worked
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

CLOSED_FORM = Method(
    name="closed form",
    topic=Topic.ALGEBRA,
    rank=2,
    description="each formula put back into the equation and compared with a numerical solution",
)
SERIES = Method(
    name="series",
    topic=Topic.ALGEBRA,
    rank=3,
    description="each power series put back into the equation, which it must satisfy up to its last term",
)


def verify(task: ClosedFormTask, result: Findings) -> list[Check]:
    checks = verify_runs(task.model, result.runs, launches(task).span)
    if isinstance(result.outcome, Worked):
        marks = marked(problem_of(task), result.outcome)
        of_answers = SERIES if result.outcome.method == "series" else CLOSED_FORM
        checks += [DERIVATION.gave(marks.working), of_answers.gave(marks.answers)]
    elif not _names_what_was_tried(task, result.outcome):
        checks.append(DERIVATION.gave(False))
    if has_formula_in_starts(task):
        return checks + _in_starting_values(task, result)
    return checks if _has_runs_alone(task, result) else [*checks, DERIVATION.gave(False)]


def _names_what_was_tried(task: ClosedFormTask, outcome: NotFound) -> bool:
    """Only a method that was tried can have run out of work."""
    return outcome.tried == methods_to_try(problem_of(task)) and bool(outcome.tried or not outcome.out_of_work)


def _has_runs_alone(task: ClosedFormTask, result: Findings) -> bool:
    claims = (result.solution, result.constants, result.factoring, result.exponential)
    is_blank = claims == (Solution(method="none"), Constants(), None, None)
    has_formulas = any(case.formula or case.relation for case in result.cases)
    launched = launches(task)
    if not launched.starts:
        return is_blank and not result.runs and result.exact_time is None
    return is_blank and not has_formulas and _has_the_starts(task, result, launched.span[0])


def _in_starting_values(task: ClosedFormTask, result: Findings) -> list[Check]:
    model = task.model
    start_time = result.exact_time or number(task.settings.span[0])
    checks = []
    derivation = check_solution(model, result.solution, start_time)
    _, (begin, _) = trials(task)
    has_the_starts = _has_the_starts(task, result, begin)
    is_sound = derivation.passed and has_the_starts and _side_results_hold(model, result, start_time)
    # With no steps, the table of checks must not say that steps were tested.
    if result.solution.steps or not is_sound:
        checks.append(DERIVATION.gave(is_sound))
    if result.factoring:
        checks.append(check_factoring(model, result.factoring))
    return checks + CLOSED_FORM.over(FormulaTests(task, result, start_time).outcomes())


def _has_the_starts(task: ClosedFormTask, result: Findings, begin: float) -> bool:
    """Whether the starts and their time are printed as they were typed."""
    launched = launches(task)
    if [case.run.start for case in result.cases] != launched.starts:
        return False
    typed_time = launched.typed_time if launched.typed_time and begin == launched.span[0] else number(begin)
    pairs = [(typed_time, result.exact_time or number(launched.span[0]))]
    for typed, case in zip(launched.typed_starts, result.cases, strict=True):
        pairs += [(typed[key], case.exact.get(key, number(value))) for key, value in case.run.start.items()]
    reader = Reader(task.model)
    return all(reader.is_zero(reader.value(typed) - reader.value(printed)) for typed, printed in pairs)


def _side_results_hold(model: Model, result: Findings, start_time: Node) -> bool:
    """The implicit solutions in numbers, the constant solutions, and what is said of a phase line."""
    for case in result.cases:
        state = [case.exact.get(variable, number(value)) for variable, value in case.run.start.items()]
        start = InitialCondition(time=start_time, state=state)
        if case.relation and not is_relation_from(model, result, case.relation, start):
            return False
    return constants_hold(model, result.solution, result.constants, start_time) and _phase_line_holds(model, result)


def _phase_line_holds(model: Model, result: Findings) -> bool:
    if not model.autonomous or len(model.variables) != 1:
        return result.exponential is None and result.factoring is None
    reader = Reader(model.in_numbers())
    (x,), (rate,) = reader.system.variables, reader.system.rates
    is_quadratic = rate.is_polynomial(x) and rate.diff(x, 3) == 0
    if is_quadratic and rate.has(x) and result.factoring is None:
        return False
    is_proportional = reader.is_zero(x * rate.diff(x) - rate)
    if result.exponential is None:
        return not (is_quadratic and is_proportional)
    return is_proportional and math.isclose(result.exponential.rate, maybe(rate, {x: 1}) or 0)
