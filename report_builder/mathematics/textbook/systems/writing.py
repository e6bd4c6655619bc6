"""Vectors, matrices and eigenspaces as the trees that are printed."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.mathematics.textbook.systems.arithmetic import parts, row_reduced, without_fractions
from report_builder.mathematics.textbook.systems.findings import Eigenspace, Motion, Rows, Term, Vector
from report_builder.mathematics.textbook.systems.homogeneous import Homogeneous, rate_of
from report_builder.mathematics.textbook.systems.spectrum import Space
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.tree import ZERO, Node, product


class Writer:
    def __init__(self, page: Page, homogeneous: Homogeneous) -> None:
        self._write = page.write
        self._form = homogeneous.form
        self._unit = sp.Symbol(homogeneous.roots.unit, real=True)
        self.letter = homogeneous.letter
        self.components = [sp.Symbol(name, real=True) for name in _component_names(page, len(self._form.state))]
        # The letters that the model uses, alone or with a subscript.
        self.stems = {name.rstrip("0123456789_") for name in _names_in_use(page)}

    def entry(self, expr: Expr) -> Node:
        return self._write(expr.xreplace({sp.I: self._unit}))

    def vector(self, vector: Expr) -> Vector:
        return list(map(self.entry, vector))

    def rows(self, matrix: Expr) -> Rows:
        return [list(map(self.entry, row)) for row in matrix.tolist()]

    def term(self, factor: Expr, vector: Expr) -> Term:
        return Term(factor=self._write(factor), vector=self.vector(vector))

    def shifted(self) -> Rows:
        """A - λI, with λ last in each entry."""
        rows = self.rows(self._form.matrix)
        for index, entry in enumerate(self._form.matrix.diagonal()):
            terms = sp.Add.make_args(entry) if entry != 0 else ()
            rows[index][index] = self._write.in_order([*terms, -self.letter])
        return rows

    def space(self, space: Space) -> Eigenspace:
        time = self._form.time
        is_plain = not space.is_complex and space.longest_chain == 1
        modes = [] if is_plain else space.modes(time)
        return Eigenspace(
            value=self.entry(space.value),
            shifted=self.rows(space.shifted),
            relations=[self.combination(row, self.components) for row in _relations(space.shifted)],
            chains=[list(map(self.vector, chain)) for chain in space.chains],
            exponential=self._by_eulers_formula(space.value) if space.is_complex else None,
            solutions=[self.term(sp.exp(mode.growth * time), mode.vector) for mode in modes],
            motion=self._motion(space.value) if self._form.order == 2 else None,
        )

    def combination(self, weights: Expr, letters: list[Expr]) -> Node:
        """In the order of the letters, each after its weight."""
        terms = []
        for weight, component in zip(weights, letters, strict=True):
            weight = weight.xreplace({sp.I: self._unit})
            if weight.is_Add and all(term.could_extract_minus_sign() for term in weight.args):
                terms.append(Node("neg", (self._times(-weight, component),)))
            elif weight != 0:
                terms.append(self._times(weight, component))
        if len(terms) > 1:
            return Node("add", tuple(terms))
        return terms[0] if terms else ZERO

    def _times(self, weight: Expr, component: Expr) -> Node:
        if weight == 1:
            return self._write(component)
        if not weight.is_Add and weight.could_extract_minus_sign():
            return Node("neg", (self._times(-weight, component),))
        return product([self._write(weight), self._write(component)])

    def _by_eulers_formula(self, value: Expr) -> Node:
        growth, frequency = parts(value)
        time = self._form.time
        wave = self._write.in_order([sp.cos(frequency * time), self._unit * sp.sin(frequency * time)])
        return wave if growth == 0 else product([self._write(sp.exp(growth * time)), wave])

    def _motion(self, value: Expr) -> Motion:
        rate = self._write(rate_of(value))
        if value == 0:
            return Motion(kind="drift", rate=rate)
        return Motion(kind="oscillation" if sign_of(value) < 0 else "growth", rate=rate)


def _relations(shifted: Expr) -> list[Expr]:
    """The rows of the echelon form. But where one row says it all, it is read from the matrix."""
    reduced, _ = row_reduced(shifted)
    if reduced.rows == 1 and not all(entry.is_Rational for entry in reduced):
        return [without_fractions(sp.Matrix(next(row for row in shifted.tolist() if any(row))))]
    return [without_fractions(sp.Matrix(row)) for row in reduced.tolist()]


def _names_in_use(page: Page) -> set[str]:
    return {canonical(name) for name in (*page.model.symbols, *dict(page.model.printed_as).values())}


def _component_names(page: Page, count: int) -> list[str]:
    taken = _names_in_use(page)
    for stem in ("k", "p", "q", "xi", "eta", "zeta"):
        names = [f"{stem}{index}" for index in range(1, count + 1)]
        if taken.isdisjoint(names):
            return names
    raise NotImplementedError
