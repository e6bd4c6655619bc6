"""A separable, linear or Bernoulli equation solved in terms of its starting value, as x = x0 e^(rt) is.

The methods are those of `textbook/first_order/`. Here their working becomes a list of steps, and x0 fixes the constant.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import sympy as sp

from report_builder.mathematics.derivations.findings import (
    BernoulliSubstitution,
    InitialCondition,
    IntegratingFactor,
    Integration,
    PartialFractions,
    Rearrangement,
    Relation,
    Rule,
    Solution,
    SolutionMethod,
    Step,
)
from report_builder.mathematics.derivations.values import with_factor_inside
from report_builder.mathematics.precise import Untestable, vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import attempt, bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.mathematics.symbolic.terms import (
    Bracketed,
    Derivative,
    Equation,
    Sum,
    Term,
    differential,
    equation,
)
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.family import Family
from report_builder.mathematics.textbook.first_order.findings import Bernoulli, Factor, Separation
from report_builder.mathematics.textbook.first_order.kinds import KINDS, Kind
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model

_NAMES: dict[str, SolutionMethod] = {
    "separation": "separable",
    "integrating_factor": "linear",
    "bernoulli": "bernoulli",
}
# Roots and inverse functions hold only near the start, so a formula is tried this long after it.
_SOON = sp.Rational(1, 10**4)
# A quotient of more operations than this reads better with like terms gathered.
_LONG_QUOTIENT = 12

_Line = tuple[Rule, list[Equation]]


def solve_scalar(model: Model, start_time: Node) -> Solution:
    """The solution through x(start_time) = x0, in the symbols that `model` has."""
    if Algebra(model, symbolic=True).piecewise:
        return Solution(method="none")
    out_of_work = False
    for kind in KINDS:
        if kind.name not in _NAMES:
            continue
        outcome = attempt(partial(_solved_by, kind, model, start_time))
        if outcome.value:
            return outcome.value
        out_of_work |= outcome.out_of_work
    return Solution(method="none", out_of_work=out_of_work)


def _solved_by(kind: Kind, model: Model, start_time: Node) -> Solution | None:
    return _FromStart(model, start_time, is_separation=kind.name == "separation").solved_by(kind)


class _FromStart:
    """C is the constant of integration. In a separation A takes its place, if the equation is exponentiated."""

    def __init__(self, model: Model, start_time: Node, is_separation: bool) -> None:
        system = Algebra(model, symbolic=True)
        self.model = model
        self.x0 = sp.Symbol(model.initial_names[0], real=True)
        self.start = InitialCondition(time=start_time, state=[name(self.x0.name)])
        self.C = sp.Symbol(model.unused("C", "K", "B"), real=True)
        self.A = sp.Symbol(model.unused("A", "B", "D"), real=True)
        u = sp.Symbol(model.unused("u", "v", "w"), real=True)
        constants = [*system.constants, self.x0, self.A, self.C]
        self.tidy = Tidy(constants, [*system.variables, u, system.time], system.tidy.decimals)
        self.desk = Desk(system, to_sympy(start_time, {}), self.tidy, self.A if is_separation else self.C, self.C)

    def solved_by(self, kind: Kind) -> Solution | None:
        if not kind.applies(self.desk) or (self.desk.rate == 0 and kind.name == "separation"):
            return None
        derivation = kind.derive(self.desk)
        steps, family = derivation.steps, derivation.family
        implicit = None
        if isinstance(steps, Separation):
            lines, family = self._separation(steps, family)
            constant = self._at_start(family.level)
            implicit = equation(lines[-1][1][0].left, self.tidy(family.right.xreplace({family.constant: constant})))
        else:
            assert isinstance(steps, Factor | Bernoulli)
            lines = list(self._linear(steps))
            constant = sp.expand_mul(self._at_start(family.level))
        lines.append((self.start, [equation(self.tidy(family.constant), self.tidy(constant))]))

        symbols = self.model.symbols
        trees = [
            bounded(partial(self.tidy, each)) for each in self._formulas(family, constant) if self._satisfies(each)
        ]
        return Solution(
            method=_NAMES[kind.name],
            steps=[Step(rule=rule, equations=equations, symbols=symbols) for rule, equations in lines],
            formulas=[[tree] for tree in trees if tree],
            initial=[self.x0.name],
            relation=Relation(equation=implicit, start=self.start, symbols=symbols) if implicit else None,
        )

    def _separation(self, steps: Separation, family: Family) -> tuple[list[_Line], Family]:
        """With the family of the last line. Rescaling a constant is of no use when a start is about to fix it."""
        desk = self.desk
        sides = (differential(steps.in_unknown, desk.y.name), differential(steps.in_time, desk.t.name))
        lines: list[_Line] = [(Rearrangement(name="separate"), [equation(*sides)])]
        if steps.fractions:
            lines.append((PartialFractions(), [equation(steps.in_unknown, steps.fractions)]))
        with_c = steps.integrated.right.replace({self.A.name: name(self.C.name)})
        lines.append(self._integration(steps.integrated.left, with_c))
        if steps.rewritten and steps.rewritten.scale is None:
            relation = steps.rewritten.relation
            exponentiation = Integration(name="exponentiate", constant=self.A.name)
            return [*lines, (exponentiation, [equation(relation.left, relation.right)])], family
        scale = desk.system.convert(steps.rewritten.scale) if steps.rewritten and steps.rewritten.scale else 1
        left, in_time = (sp.expand_mul(side / scale) for side in (family.left, family.right - self.A))
        return lines, Family(left, in_time + self.C, self.C)

    def _integration(self, left: Node, right: Node) -> _Line:
        terms: list[Term] = list(right.args) if right.op == "add" else [right]
        return Integration(constant=self.C.name), [equation(left, Sum(terms=terms))]

    def _linear(self, steps: Factor | Bernoulli) -> Iterator[_Line]:
        linear = steps if isinstance(steps, Factor) else steps.linear
        convert, time = self.desk.system.convert, self.desk.t.name
        unknown = sp.Symbol(linear.unknown, real=True)
        slope = Derivative(of=name(linear.unknown), by=time)
        term = to_sympy(linear.term, self.desk.system.names | {unknown.name: unknown})
        if isinstance(steps, Bernoulli):
            rate = self.tidy(convert(linear.forcing) - term)
            equations = [equation(name(linear.unknown), steps.meaning), equation(slope, rate)]
            yield BernoulliSubstitution(exponent=steps.power), equations
        left: list[Term] = [slope] if term == 0 else [slope, linear.term]
        yield Rearrangement(name="standard"), [equation(Sum(terms=left), linear.forcing)]
        derivative = Derivative(of=Bracketed(inside=linear.integrated.left), by=time)
        yield IntegratingFactor(factor=linear.factor), [equation(derivative, linear.source)]
        yield self._integration(linear.integrated.left, linear.integrated.right)

    def _at_start(self, expr: Expr) -> Expr:
        """The value at the start. The method is given up if there is none."""
        value = sp.expand_mul(expr, deep=False).subs({self.desk.t: self.desk.near}).subs({self.desk.y: self.x0})
        if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise NotImplementedError
        return min(value, sp.factor_terms(value), factorised(value), key=sp.count_ops)

    def _formulas(self, family: Family, constant: Expr) -> list[Expr]:
        desk = self.desk
        left, right = (without_bars(side, {desk.t: desk.near}) for side in family[:2])
        if family.constant == self.A:
            return self._by_growth(left, right / self.A)
        right = right.xreplace({family.constant: constant})
        self._at_start(right)
        formulas = Family(left, right, family.constant).solved_for(desk.y)
        if desk.constant == self.C:
            return formulas
        return [each if each.is_polynomial(desk.t) else with_factor_inside(each) for each in map(neatest, formulas)]

    def _by_growth(self, ratio: Expr, factor: Expr) -> list[Expr]:
        """The x at which `ratio` has grown from its start as `factor` has."""
        desk, growth = self.desk, sp.Dummy(positive=True)
        since_start = sp.powsimp(factor / self._at_start(factor))
        since_start = since_start.replace(sp.exp, lambda exponent: sp.exp(sp.factor_terms(exponent)))
        roots = Family(ratio, ratio.xreplace({desk.y: self.x0}) * growth, self.A).solved_for(desk.y)
        if ratio.is_polynomial(desk.y) and sp.degree(ratio, desk.y) == 1:
            roots = [sp.collect(sp.expand(root), growth) for root in roots]
        elif ratio.is_rational_function(desk.y):
            roots = [_gathered(root, growth) for root in roots]
        return [root.subs(growth, since_start) for root in roots]

    def _satisfies(self, formula: Expr) -> bool:
        """The task picks, among the branches that satisfy the equation, the one through each start."""
        desk = self.desk
        residual = formula.diff(desk.t) - desk.rate.subs(desk.y, formula)
        nearby = residual.subs(desk.t, desk.near + _SOON)
        # Test points are positive, and a branch may serve only negative starts.
        mirrored = nearby.subs(self.x0, -self.x0)
        for candidate in (nearby, mirrored):
            with suppress(Untestable):
                if vanishes(candidate):
                    return True
        return False


def _gathered(quotient: Expr, growth: Expr) -> Expr:
    """Factored; and if that is long, with the terms in `growth` gathered above and below the line."""
    plain = factorised(quotient)
    if sp.count_ops(plain) <= _LONG_QUOTIENT:
        return plain
    top, bottom = sp.fraction(plain)
    top = sp.collect(sp.expand(top), growth, factorised)
    bottom = sp.collect(sp.expand(bottom), growth, factorised)
    return top / bottom
