"""Expressions as a textbook prints them."""

from collections.abc import Mapping, Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.model.expressions.tree import Node


class BookForm:
    """Called on an expression, it only puts the terms in order. `answer` simplifies too."""

    def __init__(self, time: Expr, variables: Sequence[Expr], constants: Sequence[Expr], decimals: bool) -> None:
        self._tidy = Tidy(constants, [time, *variables], decimals)

    def __call__(self, expr: Expr) -> Node:
        return self._tidy(expr)

    def answer(self, expr: Expr) -> Node:
        return self(sp.expand_mul(expr))

    def answers(self, formulas: Mapping[str, Expr]) -> Formulas:
        return {unknown: self.answer(formula) for unknown, formula in formulas.items()}

    def equality(self, left: Expr, right: Expr) -> Equality:
        return Equality(left=self(left), right=self(right))
