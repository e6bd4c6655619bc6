"""Where a mistake in a linear equation ends, once the conditions have been applied."""

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular

_MOST_CONSTANTS = 4
_LONGEST_ANSWER = 50


class Ending:
    """`right` is the answer, if one set of conditions leaves one solution and none of them is read as a limit."""

    def __init__(self, eq: Equation, answers: list[Particular]) -> None:
        self.eq = eq
        self.is_general = not answers
        self.right: Expr | None = None
        self._is_brief = False
        if [each.count for each in answers] == ["one"] and answers[0].fitting and not answers[0].fitting.limit_at:
            self.right = eq.sheet.value(answers[0].formulas[eq.unknown])
            is_short = len(list(answers[0].formulas[eq.unknown].walk())) <= _LONGEST_ANSWER
            self._is_brief = is_short and len(eq.sheet.times(eq.sheet.problem.cases[0])) == 1

    def wrong_answer(self, basis: list[Expr], particular: Expr) -> Expr | None:
        """It is given only for initial conditions with a short right answer."""
        return self.if_wrong(self.fitted(basis, particular)) if self._is_brief else None

    def fitted(self, basis: list[Expr], particular: Expr) -> Expr | None:
        """By Cramer's rule; None unless there is just one way."""
        if self.right is None or len(basis) != self.eq.order or len(basis) > _MOST_CONSTANTS:
            return None
        sheet = self.eq.sheet
        given = sp.Matrix([sheet.value(condition.value) for condition in sheet.problem.cases[0]])
        columns = list(map(self._left_sides, basis))
        wanted = given - self._left_sides(particular)
        determinant = _determinant(columns)
        if not maybe(determinant, {}) or any(maybe(entry, {}) is None for entry in wanted):
            return None
        replaced = ([*columns[:place], wanted, *columns[place + 1 :]] for place in range(len(basis)))
        weights = [_determinant(each) / determinant for each in replaced]
        return particular + sp.Add(*(weight * part for weight, part in zip(weights, basis, strict=True)))

    def if_wrong(self, formula: Expr | None) -> Expr | None:
        return None if formula is None or self.eq.sheet.same(formula, self.right) else formula

    def _left_sides(self, formula: Expr) -> Expr:
        eq = self.eq
        state = {derivative: formula.diff(eq.t, order) for order, derivative in enumerate(eq.derivatives[:-1])}
        return sp.Matrix([eq.sheet.left_side(condition, state) for condition in eq.sheet.problem.cases[0]])


def _determinant(columns: list[Expr]) -> Expr:
    """Along the first row, with nothing simplified."""
    if not columns:
        return sp.S.One
    below = [column[1:] for column in columns]
    minors = (_determinant(below[:place] + below[place + 1 :]) for place in range(len(columns)))
    return sp.Add(*((-1) ** place * columns[place][0] * minor for place, minor in enumerate(minors)))
