"""Exact linear algebra on numbers that may hold roots and i. SymPy's own simplifies at every step, and is slow."""

import math
from collections.abc import Iterator, Sequence

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr


def parts(expr: Expr) -> tuple[Expr, Expr]:
    """The real and imaginary parts of what is multiplied out."""
    real, imaginary = expr.as_independent(sp.I, as_Add=True)
    return real, imaginary.xreplace({sp.I: sp.S.One})


def tidied(number: Expr) -> Expr:
    """Multiplied out, and zero if that is its value."""
    if number.is_Rational:
        return number
    real, imaginary = map(_tidied_real, parts(sp.expand(number)))
    return real + sp.expand_mul(sp.I * imaginary)


def _tidied_real(number: Expr) -> Expr:
    if number.is_Rational:
        return number
    if maybe(number, {}) == 0:
        return sp.S.Zero
    divides_by_sum = any(power.base.is_Add and power.exp.is_negative for power in number.atoms(sp.Pow))
    return sp.cancel(number) if divides_by_sum else number


def reciprocal(number: Expr) -> Expr:
    """With no i, and if possible no root, below the line."""
    real, imaginary = parts(number)
    if imaginary != 0:
        return tidied((real - sp.I * imaginary) * reciprocal(tidied(real**2 + imaginary**2)))
    return tidied(sp.radsimp(1 / real)) if real.is_Add else 1 / real


def times(first: Expr, second: Expr) -> Expr:
    """The product of two matrices of numbers."""
    return (first * second).applyfunc(tidied)


def _eliminated(matrix: Expr) -> Iterator[tuple[list[Expr], int]]:
    """The rows that elimination downwards leaves, each with the column of its leading 1."""
    pending = [list(map(tidied, row)) for row in matrix.tolist()]
    for column in range(matrix.cols):
        candidates = [row for row in pending if row[column] != 0]
        if not candidates:
            continue
        chosen = min(candidates, key=lambda row: not row[column].is_Rational)
        pending.remove(chosen)
        scale = reciprocal(chosen[column])
        leading = [tidied(scale * entry) for entry in chosen]
        leading[column] = sp.S.One
        pending = [_cleared(row, leading, column) for row in pending]
        yield leading, column


def row_reduced(matrix: Expr) -> tuple[Expr, list[int]]:
    """The rows of the reduced echelon form that are not zero, and the column of each one's leading 1."""
    done: list[list[Expr]] = []
    pivots = []
    for leading, column in _eliminated(matrix):
        done = [*(_cleared(row, leading, column) for row in done), leading]
        pivots.append(column)
    return sp.Matrix(len(done), matrix.cols, sp.flatten(done)), pivots


def _cleared(row: list[Expr], leading: list[Expr], column: int) -> list[Expr]:
    if row[column] == 0:
        return row
    return [tidied(entry - row[column] * other) for entry, other in zip(row, leading, strict=True)]


def echelon(matrix: Expr) -> dict[int, Expr]:
    """The rows of an echelon form, without fractions, by the column of each one's first entry."""
    return {column: without_fractions(sp.Matrix(row)) for row, column in _eliminated(matrix)}


def rank(vectors: Sequence[Expr]) -> int:
    return len(row_reduced(sp.Matrix.hstack(*vectors))[1])


def null_space(matrix: Expr) -> list[Expr]:
    """A vector for each free column, with 1 in that place."""
    reduced, pivots = row_reduced(matrix)
    basis = []
    for free in (column for column in range(matrix.cols) if column not in pivots):
        vector = sp.zeros(matrix.cols, 1)
        vector[free] = 1
        for row, pivot in enumerate(pivots):
            vector[pivot] = -reduced[row, free]
        basis.append(vector)
    return basis


def solved(matrix: Expr, right: Expr) -> Expr:
    """The solution in which every free unknown is zero. There must be one."""
    reduced, pivots = row_reduced(matrix.row_join(right))
    if pivots and pivots[-1] >= matrix.cols:
        raise NotImplementedError
    solution = sp.zeros(matrix.cols, right.cols)
    for row, pivot in enumerate(pivots):
        solution[pivot, :] = reduced[row, matrix.cols :]
    return solution


def inverse(matrix: Expr) -> Expr:
    return solved(matrix, sp.eye(matrix.rows))


def whole(vector: Expr) -> Expr:
    """Its shortest multiple that has a whole entry and no fractions: (2, 3), or (1 + i, 2)."""
    entries = [entry for entry in vector if entry != 0]
    if all(entry.is_Rational for entry in entries):
        return without_fractions(vector / entries[0])
    multiples = [without_fractions((vector * reciprocal(entry)).applyfunc(tidied)) for entry in entries]
    return min(multiples, key=_length)


def without_fractions(vector: Expr) -> Expr:
    """Its positive multiple whose numbers are whole and have no common factor."""
    sizes = [term.as_coeff_Mul()[0] for entry in vector for term in sp.Add.make_args(entry)]
    return vector * sp.Rational(math.lcm(*(size.q for size in sizes)), math.gcd(*(size.p for size in sizes)))


def _length(vector: Expr) -> tuple[int, int]:
    terms = [term for entry in vector for term in sp.Add.make_args(entry)]
    nodes = sum(1 for term in terms for _ in sp.preorder_traversal(term.as_coeff_Mul()[1]))
    return nodes, sum(abs(term.as_coeff_Mul()[0].p) for term in terms)
