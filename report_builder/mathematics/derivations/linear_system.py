"""The worked solution of two linear equations with constant coefficients, by eigenvalues."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.derivations.findings import (
    Characteristic,
    ConstantSolution,
    Eigenvectors,
    InitialCondition,
    JordanChain,
    Rearrangement,
    Rule,
    Solution,
    Step,
    Superposition,
)
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import attempt
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.terms import (
    Complex,
    Derivative,
    Equation,
    Label,
    Matrix,
    Product,
    Roots,
    Sum,
    Term,
    equation,
)
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, name, number
from report_builder.model.system import Model

_EIGENVALUE = "lambda"
# An eigenvector is scaled to whole numbers if its denominator is below this: (3, 2), but (1, 0.37).
_SMALL_DENOMINATOR = 20


class _Mode(NamedTuple):
    """The solution exp(growth t) vector, where the vector may depend on t."""

    growth: Expr
    vector: Expr


def solve_plane(model: Model, start_time: Node) -> Solution:
    """In numbers, because the form of the solution depends on them."""
    system = Algebra(model.in_numbers(), symbolic=False)
    if not model.autonomous or not all(entry.is_number for entry in sp.flatten(system.jacobian)):
        return Solution(method="none")
    outcome = attempt(lambda: _LinearSystem(system).solve(start_time))
    return outcome.value or Solution(method="none", out_of_work=outcome.out_of_work)


class _LinearSystem:
    """state' = coefficients state + forcing, and the steps written so far."""

    def __init__(self, system: Algebra) -> None:
        self.model = system.model
        self.t = system.time
        self.state = sp.Matrix(system.variables)
        self.coefficients = sp.Matrix(system.jacobian)
        self.forcing = sp.expand(sp.Matrix(system.rates) - self.coefficients * self.state)
        self.forced = any(self.forcing)
        self.initial = sp.Matrix([sp.Symbol(key, real=True) for key in self.model.initial_names])
        letter = self.model.unused("c", "k", "a")
        self.weights = [sp.Symbol(f"{letter}_{index}", real=True) for index in (1, 2)]
        self.tidy = Tidy([*self.initial, *self.weights], [self.t], system.tidy.decimals)
        self.steps: list[Step] = []

    def solve(self, start_time: Node) -> Solution | None:
        if self.forcing.free_symbols:
            return None
        if self.forced and self.coefficients.det() == 0:
            return None
        self._write_matrix_form()
        rest = self._equilibrium()
        modes = self._modes()
        self._write_general(rest, modes)
        formulas = self._through_start(rest, modes, start_time)
        return Solution(
            method="eigenvalues",
            steps=self.steps,
            formulas=[[self.tidy(formula) for formula in formulas]],
            initial=self.model.initial_names,
            in_numbers=True,
        )

    def _write(self, rule: Rule, *equations: Equation) -> None:
        self.steps.append(Step(rule=rule, equations=list(equations), symbols=self.model.symbols))

    def _matrix(self, entries: Expr) -> Matrix:
        return Matrix(rows=self.tidy.rows(entries.tolist()))

    def _named(self, letter: str, vector: Expr, index: int | None = None) -> Equation:
        return equation(Label(letter=letter, is_vector=True, index=index), self._matrix(vector))

    def _write_matrix_form(self) -> None:
        state = self._matrix(self.state)
        right: list[Term] = [Product(factors=[self._matrix(self.coefficients), state])]
        if self.forced:
            right.append(self._matrix(self.forcing))
        self._write(Rearrangement(name="matrix"), equation(Derivative(of=state, by=self.t.name), Sum(terms=right)))

    def _equilibrium(self) -> Expr:
        if not self.forced:
            return sp.zeros(2, 1)
        rest = -self.coefficients.solve(self.forcing)
        self._write(ConstantSolution(), equation(self._matrix(self.state), self._matrix(rest)))
        return rest

    def _modes(self) -> list[_Mode]:
        """Two independent solutions of the homogeneous system. The eigenvalues are mean ± sqrt(gap)."""
        mean = self.coefficients.trace() / 2
        gap = sp.expand(mean**2 - self.coefficients.det())
        width = sp.sqrt(abs(gap))
        if gap < 0:
            return self._complex_modes(mean, width)
        if gap > 0:
            return self._distinct_modes([mean - width, mean + width])
        return self._repeated_modes(mean)

    def _write_characteristic(self, roots: Roots) -> None:
        unknown = name(_EIGENVALUE)
        terms: list[Term] = [Node("pow", (unknown, number(2)))]
        for term in (-self.coefficients.trace() * sp.Symbol(_EIGENVALUE), self.coefficients.det()):
            if term != 0:
                terms.append(self.tidy(term))
        polynomial = equation(Sum(terms=terms), number(0))
        self._write(Characteristic(unknown=_EIGENVALUE), polynomial, equation(unknown, roots))

    def _write_eigenvectors(self, modes: list[_Mode]) -> None:
        named = [self._named("v", mode.vector, index) for index, mode in enumerate(modes, start=1)]
        self._write(Eigenvectors(name="vectors"), *named)

    def _distinct_modes(self, roots: list[Expr]) -> list[_Mode]:
        self._write_characteristic(Roots(real=[self.tidy(root) for root in roots]))
        modes = [_Mode(root, _eigenvector(self.coefficients, root)) for root in roots]
        self._write_eigenvectors(modes)
        return modes

    def _complex_modes(self, growth: Expr, frequency: Expr) -> list[_Mode]:
        self._write_characteristic(Roots(conjugate=[(self.tidy(growth), self.tidy(frequency))]))
        real, imaginary = _eigenvector(self.coefficients, growth + sp.I * frequency).as_real_imag()
        vector = Complex(real=self._matrix(real), imaginary=self._matrix(imaginary))
        self._write(Eigenvectors(name="complex"), equation(Label(letter="v", is_vector=True), vector))
        cosine = sp.cos(frequency * self.t)
        sine = sp.sin(frequency * self.t)
        return [_Mode(growth, real * cosine - imaginary * sine), _Mode(growth, real * sine + imaginary * cosine)]

    def _repeated_modes(self, root: Expr) -> list[_Mode]:
        self._write_characteristic(Roots(real=[self.tidy(root)]))
        across = sp.Matrix([1, 0])
        up = sp.Matrix([0, 1])
        if self.coefficients.is_diagonal():
            modes = [_Mode(root, across), _Mode(root, up)]
            self._write_eigenvectors(modes)
            return modes
        shifted = self.coefficients - root * sp.eye(2)
        second = up if any(shifted * up) else across
        first = shifted * second
        self._write(JordanChain(), self._named("v", first), self._named("w", second))
        return [_Mode(root, first), _Mode(root, first * self.t + second)]

    def _write_general(self, rest: Expr, modes: list[_Mode]) -> None:
        terms: list[Term] = [self._matrix(rest)] if self.forced else []
        for weight, mode in zip(self.weights, modes, strict=True):
            size = self.tidy(weight * sp.exp(mode.growth * self.t))
            terms.append(Product(factors=[size, self._matrix(mode.vector)]))
        rule = Superposition(constants=[weight.name for weight in self.weights])
        self._write(rule, equation(self._matrix(self.state), Sum(terms=terms)))

    def _through_start(self, rest: Expr, modes: list[_Mode], start_time: Node) -> Expr:
        columns = [sp.exp(mode.growth * self.t) * mode.vector for mode in modes]
        fundamental = sp.Matrix.hstack(*columns)
        at_start = fundamental.subs(self.t, to_sympy(start_time, {}))
        values = (at_start.inv() * (self.initial - rest)).applyfunc(_rationalised)
        equations = []
        for weight, value in zip(self.weights, values, strict=True):
            equations.append(equation(self.tidy(weight), self.tidy(value)))
        state = [name(key) for key in self.model.initial_names]
        self._write(InitialCondition(time=start_time, state=state), *equations)
        return rest + fundamental * values


def _rationalised(expr: Expr) -> Expr:
    return sp.expand(sp.radsimp(expr))


def _eigenvector(coefficients: Expr, value: Expr) -> Expr:
    """Scaled so that its first entry that is not zero is 1, or a small whole number."""
    (a, b), (c, d) = coefficients.tolist()
    vector = sp.Matrix([b, value - a])
    if b == 0 and value == a:
        vector = sp.Matrix([value - d, c])
    if not any(vector):
        return sp.Matrix([1, 0])
    leading = next(entry for entry in vector if entry != 0)
    vector = (vector / leading).applyfunc(_rationalised)
    if vector[1].is_Rational and vector[1].q < _SMALL_DENOMINATOR:
        return vector * vector[1].q
    return vector
