"""An answer in decimals, for a problem that was set in decimals and whose exact answer is full of roots."""

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas, General, Particular
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.systems.findings import ROUNDED_DIGITS
from report_builder.model.expressions.tree import Node


def rounded_answers(page: Page, general: General, particulars: list[Particular]) -> list[Formulas]:
    """One for each answer, or none. Far from zero, a rounded exponent would spoil the values."""
    answers = [particular.formulas for particular in particulars] or general.branches
    is_from_zero = all(page.times(conditions) == [0] for conditions in page.problem.cases)
    nodes = [node for formulas in answers for formula in formulas.values() for node in formula.walk()]
    has_surds = any(node.text == "sqrt" and not node.names() for node in nodes)
    if not (page.system.tidy.decimals and is_from_zero and has_surds and all(answers)):
        return []
    return [{unknown: _rounded(page, formula) for unknown, formula in formulas.items()} for formulas in answers]


def _rounded(page: Page, formula: Node) -> Node:
    names = page.system.names | {constant.name: constant for constant in page.constants}
    return page.write(_in_decimals(to_sympy(formula, names)))


def _in_decimals(expr: Expr) -> Expr:
    """The numbers of each product or sum become one."""
    if expr.is_number:
        return sp.Rational(f"{float(expr):.{ROUNDED_DIGITS}g}")
    if expr.is_Atom:
        return expr
    if expr.is_Add or expr.is_Mul:
        numbers, others = sp.sift(expr.args, lambda part: bool(part.is_number), binary=True)
        return expr.func(_in_decimals(expr.func(*numbers)), *map(_in_decimals, others))
    return expr if expr.is_Pow else expr.func(*map(_in_decimals, expr.args))
