"""A linear equation about an ordinary point, and the equation that each power puts on the coefficients."""

from dataclasses import replace
from math import perm

import sympy as sp

from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.series.findings import Balance, Expansion, Matching, Series
from report_builder.mathematics.textbook.series.pen import Pen, added, negated, times
from report_builder.mathematics.textbook.series.taylor import Coefficients, Taylor, settled, total
from report_builder.mathematics.textbook.series.terms import first_terms
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node, name

_TERMS_OF_A_FUNCTION = 4


def scaled(form: LinearForm, multiplier: Expr) -> LinearForm:
    def one(expr: Expr) -> Expr:
        result = expr * multiplier
        return sp.cancel(result) if result.is_rational_function(form.time) else sp.together(result)

    return replace(form, coefficients=list(map(one, form.coefficients)), forcing=one(form.forcing))


def _multiplier(form: LinearForm, taylor: Taylor) -> Expr:
    """What clears rational coefficients of fractions, or else divides by a leading one that fails at the point."""
    t, leading = form.time, form.coefficients[-1]
    parts = [*form.coefficients, form.forcing]
    is_ready = all(taylor.is_analytic(sp.together(part)) for part in parts)
    is_ready = is_ready and taylor.coefficient(sp.together(leading), 0) != 0
    if not all(coefficient.is_rational_function(t) for coefficient in form.coefficients):
        return sp.S.One if is_ready else 1 / leading
    if is_ready and all(part.is_polynomial(t) for part in parts if part.is_rational_function(t)):
        return sp.S.One
    ratios = [sp.cancel(part / leading) for part in parts if part.is_rational_function(t)]
    common = sp.lcm_list([sp.denom(ratio).as_independent(t, as_Add=False)[1] for ratio in ratios])
    multiplier = sp.factor(common / leading)
    return -multiplier if taylor.coefficient(common, 0).is_negative else multiplier


class Linear:
    """`form` is the equation times `multiplier`. Its leading coefficient is not zero at the point."""

    def __init__(self, typed: LinearForm, pen: Pen) -> None:
        self.pen = pen
        self.order = typed.order
        self._taylor = Taylor(typed.time, pen.point)
        self.multiplier = _multiplier(typed, self._taylor)
        self.form = typed if self.multiplier == 1 else scaled(typed, self.multiplier)
        self._coefficients = [self._taylor.of(sp.together(each)) for each in self.form.coefficients]
        self.forcing = self._taylor.of(sp.together(self.form.forcing))

    def is_polynomial(self, expr: Expr) -> bool:
        return bool(expr.is_polynomial(self.form.time))

    @property
    def has_recurrence(self) -> bool:
        return all(map(self.is_polynomial, self.form.coefficients))

    def about_point(self, polynomial: Expr) -> list[Expr]:
        """Its coefficients in rising powers of the base."""
        degree = sp.degree(polynomial, self.form.time) if polynomial != 0 else -1
        return [self._taylor.coefficient(polynomial, power) for power in range(degree + 1)]

    def equation(self) -> Equality:
        terms = [
            times(self._written(coefficient), name(derivative_name(self.form.unknown, order)))
            for order, coefficient in enumerate(self.form.coefficients)
            if coefficient != 0
        ]
        return Equality(left=added(terms[::-1]), right=self._written(self.form.forcing))

    def _written(self, expr: Expr) -> Node:
        is_recentred = self.has_recurrence and self.pen.point != 0 and self.is_polynomial(expr)
        if not is_recentred:
            return self.pen.page.write(expr)
        values = self.about_point(expr)
        if values and not any(value.is_positive for value in values):
            return negated(self.pen.powers([-value for value in values]))
        return self.pen.powers(values)

    def weights(self, power: int) -> dict[int, Expr]:
        """What multiplies each coefficient of the solution in that power's equation, the latest first."""
        weights = dict.fromkeys(range(power + self.order, -1, -1), sp.S.Zero)
        for order, coefficient in enumerate(self._coefficients):
            for own in range(power + 1):
                if value := coefficient(own):
                    index = power - own + order
                    weights[index] += perm(index, order) * value
        return {index: settled(weight) for index, weight in weights.items() if weight != 0}

    def balance(self, power: int) -> Balance:
        left = self.pen.combination(self.weights(power))
        return Balance(power=power, equation=Equality(left=left, right=self.pen.page.write(self.forcing(power))))

    def rule(self, index: int) -> tuple[dict[int, Expr], Expr]:
        """A coefficient as a combination of the earlier ones, and a constant."""
        weights = self.weights(index - self.order)
        own = weights.pop(index)
        return {earlier: -weight / own for earlier, weight in weights.items()}, self.forcing(index - self.order) / own

    def solution(self, start: list[Expr], is_forced: bool, sign: int = 1) -> Coefficients:
        """With a `sign` of -1, as if earlier terms kept their signs as they crossed to the forcing's side."""
        values = list(start)

        def coefficient(index: int) -> Expr:
            while len(values) <= index:
                weights, constant = self.rule(len(values))
                terms = [sign * weight * values[earlier] for earlier, weight in weights.items()]
                values.append(total([*terms, constant] if is_forced else terms))
            return values[index]

        return coefficient

    def is_solved_by(self, is_forced: bool, values: list[Expr]) -> bool:
        return vanishes(self.form.applied_to(self.pen.polynomial(values)) - (self.form.forcing if is_forced else 0))

    def is_solved_with_lost_sign_by(self, is_forced: bool, values: list[Expr]) -> bool:
        """Whether the `solution` with a sign of -1 is this polynomial. Only the leading term keeps its sign there."""
        polynomial = self.pen.polynomial(values)
        leading = self._coefficients[-1](0) * polynomial.diff(self.form.time, self.order)
        others = self.form.applied_to(polynomial) - leading
        return vanishes(leading - others - (self.form.forcing if is_forced else 0))

    def expansion(self, function: Expr) -> Expansion:
        def is_whole(values: list[Expr]) -> bool:
            return vanishes(function - self.pen.polynomial(values))

        terms = first_terms(self._taylor.of(sp.together(function)), _TERMS_OF_A_FUNCTION, is_whole, order=0)
        series = Series(terms=self.pen.powers(terms.values), omitted=terms.omitted)
        return Expansion(function=self.pen.page.write(function), series=series)

    def matching(self, coefficients: int) -> Matching:
        """As far as that many coefficients need."""
        parts = dict.fromkeys([*reversed(self.form.coefficients), self.form.forcing])
        return Matching(
            expansions=[self.expansion(part) for part in parts if not self.is_polynomial(part)],
            balances=list(map(self.balance, range(coefficients - self.order))),
        )
