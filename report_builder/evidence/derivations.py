"""Tests of worked algebra: the very expressions that are printed, each against what its rule claims."""

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from report_builder.evidence.reading import Malformed, Reader
from report_builder.evidence.step_forms import has_form
from report_builder.mathematics.derivations import findings as rules
from report_builder.mathematics.derivations.findings import Relation, Step
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.terms import Differential, Equation, Label, Roots, Term
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def steps_hold(model: Model, steps: Sequence[Step], relation: Relation | None = None) -> bool:
    """Whether each step follows, and then the implicit solution, for all parameters with the signs of `model`'s."""
    marker = _Marker(model)
    try:
        if not all(map(marker.follows, steps)):
            return False
        return relation is None or marker.is_particular(relation)
    except (ValueError, TypeError):
        # Besides Malformed, these are how SymPy refuses to compare a vector with a number or a longer vector.
        return False


class _Marker(Reader):
    """Reads a derivation line by line, keeping what later lines refer to."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.state = sp.Matrix(self.system.variables)
        self.previous: Equation | None = None
        # The latest general solution is `general` = 0. If it has one constant, `level` is that in terms of the rest.
        self.general: Expr | None = None
        self.constants: list[Expr] = []
        self.level: Expr | None = None
        self.eigenvalues: list[Expr] = []

    def follows(self, step: Step) -> bool:
        if not has_form(step, self.system.model):
            raise Malformed
        verdict = self._by_rule(step.rule, step.equations)
        self.previous = step.equations[-1]
        return verdict

    def _by_rule(self, rule: rules.Rule, equations: list[Equation]) -> bool:
        match rule:
            case rules.Rearrangement() | rules.Elimination():
                return all(map(self.holds, equations))
            case rules.PartialFractions():
                return self._splits_coefficient(*equations)
            case rules.BernoulliSubstitution():
                return self._substitutes(rule, *equations)
            case rules.IntegratingFactor():
                return self._multiplies(rule, *equations)
            case rules.Integration():
                return self._integrates(rule, *equations)
            case rules.InitialCondition():
                return self._fits_start(rule, equations)
            case rules.ConstantSolution():
                return self._rests(*equations)
            case rules.Characteristic():
                return self._finds_eigenvalues(rule, *equations)
            case rules.Eigenvectors():
                return self._finds_eigenvectors(equations)
            case rules.JordanChain():
                return self._finds_chain(equations)
            case rules.Superposition():
                return self._is_general(rule, *equations)
            case rules.FirstIntegral():
                return self._is_conserved(*equations)

    def _previous_left(self) -> Term:
        if self.previous is None:
            raise Malformed
        return self.previous.left

    def _splits_coefficient(self, equation: Equation) -> bool:
        differential = self._previous_left()
        if not isinstance(differential, Differential):
            raise Malformed
        return self.is_zero(self.value(equation.left) - self.coefficient(differential)) and self.holds(equation)

    def _substitutes(self, rule: rules.BernoulliSubstitution, definition: Equation, outcome: Equation) -> bool:
        unknown = definition.left
        if not isinstance(unknown, Node) or unknown.op != "name" or unknown.text in self.names:
            raise Malformed
        meaning = self.value(definition.right)
        self.names[unknown.text] = meaning
        power = self.state[0] ** (1 - self.value(rule.exponent))
        return self.is_zero(meaning - power) and self.holds(outcome)

    def _multiplies(self, rule: rules.IntegratingFactor, equation: Equation) -> bool:
        """The left sides are compared along any curve: along solutions both may be zero, whatever the factor."""
        self.rates = [sp.Dummy(real=True) for _ in self.state]
        multiplied = self.value(rule.factor) * self.value(self._previous_left())
        excess = self.value(equation.left) - multiplied
        self.rates = self.system.rates
        return self.is_zero(excess) and self.holds(equation)

    def _integrates(self, rule: rules.Integration, equation: Equation) -> bool:
        constant = self.symbol(rule.constant)
        self.general = self.difference(equation)
        self.constants = [constant]
        weight = self.general.diff(constant)
        if weight == 0 or weight.has(constant):
            return False
        self.level = -self.general.xreplace({constant: sp.S.Zero}) / weight
        return self._is_first_integral(self.level)

    def _is_conserved(self, equation: Equation) -> bool:
        return isinstance(equation.left, Label) and self._is_first_integral(self.value(equation.right))

    def _is_first_integral(self, quantity: Expr) -> bool:
        return bool(quantity.has(*self.state)) and self.is_zero(self.along(quantity))

    def _at_start(self, expr: Expr, start: rules.InitialCondition) -> Expr:
        state = dict(zip(self.state, map(self.value, start.state), strict=True))
        return self._at_start_time(expr, start).xreplace(state)

    def _at_start_time(self, expr: Expr, start: rules.InitialCondition) -> Expr:
        return expr.xreplace({self.system.time: self.value(start.time)})

    def _fits_start(self, rule: rules.InitialCondition, equations: list[Equation]) -> bool:
        values = {self.value(equation.left): self.value(equation.right) for equation in equations}
        if self.general is None or list(values) != self.constants:
            raise Malformed
        particular = self.general.xreplace(values)
        # At a singular point, such as t = 0 in t x = C, the relation holds whatever the state is.
        if not self._at_start_time(particular, rule).has(*self.state):
            return False
        return self.is_zero(self._at_start(particular, rule))

    def is_particular(self, relation: Relation) -> bool:
        """Whether `relation` is the general solution with its constant taken from the start."""
        if self.general is None or self.level is None:
            raise Malformed
        constant = self._at_start(self.level, relation.start)
        particular = self.general.xreplace({self.constants[0]: constant})
        return self.is_zero(self.difference(relation.equation) - particular)

    def _state_given_by(self, equation: Equation) -> Expr:
        if self.value(equation.left) != self.state:
            raise Malformed
        return self.value(equation.right)

    def _solves(self, state: Expr) -> bool:
        rates = self.rates_at(dict(zip(self.state, state, strict=True)))
        return self.is_zero(state.diff(self.system.time) - rates)

    def _rests(self, equation: Equation) -> bool:
        state = self._state_given_by(equation)
        return not state.has(self.system.time) and self._solves(state)

    def _is_general(self, rule: rules.Superposition, equation: Equation) -> bool:
        state = self._state_given_by(equation)
        self.general = self.state - state
        self.constants = [self.symbol(name) for name in rule.constants]
        wronskian = state.jacobian(self.constants).det(method="berkowitz")
        return self._solves(state) and not self.is_zero(wronskian)

    def _shifted(self, eigenvalue: Expr) -> Expr:
        return sp.Matrix(self.system.jacobian) - eigenvalue * sp.eye(len(self.state))

    def _finds_eigenvalues(self, rule: rules.Characteristic, polynomial: Equation, listed: Equation) -> bool:
        unknown = self.symbol(rule.unknown)
        if self.value(listed.left) != unknown or not isinstance(listed.right, Roots):
            raise Malformed
        self.eigenvalues = self._roots(listed.right)
        printed = self.difference(polynomial)
        determinant = (-self._shifted(unknown)).det(method="berkowitz")
        from_roots = sp.Mul(*(unknown - root for root in self.eigenvalues))
        return self.is_zero(printed - determinant) and self.is_zero(printed - from_roots)

    def _roots(self, listed: Roots) -> list[Expr]:
        """With multiplicity: a root that is listed alone stands for all."""
        roots = [self.value(root) for root in listed.real]
        for real, imaginary in listed.conjugate:
            center = self.value(real)
            offset = sp.I * self.value(imaginary)
            roots += [center + offset, center - offset]
        if len(roots) == 1:
            return roots * len(self.state)
        return roots

    def _named_vector(self, equation: Equation) -> Expr:
        vector = self.value(equation.right)
        if not isinstance(equation.left, Label) or not isinstance(vector, sp.MatrixBase):
            raise Malformed
        if vector.has(self.system.time, *self.state):
            raise Malformed
        return vector

    def _is_eigenvector(self, vector: Expr, eigenvalue: Expr) -> bool:
        return not self.is_zero(vector) and self.is_zero(self._shifted(eigenvalue) * vector)

    def _finds_eigenvectors(self, equations: list[Equation]) -> bool:
        if len(equations) > len(self.eigenvalues):
            raise Malformed
        vectors = list(map(self._named_vector, equations))
        return all(map(self._is_eigenvector, vectors, self.eigenvalues))

    def _finds_chain(self, equations: list[Equation]) -> bool:
        if not self.eigenvalues:
            raise Malformed
        vectors = list(map(self._named_vector, equations))
        shifted = self._shifted(self.eigenvalues[0])
        linked = all(self.is_zero(shifted * later - earlier) for earlier, later in pairwise(vectors))
        return linked and self._is_eigenvector(vectors[0], self.eigenvalues[0])
