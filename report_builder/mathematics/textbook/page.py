"""A problem in SymPy, with the parameters' values put in: the page on which a method works."""

from functools import cached_property
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.problem import Conditions, Problem
from report_builder.mathematics.textbook.slopes import differentiated
from report_builder.model.expressions.names import derivative_name, split_derivative


class Start(NamedTuple):
    """The value of each variable (y, y', ...) at one time."""

    time: Expr
    state: dict[str, Expr]


class Page:
    """A derivative is a symbol named y' or y''. `write` turns an expression into the tree that is printed.

    Numbers are printed as decimals if the author typed any, unless the page is `in_fractions`.
    """

    def __init__(self, problem: Problem, in_fractions: bool = False) -> None:
        self.problem = problem
        self.model = problem.model
        self.system = Algebra(self.model, symbolic=False)
        self.is_set_in_decimals = self.system.tidy.decimals
        self.system.tidy.decimals = self.is_set_in_decimals and not in_fractions
        self.t = self.system.time
        for unknown, order in self.model.orders.items():
            highest = derivative_name(unknown, order)
            self.system.names[highest] = sp.Symbol(highest, real=True)
        letter = self._letter_for_constants()
        self.constants = [sp.Symbol(f"{letter}{index}", real=True) for index in range(1, len(self.model.variables) + 1)]
        self.write = BookForm(
            self.t, self.system.variables, self.constants, self.system.tidy.decimals, self.model.symbols
        )

    def _letter_for_constants(self) -> str:
        """C, unless the model has a C1 of its own."""
        taken = {name.replace("_", "").rstrip("0123456789") for name in self.model.symbols if name[-1].isdigit()}
        return next(letter for letter in "CKABD" if letter not in taken)

    def derivative(self, unknown: str, order: int) -> Expr:
        return self.system.names[derivative_name(unknown, order)]

    @cached_property
    def residuals(self) -> list[Expr]:
        """Left side minus right side, of each equation as it was typed."""
        convert = self.system.convert
        return [convert(equation.left) - convert(equation.right) for equation in self.model.equations]

    def variable_of(self, variable: str, formulas: dict[str, Expr]) -> Expr:
        """y' from the formula for y."""
        unknown, order = split_derivative(variable)
        return differentiated(formulas[unknown], self.t, order)

    def times(self, conditions: Conditions) -> list[Expr]:
        """Those that the conditions name, in increasing order."""
        named = {self.system.convert(term.at) for condition in conditions for term in condition.terms}
        return sorted(named, key=float)

    def start(self, conditions: Conditions) -> Start | None:
        """None unless the conditions give each variable its value at one time."""
        times = self.times(conditions)
        if len(times) != 1 or any(len(condition.terms) != 1 for condition in conditions):
            return None
        state = {}
        for condition in conditions:
            (term,) = condition.terms
            state[term.variable] = self.system.convert(condition.value) / self.system.convert(term.coefficient)
        if set(state) != set(self.model.variables):
            return None
        return Start(times[0], {variable: state[variable] for variable in self.model.variables})
