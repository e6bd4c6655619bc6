"""The answers of a linear problem: its general solution, and what each set of conditions leaves of it."""

from collections.abc import Sequence

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Fitting, General, Particular, Validity
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.mathematics.textbook.validity import usual_place, validity_about
from report_builder.model.conditions import Condition


def linear_answers(page: Page, formulas: dict[str, Expr]) -> tuple[General, list[Particular]]:
    """`formulas` give each unknown in terms of the page's constants, on the interval that holds the conditions."""
    cases = page.problem.cases
    places = page.times(cases[0]) if cases else [usual_place(page)]
    # As the existence theorem has it, the interval ends where a coefficient breaks down.
    validity = validity_about(page, places, [*page.system.rates, *formulas.values()])
    general = General(
        constants=[constant.name for constant in page.constants],
        branches=[page.write.answers(formulas)],
        validity=validity,
    )
    return general, [_fitted(page, formulas, conditions, validity) for conditions in cases]


def _fitted(page: Page, formulas: dict[str, Expr], conditions: Conditions, validity: Validity) -> Particular:
    named = {term.variable for condition in conditions for term in condition.terms}
    variables = {name: page.variable_of(name, formulas) for name in page.model.variables if name in named}
    sides = [(_left_side(page, variables, each), page.system.convert(each.value)) for each in conditions]
    values = _solved([left - right for left, right in sides], page.constants)
    fitting = Fitting(
        derivatives=page.write.answers({name: variables[name] for name in variables if name not in formulas}),
        equations=[page.write.equality(left, right) for left, right in sides],
        solved={constant.name: page.write.answer(value) for constant, value in (values or {}).items()},
    )
    if values is None:
        return Particular(count="none", fitting=fitting)
    free = [constant.name for constant in page.constants if constant not in values]
    return Particular(
        count="many" if free else "one",
        formulas=page.write.answers({unknown: formula.xreplace(values) for unknown, formula in formulas.items()}),
        free=free,
        validity=validity,
        fitting=fitting,
    )


def _left_side(page: Page, variables: dict[str, Expr], condition: Condition) -> Expr:
    convert = page.system.convert
    total = sp.S.Zero
    for term in condition.terms:
        there = variables[term.variable].subs(page.t, convert(term.at))
        total += sp.expand(convert(term.coefficient) * there)
    if total.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I):
        raise NotImplementedError
    return sp.collect(total, page.constants)


def _solved(residuals: Sequence[Expr], constants: Sequence[Expr]) -> dict[Expr, Expr] | None:
    """The constants that are fixed, in terms of the others; None if the equations contradict each other."""
    matrix, right = sp.linear_eq_to_matrix(residuals, constants)
    reduced, pivots = matrix.row_join(right).rref(iszerofunc=_is_zero)
    if len(constants) in pivots:
        return None
    values = {}
    for row, pivot in enumerate(pivots):
        others = [reduced[row, column] * constants[column] for column in range(len(constants)) if column not in pivots]
        values[constants[pivot]] = sp.radsimp(sp.cancel(reduced[row, -1] - sp.Add(*others)))
    return values


def _is_zero(number: Expr) -> bool:
    return bool(maybe(number, {}) == 0)
