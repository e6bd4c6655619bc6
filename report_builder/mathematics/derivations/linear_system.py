"""Two linear equations in terms of their starting values: the textbook's solution, retold in the released steps."""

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
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.problem import Problem
from report_builder.mathematics.textbook.systems.arithmetic import parts
from report_builder.mathematics.textbook.systems.form import MatrixForm, first_order_form, obstacle
from report_builder.mathematics.textbook.systems.homogeneous import solve_homogeneous
from report_builder.mathematics.textbook.systems.spectrum import vector_parts
from report_builder.mathematics.textbook.systems.trials import by_trials, has_trial_form
from report_builder.mathematics.textbook.systems.writing import Writer
from report_builder.model.expressions.tree import Node, name, number
from report_builder.model.system import Model


def solve_plane(model: Model, start_time: Node) -> Solution:
    """In numbers, because the form of the solution depends on them."""
    outcome = attempt(lambda: _if_linear(Page(Problem(model.in_numbers())), start_time))
    return outcome.value or Solution(method="none", out_of_work=outcome.out_of_work)


def _if_linear(page: Page, start_time: Node) -> Solution | None:
    if obstacle(page.system):
        return None
    form = first_order_form(page.system)
    return _Retelling(page, form).solution(start_time) if has_trial_form(form) else None


class _Retelling:
    """The solved system, and the steps written so far."""

    def __init__(self, page: Page, form: MatrixForm) -> None:
        self.model = page.model
        self.t = page.t
        self.form = form
        self.state = sp.Matrix(page.system.variables)
        self.homogeneous = solve_homogeneous(page, form)
        terms, _ = by_trials(self.homogeneous, Writer(page, self.homogeneous))
        self.forced = sum((factor * vector for factor, vector in terms), sp.zeros(2, 1))
        self.initial = sp.Matrix([sp.Symbol(key, real=True) for key in self.model.initial_names])
        letter = self.model.unused("c", "k", "a")
        self.weights = [sp.Symbol(f"{letter}_{index}", real=True) for index in (1, 2)]
        self.tidy = Tidy([*self.initial, *self.weights], [self.t], page.system.tidy.decimals)
        self.steps: list[Step] = []

    def solution(self, start_time: Node) -> Solution:
        self._write_matrix_form()
        if self.form.is_forced and not self.forced.has(self.t):
            self._write(ConstantSolution(), equation(self._matrix(self.state), self._matrix(self.forced)))
        self._write_characteristic()
        self._write_eigenvectors()
        self._write_general()
        formulas = self._through_start(start_time)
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
        right: list[Term] = [Product(factors=[self._matrix(self.form.matrix), state])]
        if self.form.is_forced:
            right.append(self._matrix(self.form.forcing))
        self._write(Rearrangement(name="matrix"), equation(Derivative(of=state, by=self.t.name), Sum(terms=right)))

    def _write_characteristic(self) -> None:
        letter, spaces = self.homogeneous.letter, self.homogeneous.spaces
        powers = [self.homogeneous.determinant.coeff(letter, power) * letter**power for power in (2, 1, 0)]
        polynomial = equation(Sum(terms=[self.tidy(term) for term in powers if term != 0]), number(0))
        if spaces[0].is_complex:
            growth, frequency = parts(spaces[0].value)
            roots = Roots(conjugate=[(self.tidy(growth), self.tidy(frequency))])
        else:
            roots = Roots(real=[self.tidy(space.value) for space in spaces])
        self._write(Characteristic(unknown=letter.name), polynomial, equation(name(letter.name), roots))

    def _write_eigenvectors(self) -> None:
        spaces = self.homogeneous.spaces
        vectors = [vector for space in spaces for chain in space.chains for vector in chain]
        if spaces[0].is_complex:
            real, imaginary = vector_parts(vectors[0])
            vector = Complex(real=self._matrix(real), imaginary=self._matrix(imaginary))
            self._write(Eigenvectors(name="complex"), equation(Label(letter="v", is_vector=True), vector))
        elif spaces[0].longest_chain > 1:
            self._write(JordanChain(), *map(self._named, "vw", vectors))
        else:
            named = [self._named("v", vector, index) for index, vector in enumerate(vectors, start=1)]
            self._write(Eigenvectors(name="vectors"), *named)

    def _write_general(self) -> None:
        terms: list[Term] = [self._matrix(self.forced)] if self.form.is_forced else []
        for size, vector in self.homogeneous.terms(self.weights):
            terms.append(Product(factors=[self.tidy(size), self._matrix(vector)]))
        rule = Superposition(constants=[weight.name for weight in self.weights])
        self._write(rule, equation(self._matrix(self.state), Sum(terms=terms)))

    def _through_start(self, start_time: Node) -> Expr:
        begin = to_sympy(start_time, {})
        undone = self.homogeneous.fundamental_inverse.subs(self.t, begin)
        values = sp.expand(undone * (self.initial - self.forced.subs(self.t, begin)))
        equations = []
        for weight, value in zip(self.weights, values, strict=True):
            equations.append(equation(self.tidy(weight), self.tidy(value)))
        state = [name(key) for key in self.model.initial_names]
        self._write(InitialCondition(time=start_time, state=state), *equations)
        return self.forced + self.homogeneous.fundamental * values
