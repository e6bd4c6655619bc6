"""An answer in decimals, for a problem that was set in decimals and whose exact answer has surds or long fractions."""

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas, General, Particular
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.systems.findings import ROUNDED_DIGITS, has_awkward_numbers
from report_builder.model.expressions.tree import Node

# Terms may cancel to this many digits.
_MOST_DIGITS = 300
# An exact number below this would be printed as a fraction.
_TINY = 1e-8


def rounded_answers(page: Page, general: General, particulars: list[Particular]) -> list[Formulas]:
    """One for each answer, or none. Far from zero, a rounded exponent would spoil the values."""
    answers = [particular.formulas for particular in particulars] or general.branches
    is_determined = all(particular.count == "one" for particular in particulars)
    is_from_zero = all(page.times(conditions) == [0] for conditions in page.problem.cases)
    is_awkward = any(has_awkward_numbers(formula) for formulas in answers for formula in formulas.values())
    if not (page.is_set_in_decimals and is_from_zero and is_awkward and is_determined):
        return []
    as_typed = Page(page.problem)
    return [{unknown: _rounded(as_typed, formula) for unknown, formula in formulas.items()} for formulas in answers]


def _rounded(page: Page, formula: Node) -> Node:
    names = page.system.names | {constant.name: constant for constant in page.constants}
    return page.write(_in_decimals(to_sympy(formula, names)))


def _in_decimals(expr: Expr) -> Expr:
    """The numbers of each product or sum become one."""
    if expr.is_number:
        near = sp.Rational(str(expr.evalf(ROUNDED_DIGITS, maxn=_MOST_DIGITS)))
        return near if near == 0 or abs(near) > _TINY else sp.Float(near)
    if expr.is_Atom:
        return expr
    if expr.is_Add or expr.is_Mul:
        numbers, others = sp.sift(expr.args, lambda part: bool(part.is_number), binary=True)
        return expr.func(_in_decimals(expr.func(*numbers)), *map(_in_decimals, others))
    # Rounding a phase, or what is under a logarithm, could change the value much.
    if isinstance(expr, sp.exp | sp.sin | sp.cos) and not expr.args[0].is_Add:
        return expr.func(_in_decimals(expr.args[0]))
    return expr
