"""The answers of a linear problem: the general solution, the equations for its constants, and what they leave."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.explicit import State, follows_integrator, solves
from report_builder.evidence.textbook.intervals import Stretch, is_longest, stretch_of
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import CANCELLED, DenseMatrix, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Fitting, General, Particular
from report_builder.mathematics.textbook.problem import Conditions

# The Wronskian is taken this far along the interval, clear of its ends and of round numbers.
_WRONSKIAN_SHARE = 0.563


def linear_answers_hold(sheet: Sheet, general: General | None, particulars: list[Particular]) -> bool:
    cases = sheet.problem.cases
    if general is None or len(particulars) != len(cases) or not _is_general(sheet, general):
        return False
    pairs = zip(particulars, cases, strict=True)
    return all(_is_particular(sheet, general, particular, conditions) for particular, conditions in pairs)


def _generic(constants: list[Expr]) -> dict[Expr, Expr]:
    """Unrelated values, so that a wrong term cannot cancel against another."""
    return {constant: sp.Rational(sp.prime(index + 3), 17 + 2 * index**2) for index, constant in enumerate(constants)}


def _with(state: State, values: dict[Expr, Expr]) -> State:
    return {symbol: formula.xreplace(values) for symbol, formula in state.items()}


def _is_general(sheet: Sheet, general: General) -> bool:
    if general.implicit or general.lost or general.validity is None or len(general.branches) != 1:
        return False
    cases = sheet.problem.cases
    stretch = stretch_of(sheet, general.validity, sheet.times(cases[0]) if cases else [])
    constants = list(map(sheet.symbol, general.constants))
    state = sheet.state(general.branches[0])
    one = _with(state, _generic(constants))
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
    """In 120 digits, with each column on the scale of its own largest entry."""
    columns = [[maybe(entry, at) or mp.zero for entry in column] for column in matrix.T.tolist()]
    scaled: DenseMatrix = mp.matrix([[entry / (max(map(abs, column)) or 1) for entry in column] for column in columns])
    return sum(value > CANCELLED for value in mp.svd_r(scaled, compute_uv=False))


def _is_particular(sheet: Sheet, general: General, particular: Particular, conditions: Conditions) -> bool:
    fitting = particular.fitting
    state = sheet.state(general.branches[0])
    if fitting is None or not all(_equations_hold(sheet, fitting, state, conditions)):
        return False
    constants = list(map(sheet.symbol, general.constants))
    residuals = sp.Matrix([sheet.left_side(each, state) - sheet.value(each.value) for each in conditions])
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


def _unknowns(sheet: Sheet, state: State, values: dict[Expr, Expr]) -> Iterator[tuple[Expr, Expr]]:
    for unknown in map(sheet.symbol, sheet.model.orders):
        yield unknown, state[unknown].xreplace(values)


def _equations_hold(sheet: Sheet, fitting: Fitting, state: State, conditions: Conditions) -> Iterator[bool]:
    named = {term.variable for condition in conditions for term in condition.terms}
    yield set(fitting.derivatives) == named - set(sheet.model.orders)
    for variable, formula in fitting.derivatives.items():
        yield sheet.same(sheet.value(formula), state[sheet.symbol(variable)])
    yield len(fitting.equations) == len(conditions)
    for equation, condition in zip(fitting.equations, conditions, strict=False):
        yield sheet.same(sheet.value(equation.left), sheet.left_side(condition, state))
        yield sheet.same(sheet.value(equation.right), sheet.value(condition.value))
