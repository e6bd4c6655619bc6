"""The page on which a method works one first-order equation: its symbols, and the steps written so far."""

from contextlib import suppress
from functools import partial

import sympy as sp

from report_builder.mathematics.derivations.calculus import antiderivative
from report_builder.mathematics.derivations.findings import (
    InitialCondition,
    Integration,
    Relation,
    Rule,
    Solution,
    SolutionMethod,
    Step,
)
from report_builder.mathematics.precise import Untestable, vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.terms import Equation, Sum, equation
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model

# Roots and inverse functions hold only near the start, so a formula is tried this long after it.
_SOON = sp.Rational(1, 10**4)


class Working:
    """x' = rate with x(t0) = x0. C and A are constants of integration, and u is an unknown to substitute."""

    def __init__(self, model: Model, start_time: Node) -> None:
        self.model = model
        self.system = Algebra(model, symbolic=True)
        self.rate = self.system.rates[0]
        self.x = self.system.variables[0]
        self.t = self.system.time
        self.x0 = sp.Symbol(model.initial_names[0], real=True)
        self.t0 = to_sympy(start_time, {})
        self.start = InitialCondition(time=start_time, state=[name(self.x0.name)])
        self.C = sp.Symbol(model.unused("C", "K", "B"), real=True)
        self.A = sp.Symbol(model.unused("A", "B", "D"), real=True)
        self.u = sp.Symbol(model.unused("u", "v", "w"), real=True)
        constants = [*self.system.constants, self.x0, self.A, self.C]
        self.tidy = Tidy(constants, [self.x, self.u, self.t], self.system.tidy.decimals)
        self.steps: list[Step] = []

    def write(self, rule: Rule, *equations: Equation) -> None:
        self.steps.append(Step(rule=rule, equations=list(equations), symbols=self.model.symbols))

    def write_integral(self, left: Node, right: Expr) -> None:
        """left = right + C."""
        with_constant = Sum(terms=[self.tidy(right), self.tidy(self.C)])
        self.write(Integration(constant=self.C.name), equation(left, with_constant))

    def write_constant(self, constant: Expr, value: Expr) -> None:
        self.write(self.start, equation(self.tidy(constant), self.tidy(value)))

    def integral_in_time(self, expr: Expr) -> Expr:
        """An antiderivative that is real at the start: for a start before t = 0, that of 1/t is ln(-t)."""
        integral = antiderivative(expr, self.t)
        logs = [log for log in integral.atoms(sp.log) if log.args[0].subs(self.t, self.t0).is_negative]
        return integral.xreplace({log: sp.log(-log.args[0]) for log in logs})

    def at_start(self, expr: Expr) -> Expr:
        """The value at the start. The method is given up if there is none."""
        value = expr.subs({self.t: self.t0}).subs({self.x: self.x0})
        if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise NotImplementedError
        return value

    def finish(self, method: SolutionMethod, formulas: list[Expr], implicit: Equation | None = None) -> Solution:
        """Keep the branches that satisfy the equation; the task picks the one through each start."""
        branches = []
        for formula in filter(self._satisfies, formulas):
            tree = bounded(partial(self.tidy, formula))
            if tree:
                branches.append([tree])
        relation = None
        if implicit:
            relation = Relation(equation=implicit, start=self.start, symbols=self.model.symbols)
        return Solution(method=method, steps=self.steps, formulas=branches, initial=[self.x0.name], relation=relation)

    def _satisfies(self, formula: Expr) -> bool:
        residual = formula.diff(self.t) - self.rate.subs(self.x, formula)
        nearby = residual.subs(self.t, self.t0 + _SOON)
        # Test points are positive, and a branch may serve only negative starts.
        mirrored = nearby.subs(self.x0, -self.x0)
        for candidate in (nearby, mirrored):
            with suppress(Untestable):
                if vanishes(candidate):
                    return True
        return False
