"""The Taylor series of the solution of any equation, from its initial conditions."""

from functools import partial
from math import factorial, perm

import sympy as sp

from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.series.findings import (
    Balance,
    Derivative,
    Differentiation,
    Expansion,
    Matching,
    Series,
)
from report_builder.mathematics.textbook.series.pen import Pen
from report_builder.mathematics.textbook.series.taylor import Taylor, settled
from report_builder.mathematics.textbook.series.terms import Terms
from report_builder.model.expressions.names import derivative_name

# Nobody differentiates by hand more often than this, or on to a formula with more terms. Powers are matched instead.
_MOST_DIFFERENTIATIONS = 8
_MOST_SUMMANDS = 8


class Nonlinear:
    """`start` holds the first coefficients, and `rate` is the highest derivative."""

    def __init__(self, pen: Pen, start: list[Expr]) -> None:
        self.pen = pen
        self.order = len(start)
        self.rate = pen.page.system.rates[-1]
        if self.rate.has(sp.Float):
            self.rate = sp.nsimplify(self.rate, rational=True)
        self._values = list(start)
        variables = enumerate(pen.page.system.variables)
        self._taylor = Taylor(pen.page.t, pen.point, {x: partial(self._of_derivative, k) for k, x in variables})

    @property
    def is_analytic(self) -> bool:
        return self._taylor.is_analytic(self.rate)

    def _of_derivative(self, order: int, power: int) -> Expr:
        return perm(power + order, order) * self.coefficient(power + order)

    def coefficient(self, index: int) -> Expr:
        while (latest := len(self._values)) <= index:
            of_rate = self._taylor.coefficient(self.rate, latest - self.order)
            self._values.append(settled(of_rate / perm(latest, self.order)))
        return self._values[index]

    def is_solved_by(self, values: list[Expr]) -> bool:
        page, formula = self.pen.page, self.pen.polynomial(values)
        state = {variable: formula.diff(page.t, order) for order, variable in enumerate(page.system.variables)}
        return vanishes(formula.diff(page.t, self.order) - self.rate.xreplace(state))

    def working(self, terms: Terms) -> Differentiation | Matching:
        needed = terms.needed(self.order)
        return self._differentiation(needed) or self._matching(terms, needed)

    def _differentiation(self, needed: int) -> Differentiation | None:
        if needed - self.order - 1 > _MOST_DIFFERENTIATIONS:
            return None
        page = self.pen.page
        (unknown,) = page.model.orders
        symbols = [sp.Symbol(derivative_name(unknown, order), real=True) for order in range(needed + 1)]
        formula, derivatives = self.rate, []
        for order in range(self.order, needed):
            if len(sp.Add.make_args(formula)) > _MOST_SUMMANDS:
                return None
            value = page.write(factorial(order) * self.coefficient(order))
            derivatives.append(Derivative(name=symbols[order].name, formula=page.write(formula), value=value))
            chained = (formula.diff(symbols[below]) * symbols[below + 1] for below in range(order))
            formula = sp.expand_mul(formula.diff(page.t) + sp.Add(*chained))
        return Differentiation(derivatives=derivatives)

    def _matching(self, terms: Terms, needed: int) -> Matching:
        """A power whose equation says only that a coefficient is zero is left out."""
        values = [self._of_derivative(self.order, power) for power in range(needed - self.order)]
        omitted = None if terms.omitted is None else terms.omitted - self.order
        series = Series(terms=self.pen.powers(values), omitted=omitted)
        return Matching(
            expansions=[Expansion(function=self.pen.page.write(self.rate), series=series)],
            balances=[self._balance(power, value) for power, value in enumerate(values) if value != 0],
        )

    def _balance(self, power: int, value: Expr) -> Balance:
        index = power + self.order
        left = self.pen.combination({index: sp.Integer(perm(index, self.order))})
        return Balance(power=power, equation=Equality(left=left, right=self.pen.page.write(value)))
