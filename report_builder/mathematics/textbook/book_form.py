"""Expressions as a textbook prints them."""

from collections.abc import Iterable, Mapping, Sequence

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.order import BookOrder
from report_builder.mathematics.textbook.book.printer import BookPrinter
from report_builder.mathematics.textbook.book.simplest import Simplifier
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.model.expressions.tree import Node


class BookForm:
    """Called on an expression, it only puts the terms in order. `answer` simplifies too.

    A letter that a method brings in is a coefficient if it looks like one (A, a_0), and otherwise a variable (r, s).
    """

    def __init__(
        self,
        time: Expr,
        variables: Sequence[Expr],
        constants: Sequence[Expr],
        decimals: bool,
        other_letters: Iterable[str] = (),
    ) -> None:
        # Those in use, which a substitution must avoid.
        self.letters = {*other_letters, *(symbol.name for symbol in (time, *variables, *constants))}
        order = BookOrder(time, variables, constants)
        self._falling = BookPrinter(order, decimals)
        self._rising = BookPrinter(order, decimals, rising=True)
        self._simplifier = Simplifier(order, self._falling)

    def __call__(self, expr: Expr) -> Node:
        return self._falling(expr)

    def rising(self, expr: Expr) -> Node:
        """In rising powers, as a series is written."""
        return self._rising(expr)

    def in_order(self, terms: Iterable[Expr]) -> Node:
        """The sum of one or more terms, in the order given and with none combined."""
        total = self._falling.in_order(terms)
        return total if len(total.args) > 1 else total.args[0]

    def simplest(self, expr: Expr) -> Expr:
        """What `answer` prints, to go on working with."""
        return self._simplifier(expr)

    def answer(self, expr: Expr) -> Node:
        return self(self.simplest(expr))

    def answers(self, formulas: Mapping[str, Expr]) -> Formulas:
        return {unknown: self.answer(formula) for unknown, formula in formulas.items()}

    def equality(self, left: Expr, right: Expr) -> Equality:
        return Equality(left=self(left), right=self(right))
