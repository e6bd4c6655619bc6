"""The constant solutions of x' = h(x) g(t), which dividing by h sets aside, and those of a Bernoulli equation."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.derivations.findings import Constant, Constants, Solution
from report_builder.mathematics.precise import Real
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, is_zero
from report_builder.mathematics.textbook.zeros import zeros_in_symbols
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A formula is compared with a constant this long after its start. It is no round number, and so no period.
_LATER = 0.0137


class _Zero(NamedTuple):
    """Near `root`, the factor is about a multiple of (x - root)^order."""

    root: Expr
    order: Expr


def stays_put(model: Model, start: list[Node]) -> bool:
    """Whether every rate is zero at `start`, at all times."""
    system = Algebra(model, symbolic=False)
    state = dict(zip(system.variables, map(system.convert, start), strict=True))
    return bool(bounded(lambda: all(is_zero(rate.xreplace(state)) for rate in system.rates)))


def constants_of(model: Model, solution: Solution, start_time: Node) -> Constants:
    """Those that are real at the model's values, in the symbols that `solution` was worked in."""
    if solution.method not in ("separable", "bernoulli"):
        return Constants()
    found = bounded(lambda: _Search(model, solution, start_time).constants())
    return Constants(complete=False) if found is None else found


class _Search:
    def __init__(self, model: Model, solution: Solution, start_time: Node) -> None:
        self.solution = solution
        self.system = Algebra(model.in_numbers() if solution.in_numbers else model, symbolic=True)
        self.x = self.system.variables[0]
        self.x0 = sp.Symbol(solution.initial[0], real=True)
        typed = dict(model.parameters)
        self.values = {symbol: _number(typed[symbol.name]) for symbol in self.system.constants}
        self.values[self.system.time] = _number(start_time) + _LATER

    def constants(self) -> Constants:
        zeros = self._zeros(self.system.rates[0])
        found: dict[Real, Constant] = {}
        for zero in zeros:
            value = precise.maybe(zero.root, self.values)
            if value is None or precise.maybe(self.system.rates[0], self.values | {self.x: value}) != 0:
                continue
            coinciding = [other.order for other in zeros if precise.maybe(zero.root - other.root, self.values) == 0]
            order = precise.value(sp.Add(*coinciding), self.values)
            constant = Constant(value=self.system.tidy(zero.root), lost=self._is_missed(value), reachable=order < 1)
            found.setdefault(float(value), constant)
        return Constants(listed=[found[value] for value in sorted(found)])

    def _zeros(self, expr: Expr) -> list[_Zero]:
        """Those that do not move with time. Raises NotImplementedError where the factors do not show them all."""
        # Factoring would split ln(K/x) into a sum.
        return self._zeros_of_product(sp.factor_terms(expr) if expr.has(sp.log) else factorised(expr))

    def _zeros_of_product(self, product: Expr) -> list[_Zero]:
        zeros = []
        for factor in sp.Mul.make_args(product):
            base, power = factor.as_base_exp()
            if not base.has(self.x):
                continue
            if power.has(self.x):
                raise NotImplementedError
            if not power.is_negative:
                zeros += [_Zero(root, order * power) for root, order in self._zeros_of_base(base)]
        return zeros

    def _zeros_of_base(self, base: Expr) -> list[_Zero]:
        if base.is_Mul:
            return self._zeros_of_product(base)
        is_quadratic = base.is_polynomial(self.x) and sp.degree(base, self.x) <= 2
        if is_quadratic or (isinstance(base, sp.log) and base.args[0].is_rational_function(self.x)):
            roots = [root for root in zeros_in_symbols(base, self.x, self.values) if not root.has(self.system.time)]
            return [_Zero(root, sp.S(2 if is_zero(base.diff(self.x).subs(self.x, root)) else 1)) for root in roots]
        if isinstance(base, sp.log):
            return self._zeros(base.args[0] - 1)
        if base.is_positive:
            return []
        if self.solution.method == "bernoulli":
            # In a(t) x + b(t) x^n with a and b out of proportion, both terms must vanish.
            powers = [term.as_coeff_exponent(self.x)[1] for term in sp.Add.make_args(sp.expand(base))]
            return [_Zero(sp.S.Zero, sp.Min(*powers))]
        raise NotImplementedError

    def _is_missed(self, value: Real) -> bool:
        """Whether the general solution, started from this constant, is anything but the constant."""
        names = self.system.names | {self.x0.name: self.x0}
        sides = [(self.system.tidy(self.x), branch[0]) for branch in self.solution.formulas]
        if not sides and self.solution.relation:
            sides = [self.solution.relation.sides]
        at = self.values | {self.x: value, self.x0: value}
        return all(precise.maybe(to_sympy(left, names) - to_sympy(right, names), at) != 0 for left, right in sides)


def _number(constant: Node) -> Real:
    return precise.value(to_sympy(constant, {}), {})
