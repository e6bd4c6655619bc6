"""The answers of a linear problem: the general solution, the equations for its constants, and what they leave."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.explicit import State, follows_integrator, solves
from report_builder.evidence.textbook.intervals import Stretch, fragile_parts, is_longest, stretch_of
from report_builder.evidence.textbook.limits import has_no_limit, tends_to
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import maybe, mp, total
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Fitting, General, Particular
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.model.conditions import ConditionTerm

# The Wronskian is taken this far along the interval, clear of its ends and of round numbers.
_WRONSKIAN_SHARE = 0.563


def linear_answers_hold(sheet: Sheet, general: General | None, particulars: list[Particular]) -> bool:
    cases = sheet.problem.cases
    if general is None or len(particulars) != len(cases) or not _is_general(sheet, general):
        return False
    pairs = zip(particulars, cases, strict=True)
    return all(is_particular(sheet, general, particular, conditions) for particular, conditions in pairs)


def _generic(constants: list[Expr]) -> dict[Expr, Expr]:
    """Unrelated values, so that a wrong term cannot cancel against another."""
    return {constant: sp.Rational(sp.prime(index + 3), 17 + 2 * index**2) for index, constant in enumerate(constants)}


def _of_modest_size(sheet: Sheet, state: State, constants: list[Expr], stretch: Stretch) -> dict[Expr, Expr]:
    """Generic values, scaled so that no term overflows or is swamped where the comparison begins."""
    low, high = stretch.inner
    begin = min(max(stretch.first, low), high)
    values = _generic(constants)
    for constant in constants:
        size = max(abs(sheet.at(variable.diff(constant), begin) or 0) for variable in sheet.variables(state))
        values[constant] /= sp.Integer(2) ** int(mp.log(size or 1, 2))
    return values


def _with(state: State, values: dict[Expr, Expr]) -> State:
    return {symbol: formula.xreplace(values) for symbol, formula in state.items()}


def _is_general(sheet: Sheet, general: General) -> bool:
    if general.implicit or general.lost or general.validity is None or len(general.branches) != 1:
        return False
    cases = sheet.problem.cases
    stretch = stretch_of(sheet, general.validity, sheet.times(cases[0]) if cases else [])
    constants = list(map(sheet.symbol, general.constants))
    state = sheet.state(general.branches[0])
    one = _with(state, _of_modest_size(sheet, state, constants, stretch))
    return (
        len(constants) == len(sheet.model.variables)
        and _are_independent(sheet, state, constants, stretch)
        and solves(sheet, one, stretch)
        and follows_integrator(sheet, one, stretch)
        and is_longest(sheet, general.validity, stretch, [*sheet.rates, *sheet.variables(one)])
    )


def _are_independent(sheet: Sheet, state: State, constants: list[Expr], stretch: Stretch) -> bool:
    low, high = stretch.inner
    time = low + _WRONSKIAN_SHARE * (high - low)
    wronskian = sp.Matrix(sheet.variables(state)).jacobian(constants)
    return not wronskian.has(*constants) and _rank(wronskian, {sheet.t: mp.mpf(time)}) == len(constants)


def _rank(matrix: Expr, at: dict[Expr, object]) -> int:
    """By elimination in 120 digits, which tells zero from small whatever the sizes of the entries."""
    rows = [[maybe(entry, at) or mp.zero for entry in row] for row in matrix.tolist()]
    for column in range(matrix.cols):
        pivot = max(rows, key=lambda row: abs(row[column]), default=None)
        if pivot is None or not pivot[column]:
            continue
        rows.remove(pivot)
        shares = [row[column] / pivot[column] for row in rows]
        rows = [
            [total([entry, -share * above]) for entry, above in zip(row, pivot, strict=True)]
            for row, share in zip(rows, shares, strict=True)
        ]
    return int(matrix.rows) - len(rows)


def is_particular(sheet: Sheet, general: General, particular: Particular, conditions: Conditions) -> bool:
    fitting = particular.fitting
    state = sheet.state(general.branches[0])
    constants = list(map(sheet.symbol, general.constants))
    if fitting is None or not all(_equations_hold(sheet, fitting, state, conditions, constants)):
        return False
    if not _names_the_ends(sheet, general, fitting, conditions):
        return False
    excesses = [sheet.value(each.left) - sheet.value(each.right) for each in fitting.equations]
    residuals = sp.Matrix([*excesses, *map(sheet.symbol, fitting.vanishing)])
    matrix = residuals.jacobian(constants)
    rank = _rank(matrix, {})
    if _rank(matrix.row_join(residuals.xreplace(dict.fromkeys(constants, sp.S.Zero))), {}) > rank:
        return particular == Particular(count="none", fitting=fitting) and not fitting.solved
    free = [name for name in general.constants if name not in fitting.solved]
    values = {sheet.symbol(name): sheet.value(value) for name, value in fitting.solved.items()}
    printed = sheet.state(particular.formulas)
    return (
        (particular.count, particular.free) == ("many" if free else "one", free)
        and len(values) == rank
        and (particular.validity, particular.implicit) == (general.validity, None)
        and all(sheet.same(residual.xreplace(values), 0) for residual in residuals)
        and all(sheet.same(printed[unknown], formula) for unknown, formula in _unknowns(sheet, state, values))
    )


def _names_the_ends(sheet: Sheet, general: General, fitting: Fitting, conditions: Conditions) -> bool:
    """Each is an end that has a condition, and none is left out at which the equation breaks down."""
    times = [sheet.value(term.at) for condition in conditions for term in condition.terms]
    ends = [end for end in (general.validity.low, general.validity.high) if end] if general.validity else []
    given = [end for end in ends if any(sheet.same(sheet.value(end), time) for time in times)]
    watched = [part for rate in sheet.rates for part in fragile_parts(rate) if part.free_symbols == {sheet.t}]
    singular = [end for end in given if any(sheet.at(part, maybe(sheet.value(end), {})) == 0 for part in watched)]
    is_in_order = fitting.at_ends == [end for end in given if end in fitting.at_ends]
    return is_in_order and set(singular) <= set(fitting.at_ends)


def _unknowns(sheet: Sheet, state: State, values: dict[Expr, Expr]) -> Iterator[tuple[Expr, Expr]]:
    for unknown in map(sheet.symbol, sheet.model.orders):
        yield unknown, state[unknown].xreplace(values)


def _equations_hold(
    sheet: Sheet, fitting: Fitting, state: State, conditions: Conditions, constants: list[Expr]
) -> Iterator[bool]:
    named = {term.variable for condition in conditions for term in condition.terms}
    yield set(fitting.derivatives) == named - set(sheet.model.orders)
    for variable, formula in fitting.derivatives.items():
        yield sheet.same(sheet.value(formula), state[sheet.symbol(variable)])
    yield len(fitting.equations) == len(conditions)
    yield fitting.vanishing == [
        each.name for each in constants if _must_vanish(sheet, fitting, state, conditions, each)
    ]
    bounded = _with(state, dict.fromkeys(map(sheet.symbol, fitting.vanishing), sp.S.Zero))
    generic = _generic(constants)
    for equation, condition in zip(fitting.equations, conditions, strict=False):
        left = sheet.value(equation.left)
        yield sheet.same(sheet.value(equation.right), sheet.value(condition.value))
        if not _terms_in_the_limit(sheet, fitting, (condition,)):
            yield sheet.same(left, sheet.left_side(condition, bounded))
        else:
            yield tends_to(sheet, condition, conditions, _with(bounded, generic), left.xreplace(generic))
    yield fitting.limit_at is None or bool(_terms_in_the_limit(sheet, fitting, conditions))


def _terms_in_the_limit(sheet: Sheet, fitting: Fitting, conditions: Conditions) -> list[ConditionTerm]:
    if fitting.limit_at is None:
        return []
    point = sheet.value(fitting.limit_at)
    return [term for each in conditions for term in each.terms if sheet.same(sheet.value(term.at), point)]


def _must_vanish(sheet: Sheet, fitting: Fitting, state: State, conditions: Conditions, constant: Expr) -> bool:
    terms = _terms_in_the_limit(sheet, fitting, conditions)
    return any(
        has_no_limit(sheet, state[sheet.symbol(term.variable)].diff(constant), term, conditions) for term in terms
    )
