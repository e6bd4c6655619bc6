"""The answers of a linear problem: its general solution, and what each set of conditions leaves of it."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Fitting, Formulas, General, Particular, Validity
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.mathematics.textbook.validity import usual_place, validity_about
from report_builder.model.expressions.tree import Node


class _Equations(NamedTuple):
    """The two sides of each condition, in which the `vanishing` constants are zero."""

    sides: list[tuple[Expr, Expr]]
    limit_at: Expr | None
    vanishing: list[Expr]


def linear_answers(
    page: Page, formulas: dict[str, Expr], place: Expr | None = None
) -> tuple[General, list[Particular]]:
    """`formulas` give each unknown in terms of the page's constants, on the interval that holds the conditions.

    Without conditions, that is the interval about `place`.
    """
    cases = page.problem.cases
    places = page.times(cases[0]) if cases else [usual_place(page) if place is None else place]
    # As the existence theorem has it, the interval ends where a coefficient breaks down.
    validity = validity_about(page, places, [*page.system.rates, *formulas.values()])
    general = General(
        constants=[constant.name for constant in page.constants],
        branches=[_written(page, formulas)],
        validity=validity,
    )
    return general, [_fitted(page, formulas, conditions, validity) for conditions in cases]


def with_each_constant_once(page: Page, formula: Expr) -> Node:
    """In its simplest form, unless that takes C(x + 1) apart."""
    simplest = page.write.answer(formula)
    names = [node.text for node in simplest.walk() if node.op == "name"]
    if all(names.count(constant.name) <= 1 for constant in page.constants):
        return simplest
    multiples = [constant * page.write.simplest(formula.diff(constant)) for constant in page.constants]
    rest = page.write.simplest(formula.xreplace(dict.fromkeys(page.constants, sp.S.Zero)))
    written = [page.write(term) for term in (*multiples, rest) if term != 0]
    terms = tuple(term for node in written for term in (node.args if node.op == "add" else (node,)))
    return Node("add", terms) if len(terms) > 1 else terms[0]


def _written(page: Page, formulas: dict[str, Expr]) -> Formulas:
    if len(formulas) > 1:
        return page.write.answers(formulas)
    return {unknown: with_each_constant_once(page, formula) for unknown, formula in formulas.items()}


def only_solution(page: Page, formulas: dict[str, Expr], conditions: Conditions) -> dict[str, Expr] | None:
    """The formulas with their constants found; None unless the conditions fix them all, and without a limit."""
    try:
        equations = _equations(page, _variables(page, formulas, conditions), conditions)
    except NotImplementedError:
        return None
    values = _values(page, equations) if equations.limit_at is None else None
    if values is None or len(values) < len(page.constants):
        return None
    return {unknown: formula.xreplace(values) for unknown, formula in formulas.items()}


def _fitted(page: Page, formulas: dict[str, Expr], conditions: Conditions, validity: Validity) -> Particular:
    variables = _variables(page, formulas, conditions)
    equations = _equations(page, variables, conditions)
    values = _values(page, equations)
    fitting = Fitting(
        derivatives=page.write.answers({name: variables[name] for name in variables if name not in formulas}),
        equations=[page.write.equality(left, right) for left, right in equations.sides],
        solved={constant.name: page.write.answer(value) for constant, value in (values or {}).items()},
        limit_at=None if equations.limit_at is None else page.write(equations.limit_at),
        vanishing=[constant.name for constant in equations.vanishing],
        at_ends=_ends_with_conditions(page, conditions, validity),
    )
    if values is None:
        return Particular(count="none", fitting=fitting)
    free = [constant.name for constant in page.constants if constant not in values]
    return Particular(
        count="many" if free else "one",
        formulas=_written(page, {unknown: formula.xreplace(values) for unknown, formula in formulas.items()}),
        free=free,
        validity=validity,
        fitting=fitting,
    )


def _ends_with_conditions(page: Page, conditions: Conditions, validity: Validity) -> list[Node]:
    ends = [end for end in (validity.low, validity.high) if end is not None]
    return [end for end in ends if any(_is_zero(to_sympy(end, {}) - time) for time in page.times(conditions))]


def _variables(page: Page, formulas: dict[str, Expr], conditions: Conditions) -> dict[str, Expr]:
    named = {term.variable for condition in conditions for term in condition.terms}
    return {name: page.variable_of(name, formulas) for name in page.model.variables if name in named}


def _equations(page: Page, variables: dict[str, Expr], conditions: Conditions) -> _Equations:
    convert = page.system.convert
    first = page.times(conditions)[0]
    sides, singular, vanishing = [], set(), set()
    for condition in conditions:
        total = sp.S.Zero
        for term in condition.terms:
            time = convert(term.at)
            there = variables[term.variable].subs(page.t, time)
            if there.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I, sp.AccumBounds):
                there, unbounded = _in_the_limit(page, variables[term.variable], time, "+" if time == first else "-")
                singular.add(time)
                vanishing.update(unbounded)
            total += convert(term.coefficient) * there
        sides.append((sp.expand(total), convert(condition.value)))
    if len(singular) > 1:
        raise NotImplementedError
    zeros = dict.fromkeys(vanishing, sp.S.Zero)
    return _Equations(
        sides=[(sp.collect(left.xreplace(zeros), page.constants), right) for left, right in sides],
        limit_at=singular.pop() if singular else None,
        vanishing=[constant for constant in page.constants if constant in vanishing],
    )


def _in_the_limit(page: Page, formula: Expr, time: Expr, side: str) -> tuple[Expr, list[Expr]]:
    """The limit of `formula`, and the constants that must be zero for it to have one."""

    def limit(expr: Expr) -> Expr | None:
        found = sp.limit(expr, page.t, time, side)
        return found if found.is_comparable and found.is_real and not found.has(sp.AccumBounds) else None

    parts = {constant: formula.diff(constant) for constant in page.constants}
    limits = {constant: limit(part) for constant, part in parts.items()}
    unbounded = [constant for constant in parts if limits[constant] is None]
    rest = limit(formula.xreplace(dict.fromkeys(parts, sp.S.Zero)))
    # Terms that grow alike could cancel each other.
    if rest is None or any(limit(parts[one] / parts[other]) for one, other in combinations(unbounded, 2)):
        raise NotImplementedError
    return rest + sp.Add(*(constant * (found or 0) for constant, found in limits.items())), unbounded


def _values(page: Page, equations: _Equations) -> dict[Expr, Expr] | None:
    return _solved([*(left - right for left, right in equations.sides), *equations.vanishing], page.constants)


def _solved(residuals: Sequence[Expr], constants: Sequence[Expr]) -> dict[Expr, Expr] | None:
    """The constants that are fixed, in terms of the others; None if the equations contradict each other."""
    matrix, right = sp.linear_eq_to_matrix(residuals, constants)
    reduced, pivots = matrix.row_join(right).rref(iszerofunc=_is_zero)
    if len(constants) in pivots:
        return None
    values = {}
    for row, pivot in enumerate(pivots):
        others = [reduced[row, column] * constants[column] for column in range(len(constants)) if column not in pivots]
        values[constants[pivot]] = _as_one_fraction(reduced[row, -1] - sp.Add(*others))
    return values


def _as_one_fraction(value: Expr) -> Expr:
    """Surds are cleared from below, but not from a sum such as sin 1 + sqrt(3) cos 1, which that would only swell."""
    top, bottom = sp.fraction(sp.cancel(value))
    kept, surds = sp.sift(sp.Mul.make_args(sp.factor_terms(bottom)), _is_transcendental, binary=True)
    return sp.radsimp(top / sp.Mul(*surds)) / sp.Mul(*kept)


def _is_transcendental(number: Expr) -> bool:
    return bool(number.has(sp.Function, sp.pi, sp.E))


def _is_zero(number: Expr) -> bool:
    return bool(maybe(number, {}) == 0)
