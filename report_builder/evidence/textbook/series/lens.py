"""Looks at expressions very near the point of a series, in as many digits as that needs.

No Taylor coefficient is computed here. A series is right if what it leaves of the equation vanishes fast enough.
"""

import random
from collections.abc import Sequence

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import mp, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.series.findings import SUBSCRIPTED, Series, SeriesWorking
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node

# The step from the point is 10 to the minus this: so small that the lowest power outweighs all the others.
_STEP_DIGITS = 60
# Room for very small coefficients, and for very large terms that cancel.
_SPARE_DIGITS = 900
_NOISY_DIGITS = 300


class Lens:
    """`residual` is the highest derivative less its rate, and `unforced` the same without the forcing.

    `equation` is the left side less the right of the equation that the working starts from.
    """

    def __init__(self, sheet: Sheet, working: SeriesWorking) -> None:
        self.sheet = sheet
        self.letters = working.letters
        self.point = sheet.value(working.point)
        self.base = sheet.t - self.point
        ((self.unknown, self.order),) = sheet.model.orders.items()
        self.derivatives = [self.derivative(order) for order in range(self.order + 1)]
        self.rate = _without_floats(sheet.rates[-1])
        self.residual = self.derivatives[-1] - self.rate
        self.equation = self.gap(working.equation)

    @property
    def unforced(self) -> Expr:
        return self.residual - self.put(self.residual, sp.S.Zero)

    def derivative(self, order: int) -> Expr:
        return self.sheet.symbol(derivative_name(self.unknown, order))

    def read(self, node: Node) -> Expr:
        return _without_floats(self.sheet.value(node))

    def gap(self, equation: Equality) -> Expr:
        return self.read(equation.left) - self.read(equation.right)

    def polynomial(self, coefficients: Sequence[Expr]) -> Expr:
        return sp.Add(*(each * self.base**power for power, each in enumerate(coefficients)))

    def coefficients_in(self, node: Node) -> list[Expr]:
        """Of a printed polynomial, in rising powers of the base."""
        centred = self.read(node).xreplace({self.sheet.t: self.sheet.t + self.point})
        return [] if centred == 0 else list(sp.Poly(centred, self.sheet.t).all_coeffs()[::-1])

    def put(self, expr: Expr, formula: Expr) -> Expr:
        """`expr` with a formula for the unknown."""
        state = {}
        for symbol in self.derivatives:
            state[symbol] = formula
            formula = sp.Add(*(term.diff(self.sheet.t) for term in sp.Add.make_args(formula)))
        return expr.xreplace(state)

    def arbitrary(self, count: int) -> list[Expr]:
        """Unrelated numbers, so that a wrong term cannot cancel against another."""
        generator = random.Random(count)
        return [sp.Rational(generator.randrange(101, 997), 89) for _ in range(count)]

    def filled(self, expr: Expr, values: Sequence[Expr], index: int = 0) -> Expr:
        """With that index, and with `values` for the coefficients. Those past the last are zero."""
        found = {self.sheet.symbol(self.letters.index): sp.Integer(index)}
        found[self.sheet.symbol(self.letters.factorial)] = sp.factorial(index)
        for symbol in expr.free_symbols:
            parts = SUBSCRIPTED.fullmatch(symbol.name)
            if parts and parts[1] == self.letters.solution:
                place = sum(map(int, parts[2].replace(self.letters.index, str(index)).replace("- ", "+-").split("+")))
                if place >= 0:
                    found[symbol] = values[place] if place < len(values) else sp.S.Zero
        return expr.xreplace(found)

    def vanishing_order(self, expr: Expr, about: int) -> float:
        """The lowest power in the series of `expr`, from what halving the step does. Infinite if far past `about`."""
        if expr.free_symbols - {self.sheet.t}:
            return -1
        digits = _STEP_DIGITS * (max(about, 0) + 2) + _SPARE_DIGITS
        with mp.workdps(digits):
            point, step = value(self.point, {}, raw=True), mp.mpf(10) ** -_STEP_DIGITS
            far, near = (abs(value(expr, {self.sheet.t: point + each}, raw=True)) for each in (step, step / 2))
            if min(far, near) < mp.mpf(10) ** (_NOISY_DIGITS - digits):
                return float("inf")
            shrinking = far / near
        return round(mp.log(shrinking, 2))

    def agrees_below(self, expr: Expr, power: int) -> bool:
        """Whether the series of `expr` has no term below that power."""
        return self.vanishing_order(expr, power) >= power

    def is_series_of(self, function: Expr, series: Series) -> bool:
        left = function - self.read(series.terms)
        if series.omitted is None:
            return self.sheet.same(left, 0)
        is_short = len(self.coefficients_in(series.terms)) <= series.omitted
        return is_short and self.vanishing_order(left, series.omitted) == series.omitted


def _without_floats(expr: Expr) -> Expr:
    """An exponent such as 0.37 is held as a float, which has too few digits."""
    return sp.nsimplify(expr, rational=True) if expr.has(sp.Float) else expr
