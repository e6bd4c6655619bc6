from typing import Any

import sympy as sp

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
        if test.is_number and test.is_comparable:
            return above if test > 0 else below if test < 0 else at
        return None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return Switch(self.args[0], *(arg.diff(symbol) for arg in self.args[1:]))


class Floor(sp.Function):
    is_real = True

    @classmethod
    def eval(cls, value: Expr) -> Expr:
        return sp.floor(value) if value.is_number else None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return sp.S.Zero
