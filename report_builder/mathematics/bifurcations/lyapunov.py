"""The first Lyapunov coefficient of a Hopf point in any number of variables, by Kuznetsov's projection formula."""

from report_builder.mathematics import precise
from report_builder.mathematics.precise import DenseMatrix, Point, Real, Undefined, mp
from report_builder.mathematics.stability.linearisation import Matrix
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch

# The derivatives of one order that are not zero, by the row of the rate and then the index of each variable.
_Derivatives = dict[tuple[int, ...], Real]

# A sum below this share of its terms is zero, as an eigenvalue is.
_CANCELLED_SHARE = 1e-25


def first_lyapunov_sign(system: Algebra, at: Point, matrix: Matrix, frequency: Real) -> int | None:
    """Negative if small orbits shrink at the critical value. None where the rates have no third derivatives."""
    try:
        second, third = (_derivatives(system, at, order) for order in (2, 3))
    except Undefined:
        return None
    jacobian = mp.matrix(matrix)
    roots, vectors = mp.eig(jacobian)
    index = min(range(len(roots)), key=lambda other: abs(roots[other] - 1j * frequency))
    mode = vectors[:, index]
    conjugate = mode.conjugate()
    projection = _left_eigenvector(jacobian, roots[index], mode)

    shift = -(jacobian**-1) * _applied(second, mode, conjugate)
    overtone = (2j * frequency * mp.eye(len(matrix)) - jacobian) ** -1 * _applied(second, mode, mode)
    terms = [
        _applied(third, mode, mode, conjugate),
        2 * _applied(second, mode, shift),
        _applied(second, conjugate, overtone),
    ]
    coefficient = sum(mp.re((projection * term)[0]) for term in terms)
    size = mp.norm(projection) * sum(map(mp.norm, terms))
    if abs(coefficient) > _CANCELLED_SHARE * size:
        return precise.sign(coefficient)
    # A term with a corner, such as the drag v|v|, damps an orbit without showing in these derivatives.
    return None if any(rate.has(Switch, Floor) for rate in system.rates) else 0


def _left_eigenvector(jacobian: DenseMatrix, root: precise.Complex, mode: DenseMatrix) -> DenseMatrix:
    """As a row whose product with `mode` is 1."""
    roots, vectors = mp.eig(jacobian.T)
    row = vectors[:, min(range(len(roots)), key=lambda index: abs(roots[index] - root))].T
    return row / (row * mode)[0]


def _derivatives(system: Algebra, at: Point, order: int) -> _Derivatives:
    formulas: dict[tuple[int, ...], Expr] = {(row,): rate for row, rate in enumerate(system.rates)}
    for _ in range(order):
        formulas = {
            (*key, index): formula.diff(variable)
            for key, formula in formulas.items()
            for index, variable in enumerate(system.variables)
            if formula.has(variable)
        }
    return {key: precise.value(formula, at) for key, formula in formulas.items()}


def _applied(derivatives: _Derivatives, *directions: DenseMatrix) -> DenseMatrix:
    total = mp.matrix(len(directions[0]), 1)
    for (row, *indices), slope in derivatives.items():
        total[row] += slope * mp.fprod(direction[index] for direction, index in zip(directions, indices, strict=True))
    return total
