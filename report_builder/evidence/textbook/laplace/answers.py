"""The answers: the general solution, whose constants are the initial values, and what the conditions leave of it."""

import sympy as sp

from report_builder.evidence.textbook.laplace.solutions import Solution
from report_builder.evidence.textbook.laplace.timeline import Timeline
from report_builder.evidence.textbook.linear_answers import is_particular
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import General, Particular, Validity
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.mathematics.textbook.worked import Worked


def start_of(sheet: Sheet) -> Expr:
    """The earliest time that a condition names, or else zero."""
    times = [sheet.value(term.at) for case in sheet.problem.cases for condition in case for term in condition.terms]
    return min(times, key=lambda time: value(time, {}), default=sp.S.Zero)


def initial_values(sheet: Sheet, conditions: Conditions) -> dict[str, Expr] | None:
    """None for boundary conditions."""
    values = {}
    for condition in conditions:
        term, *others = condition.terms
        if others or not sheet.same(sheet.value(term.at), start_of(sheet)):
            return None
        values[term.variable] = sheet.value(condition.value) / sheet.value(term.coefficient)
    return values if set(values) == set(sheet.model.variables) else None


def laplace_answers_hold(sheet: Sheet, worked: Worked) -> bool:
    general, cases = worked.general, sheet.problem.cases
    if general is None or len(worked.particulars) != len(cases):
        return False
    timeline = Timeline(sheet, start_of(sheet), sp.Dummy())
    pairs = zip(worked.particulars, cases, strict=True)
    return _is_general(sheet, timeline, general) and all(
        _is_particular(sheet, timeline, general, particular, conditions) for particular, conditions in pairs
    )


def _is_general(sheet: Sheet, timeline: Timeline, general: General) -> bool:
    variables = sheet.model.variables
    if general.implicit or general.lost or len(general.branches) != 1 or general.validity is None:
        return False
    if not len(variables) == len(general.constants) == len(set(general.constants)):
        return False
    initial = dict(zip(variables, map(sheet.symbol, general.constants), strict=True))
    solution = Solution(sheet, timeline, general.branches[0], sheet.residuals)
    has_starts = any(initial_values(sheet, conditions) for conditions in sheet.problem.cases)
    return (
        solution.holds_from(initial)
        and _is_valid(sheet, timeline, general.validity, solution)
        and (has_starts or solution.follows_integrator(initial))
    )


def _is_valid(sheet: Sheet, timeline: Timeline, validity: Validity, solution: Solution) -> bool:
    """The whole line, unless the equation switches at the start or before it."""
    if validity.high is not None:
        return False
    if validity.low is None:
        return solution.holds_before_start()
    return sheet.same(sheet.value(validity.low), start_of(sheet)) and timeline.has_past(sheet.residuals)


def _is_particular(
    sheet: Sheet, timeline: Timeline, general: General, particular: Particular, conditions: Conditions
) -> bool:
    initial = initial_values(sheet, conditions)
    if initial is None:
        return is_particular(sheet, general, particular, conditions) and _follows_from(
            sheet, timeline, general, particular
        )
    solution = Solution(sheet, timeline, particular.formulas, sheet.residuals)
    return (
        particular == Particular(formulas=particular.formulas, validity=general.validity)
        and solution.holds_from(initial)
        and (general.validity != Validity() or solution.holds_before_start())
        and solution.follows_integrator(initial)
    )


def _follows_from(sheet: Sheet, timeline: Timeline, general: General, particular: Particular) -> bool:
    """On every piece, and not only on those that a test point happens to meet."""
    solved = particular.fitting.solved if particular.fitting else {}
    values = {sheet.symbol(constant): sheet.value(found) for constant, found in solved.items()}
    return all(
        timeline.same(sheet.value(formula), sheet.value(general.branches[0][unknown]).xreplace(values))
        for unknown, formula in particular.formulas.items()
    )
