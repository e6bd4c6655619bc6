"""The vectors and matrices of a system's working, as numbers."""

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import CANCELLED, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.systems.findings import Rows, SystemWorking, Term, Vector
from report_builder.model.expressions.tree import Node


class Reading:
    """The matrix and the forcing are those that are printed."""

    def __init__(self, sheet: Sheet, working: SystemWorking) -> None:
        self.sheet = sheet
        self.working = working
        self.t = sheet.t
        # The variable in which the coefficients are constant.
        self.clock = sheet.value(working.logarithm) if working.logarithm else sheet.t
        self.size = len(working.state)
        self._unit = {sheet.symbol(working.roots.unit): sp.I}
        self.matrix = self.rows(working.matrix)
        self.forcing = self.vector(working.forcing) if working.forcing else sp.zeros(self.size, 1)

    def value(self, node: Node) -> Expr:
        return self.sheet.value(node).xreplace(self._unit)

    def vector(self, vector: Vector) -> Expr:
        return sp.Matrix(list(map(self.value, vector)))

    def rows(self, rows: Rows) -> Expr:
        return sp.Matrix([list(map(self.value, row)) for row in rows])

    def term(self, term: Term) -> Expr:
        return self.value(term.factor) * self.vector(term.vector)

    def total(self, terms: list[Term]) -> Expr:
        return sum(map(self.term, terms), sp.zeros(self.size, 1))

    def same(self, first: Expr, second: Expr) -> bool:
        """For two numbers or two matrices, which may be complex."""
        first, second = (each if isinstance(each, sp.MatrixBase) else sp.Matrix([each]) for each in (first, second))
        if first.shape != second.shape:
            return False
        return all(self.sheet.same(part, 0) for entry in first - second for part in parts(entry))

    def is_zero(self, matrix: Expr) -> bool:
        return self.same(matrix, sp.zeros(*matrix.shape))

    def excess(self, vector: Expr) -> Expr:
        """The forcing under which `vector` is a solution."""
        return vector.diff(self.t, self.working.order) / self.clock.diff(self.t) - self.matrix * vector


def parts(expr: Expr) -> tuple[Expr, Expr]:
    """The real and the imaginary part, where i is only ever added and multiplied."""
    if not expr.has(sp.I):
        return expr, sp.S.Zero
    if expr.is_Add:
        real, imaginary = zip(*map(parts, expr.args), strict=True)
        return sp.Add(*real), sp.Add(*imaginary)
    if expr.is_Mul:
        (a, b), (c, d) = map(parts, expr.as_two_terms())
        return a * c - b * d, a * d + b * c
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return parts(sp.expand(expr))
    if expr != sp.I:
        raise ValueError
    return sp.S.Zero, sp.S.One


def rank(matrix: Expr) -> int:
    """Of a matrix of numbers, in 120 digits."""
    if not matrix:
        return 0
    entries = [[mp.mpc(*(maybe(part, {}) for part in parts(entry))) for entry in row] for row in matrix.tolist()]
    sizes = mp.svd_c(mp.matrix(entries), compute_uv=False)
    return sum(size > CANCELLED * max(sizes) for size in sizes)
