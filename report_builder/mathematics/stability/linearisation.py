"""The Jacobian at an equilibrium and its eigenvalues, precise enough to tell a zero from a small number."""

from itertools import combinations

import numpy as np
import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Complex, Point, Real, Undefined, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Floor, Switch

Matrix = list[list[Real]]

# A step across a switch, and the changes of a rate and of the Jacobian, relative to the Jacobian, that count as jumps.
# Anything smooth changes by about the step, far less than either.
_ACROSS = 1e-40
_RATE_JUMP = 1e-30
_SLOPE_JUMP = 1e-15

# Doubles give a triple eigenvalue to about five digits, so they cannot judge a smaller share of the matrix.
_CLEAR_IN_DOUBLES = 1e-5
# An eigenvalue repeated n times keeps only one in n of the working digits, so each row adds some.
_EXTRA_DIGITS_PER_ROW = 30
# With those digits, a part below this share of the matrix is zero.
_ZERO_SHARE = 1e-25


def jacobian_at(system: Algebra, at: Point) -> Matrix:
    matrix = []
    for row in system.jacobian:
        matrix.append([precise.value(entry, at) for entry in row])
    return matrix


def linearisation(system: Algebra, zero: Zero) -> Matrix | None:
    """The Jacobian, or None at a corner, a jump or a vertical tangent."""
    try:
        matrix = jacobian_at(system, zero.at)
        if is_smooth(system, zero) or _pieces_join(system, zero, matrix):
            return matrix
    except Undefined:
        return None
    return None


def is_smooth(system: Algebra, zero: Zero) -> bool:
    """Whether no piecewise term changes its formula at the point."""
    rates = sp.Tuple(*system.rates)
    tests = [switch.args[0] for switch in rates.atoms(Switch)]
    tests += [sp.sin(sp.pi * floor.args[0]) for floor in rates.atoms(Floor)]
    return all(precise.maybe(test, zero.at) != 0 for test in tests)


def _pieces_join(system: Algebra, zero: Zero, matrix: Matrix) -> bool:
    """Whether the rates and their slopes are continuous at a point where formulas change."""
    size = max(abs(entry) for row in matrix for entry in row) or 1
    for variable in system.variables:
        for step in (-_ACROSS, _ACROSS):
            moved = zero.at | {variable: zero.at[variable] + mp.mpf(step)}
            if any(abs(precise.value(rate, moved)) > _RATE_JUMP * size for rate in system.rates):
                return False
            change = mp.matrix(jacobian_at(system, moved)) - mp.matrix(matrix)
            if mp.mnorm(change) > _SLOPE_JUMP * size:
                return False
    return True


def eigenvalues(matrix: Matrix) -> list[Complex]:
    """In order of real part, with a part that is zero made exactly so."""
    if len(matrix) == 1:
        return [matrix[0][0]]
    roots = _by_quadratic_formula(matrix) if len(matrix) == 2 else _by_iteration(matrix)
    return sorted(roots, key=lambda root: (float(mp.re(root)), -float(mp.im(root))))


def _by_quadratic_formula(matrix: Matrix) -> list[Complex]:
    (a, b), (c, d) = matrix
    trace = precise.total([a, d])
    determinant = precise.total([a * d, -b * c])
    if not determinant:
        return [trace, mp.zero]
    gap = mp.sqrt(precise.total([trace**2, -4 * determinant]))
    if mp.im(gap) or not gap:
        return [(trace + gap) / 2, (trace - gap) / 2]
    # The smaller one comes from the product, because the difference would cancel.
    larger = (trace + gap) / 2 if trace >= 0 else (trace - gap) / 2
    return [larger, determinant / larger]


def _by_iteration(matrix: Matrix) -> list[Complex]:
    """Doubles decide only when every eigenvalue is well clear of the axis and of the others."""
    doubles = np.array(matrix, dtype=float)
    size = np.abs(doubles).max()
    roots = [mp.mpc(root) for root in np.linalg.eigvals(doubles)]
    clearances = [abs(first - second) for first, second in combinations(roots, 2)]
    clearances += [abs(mp.re(root)) for root in roots]
    if min(clearances) > _CLEAR_IN_DOUBLES * size:
        return roots

    with mp.extradps(_EXTRA_DIGITS_PER_ROW * len(matrix)):
        roots = mp.eig(mp.matrix(matrix), left=False, right=False)
    tiny = _ZERO_SHARE * size
    return [mp.mpc(mp.chop(mp.re(root), tiny), mp.chop(mp.im(root), tiny)) for root in roots]
