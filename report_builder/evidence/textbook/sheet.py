"""The marker's own reading of a problem: its equations in numbers, and the value of a printed formula."""

from collections.abc import Mapping

import sympy as sp

from report_builder.evidence.identities import is_identity
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.problem import Conditions, Problem
from report_builder.model.conditions import Condition
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node


class Sheet:
    """A derivative is a symbol named y' or y''. Any name that the model lacks is a real symbol too."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = problem.model
        self._values = {name: to_sympy(value, {}) for name, value in self.model.parameters}
        self.t = self.symbol(self.model.time)
        self.rates = list(map(self.value, self.model.rates))
        self.residuals = [self.value(equation.left) - self.value(equation.right) for equation in self.model.equations]

    def symbol(self, name: str) -> Expr:
        return sp.Symbol(name, real=True)

    def value(self, node: Node) -> Expr:
        return to_sympy(node, {name: self._values.get(name, self.symbol(name)) for name in node.names()})

    def same(self, first: Expr, second: Expr) -> bool:
        """Whether they are equal for all values of their symbols."""
        return is_identity(sp.S(first - second))

    def state(self, formulas: Mapping[str, Node]) -> dict[Expr, Expr]:
        """Each unknown and its derivatives, up to the highest in the equations."""
        state = {}
        for unknown, highest in self.model.orders.items():
            formula = self.value(formulas[unknown])
            for order in range(highest + 1):
                state[self.symbol(derivative_name(unknown, order))] = formula
                formula = formula.diff(self.t)
        return state

    def variables(self, state: Mapping[Expr, Expr]) -> list[Expr]:
        """The part of a state that the first-order system has."""
        return [state[self.symbol(variable)] for variable in self.model.variables]

    def at(self, expr: Expr, time: Real) -> Real | None:
        return maybe(expr, {self.t: mp.mpf(time)})

    def times(self, conditions: Conditions) -> list[Real]:
        named = {maybe(self.value(term.at), {}) for condition in conditions for term in condition.terms}
        return sorted(time for time in named if time is not None)

    def left_side(self, condition: Condition, state: Mapping[Expr, Expr]) -> Expr:
        total = sp.S.Zero
        for term in condition.terms:
            there = state[self.symbol(term.variable)].subs(self.t, self.value(term.at))
            total += self.value(term.coefficient) * there
        return total
