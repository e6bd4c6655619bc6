"""The functions that stand for piecewise terms and awkward constants in SymPy."""

from typing import Any

import sympy as sp

# SymPy is untyped, so this name only tells a reader what to expect.
Expr = Any


class NotElementary(ValueError):
    """The expression uses something that an equation cannot."""


class Switch(sp.Function):
    """Switch(d, a, b, c) is a, b or c as d is positive, zero or negative.

    All piecewise terms take this one form, which SymPy does not try to simplify.
    """

    is_real = True

    @classmethod
    def eval(cls, test: Expr, above: Expr, at: Expr, below: Expr) -> Expr:
        if above == at == below:
            return at
        if not (test.is_number and test.is_comparable):
            return None
        if test > 0:
            return above
        return below if test < 0 else at

    def _eval_derivative(self, symbol: Expr) -> Expr:
        test, *values = self.args
        slopes = [value.diff(symbol) for value in values]
        return Switch(test, *slopes)


class ConstantPower(sp.Function):
    """A positive number to a power such as 1.173, held whole: SymPy would work with its thousandth root."""

    is_real = True
    is_positive = True

    def _eval_evalf(self, precision: int) -> Expr:
        # Taking the bits asked for as digits leaves plenty to spare.
        base, exponent = (arg.evalf(precision) for arg in self.args)
        return sp.Float(base**exponent, precision=precision)


class Floor(sp.Function):
    """The floor function, with the derivative that it has between its jumps."""

    is_real = True

    @classmethod
    def eval(cls, value: Expr) -> Expr:
        return sp.floor(value) if value.is_number else None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return sp.S.Zero
