"""The marker's reading of a first-order equation, and of the relation that is said to solve it."""

from functools import cached_property

import sympy as sp

from report_builder.evidence.textbook.integrals import integral_holds
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.first_order.findings import Bernoulli, Factor, FirstOrderWorking, Substitution
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.problem import Problem
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node

# Unremarkable times, of which those at which a formula has a value are used.
_TIMES = (0.0137, 0.37, 1.31, 2.93, 11.3, -0.0193, -0.41, -1.7)
_ORIGINS = (0, *(2**power for power in range(2, 21)))
# Two values that were reached by different routes, each losing digits to cancellation, agree to this share.
_AGREEMENT = mp.mpf(10) ** -30
# A typed number has fewer digits than this, and the float that stands for it has 130.
_LARGEST_DENOMINATOR = 10**50


def agree(first: Real, second: Real, size: Real = 0) -> bool:
    return bool(abs(first - second) <= _AGREEMENT * (abs(first) + abs(second) + abs(size)))


class Reading(Sheet):
    """y' = rate, whose solutions are said to be those of left = right, for the values of the `constant`."""

    def __init__(self, problem: Problem, working: FirstOrderWorking, constant: str) -> None:
        super().__init__(problem)
        (self.y,) = map(self.symbol, self.model.variables)
        (self.rate,) = self.rates
        self.slope = self.symbol(derivative_name(self.y.name, 1))
        self.constant = self.symbol(constant)
        self.left, self.right = self.sides(working.relation)
        self.level = self.level_of(working.relation, self.constant)
        self.side = working.steps.side if isinstance(working.steps, Substitution) else None
        self.origin = self._origin(working)

    def _origin(self, working: FirstOrderWorking) -> int:
        """Tests are made about this time, which is zero unless a root or a logarithm has no value near there."""
        steps = working.steps.linear if isinstance(working.steps, Bernoulli) else working.steps
        exponent = self.value(steps.exponent.value) if isinstance(steps, Factor) and steps.exponent else 0
        insides = self.one_sided(sp.Tuple(self.left, self.right, exponent))

        def is_real_about(origin: int) -> bool:
            return any(all((self.at(inside, origin + time) or 0) > 0 for inside in insides) for time in _TIMES[:4])

        return 0 if self.side == "negative" else next(filter(is_real_about, _ORIGINS), 0)

    def one_sided(self, expr: Expr) -> list[Expr]:
        """The functions of t alone that must be positive, being under a root or in a logarithm."""
        insides = [power.base for power in expr.atoms(sp.Pow) if not power.exp.is_Integer]
        insides += [logarithm.args[0] for logarithm in expr.atoms(sp.log)]
        return [inside for inside in insides if inside.free_symbols == {self.t} and not inside.has(sp.Abs)]

    def value(self, node: Node) -> Expr:
        """With high roots as fractions. As floats, their sums would leave a rounding error where they cancel."""
        expr = super().value(node)
        return expr.xreplace({x: sp.Rational(x).limit_denominator(_LARGEST_DENOMINATOR) for x in expr.atoms(sp.Float)})

    def same(self, first: Expr, second: Expr) -> bool:
        """Identities are tried at positive values, which is the wrong side for some."""
        return super().same(sp.S(first - second).xreplace(self._to_domain), 0)

    @cached_property
    def _to_domain(self) -> dict[Expr, Expr]:
        """Where t is negative, a root such as sqrt(t y) has a value only if y is negative too."""
        if self.side != "negative":
            return {self.t: self.t + self.origin}
        has_value = any(self.at_point(self.rate, -1, mp.mpf(state)) is not None for state in _TIMES if state > 0)
        return {self.t: -self.t} if has_value else {self.t: -self.t, self.y: -self.y}

    def sides(self, equality: Equality) -> tuple[Expr, Expr]:
        return self.value(equality.left), self.value(equality.right)

    def level_of(self, relation: Equality, constant: Expr) -> Expr:
        """The value that the constant has at a point. It has none unless the right side is linear in it."""
        left, right = self.sides(relation)
        weight = right.diff(constant)
        if weight == 0 or weight.has(constant) or left.has(constant):
            return sp.nan
        return (left - right.xreplace({constant: sp.S.Zero})) / weight

    def is_conserved(self, quantity: Expr, unknown: Expr, rate: Expr) -> bool:
        change = quantity.diff(self.t) + quantity.diff(unknown) * rate
        return bool(quantity.has(unknown)) and self.same(change, 0)

    def integrates(self, integral: Integral, integrand: Expr, variable: Expr) -> bool:
        is_the_one = integral.variable == variable.name and self.same(self.value(integral.integrand), integrand)
        return is_the_one and integral_holds(self, integral)

    def is_free_of(self, node: Node, *symbols: Expr) -> bool:
        return not {symbol.name for symbol in symbols} & set(node.names())

    def some_times(self) -> list[Real]:
        """On the side of zero for which the solution is claimed, and near any conditions too."""
        given = [time for case in self.problem.cases for time in self.times(case)]
        times = [*(self.origin + mp.mpf(time) for time in _TIMES), *(time + mp.mpf(_TIMES[0]) for time in given[:1])]
        return [time for time in times if self.side is None or (time > 0) == (self.side == "positive")]

    def at_point(self, expr: Expr, time: Real, state: Real) -> Real | None:
        return maybe(expr, {self.t: mp.mpf(time), self.y: state})

    def is_solved_at(self, formula: Expr, slope: Expr, time: Real) -> bool | None:
        """By a `formula` with this `slope`. None where either side has no value."""
        state, claimed = self.at(formula, time), self.at(slope, time)
        rate = None if state is None else self.at_point(self.rate, time, state)
        return None if claimed is None or rate is None else agree(claimed, rate, state)
