"""The stability and type of one equilibrium."""

from typing import Any

import numpy as np
import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, Undefined, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability import centers
from report_builder.mathematics.stability.findings import Equilibrium, PointType, Reason, Stability
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch

Verdict = tuple[Stability, PointType | None, Reason]
Matrix = list[list[Real]]
_BY_FLOW: dict[tuple[int, int], Stability] = {
    (1, -1): "stable", (0, -1): "stable", (1, 0): "stable",
    (-1, 1): "unstable", (0, 1): "unstable", (-1, 0): "unstable",
    (1, 1): "semi-stable", (-1, -1): "semi-stable",
}  # fmt: skip


def classify(system: Algebra, zero: Zero) -> Equilibrium:
    matrix = linearisation(system, zero)
    roots = eigenvalues(matrix) if matrix else []
    flow = None
    verdict: Verdict = ("undetermined", None, "none")
    if len(system.variables) == 1:
        flow = flow_around(system.rates[0], system.variables[0], zero.at)
        verdict = (_BY_FLOW.get(flow, "undetermined"), None, "flow")
    elif matrix:
        verdict = _verdict(system, zero, matrix, roots)
    else:
        verdict = ("undetermined", "degenerate", "none")
    known = [zero.exact.get(variable) for variable in system.variables]
    is_short = all(x is not None and len(str(x)) < 24 for x in known)
    return Equilibrium(
        state=system.model.state(zero.at[variable] for variable in system.variables),
        stability=verdict[0],
        type=verdict[1],
        reason=verdict[2],
        eigenvalues=[(float(mp.re(root)), float(mp.im(root))) for root in roots],
        jacobian=[[float(entry) for entry in row] for row in matrix or []],
        flow=flow,
        formulas=[system.tidy(x) for x in known] if is_short else [],
    )


def flow_around(rate: Expr, variable: Expr, at: dict[Expr, Real]) -> tuple[int, int]:
    """The sign of the rate just below and just above a zero of it."""

    def side(direction: int) -> int:
        # Near a multiple root the first offsets cancel to nothing, so move out until a sign shows.
        for offset in (1e-30, 1e-18, 1e-11, 1e-7, 1e-4, 1e-2):
            moved = at[variable] + direction * mp.mpf(offset) * (abs(at[variable]) or 1)
            if (found := precise.maybe(rate, at | {variable: moved})) != 0:
                return 0 if found is None else precise.sign(found)
        return 0

    return side(-1), side(1)


def linearisation(system: Algebra, zero: Zero) -> Matrix | None:
    """The Jacobian, or None at a corner, a jump or a vertical tangent."""

    def at(point: dict[Expr, Real]) -> Matrix:
        return [[precise.value(entry, point) for entry in row] for row in system.jacobian]

    try:
        matrix = at(zero.at)
        if not _is_smooth(system, zero):
            size = max(abs(entry) for row in matrix for entry in row) or 1
            for variable in system.variables:
                for step in (-1e-40, 1e-40):
                    moved = zero.at | {variable: zero.at[variable] + mp.mpf(step)}
                    jumps = any(abs(precise.value(rate, moved)) > 1e-30 * size for rate in system.rates)
                    if jumps or mp.mnorm(mp.matrix(at(moved)) - mp.matrix(matrix)) > 1e-15 * size:
                        return None
    except Undefined:
        return None
    return matrix


def _is_smooth(system: Algebra, zero: Zero) -> bool:
    rates = sp.Tuple(*system.rates)
    tests = [part.args[0] for part in rates.atoms(Switch)] + [sp.sin(sp.pi * f.args[0]) for f in rates.atoms(Floor)]
    return all(precise.maybe(test, zero.at) != 0 for test in tests)


def eigenvalues(matrix: Matrix) -> list[Any]:
    """In order of real part, with a part that is zero made exactly so."""
    if len(matrix) == 1:
        return [matrix[0][0]]
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        trace, determinant = precise.total([a, d]), precise.total([a * d, -b * c])
        root = mp.sqrt(precise.total([trace**2, -4 * determinant]))
        if mp.im(root) or not determinant:
            roots = [(trace + root) / 2, (trace - root) / 2] if determinant else [trace, mp.zero]
        else:
            larger = (trace + (root if trace >= 0 else -root)) / 2
            roots = [larger, determinant / larger if root else larger]
    else:
        floats = np.array(matrix, dtype=float)
        roots = [mp.mpc(root) for root in np.linalg.eigvals(floats)]
        gaps = [abs(a - b) for index, a in enumerate(roots) for b in roots[:index]]
        # Floats decide only when every eigenvalue is well clear of the axis and of the others.
        if min(*gaps, *(abs(mp.re(root)) for root in roots)) <= 1e-5 * np.abs(floats).max():
            with mp.extradps(30 * len(matrix)):
                roots = mp.eig(mp.matrix(matrix), left=False, right=False)
            tiny = 1e-25 * np.abs(floats).max()
            roots = [mp.mpc(mp.chop(mp.re(root), tiny), mp.chop(mp.im(root), tiny)) for root in roots]
    return sorted(roots, key=lambda root: (float(mp.re(root)), -float(mp.im(root))))


def _verdict(system: Algebra, zero: Zero, matrix: Matrix, roots: list[Any]) -> Verdict:
    signs = [precise.sign(mp.re(root)) for root in roots]
    if 0 not in signs:
        if len(set(signs)) == 2:
            return "unstable", "saddle", "eigenvalues"
        shape: PointType = "spiral" if any(mp.im(root) for root in roots) else "node"
        if len(roots) == 2 and roots[0] == roots[1] and (matrix[0][1] or matrix[1][0]):
            shape = "degenerate"
        return "stable" if signs[0] < 0 else "unstable", shape, "eigenvalues"
    if 1 in signs:
        return "unstable", "saddle" if -1 in signs else "degenerate", "eigenvalues"
    found = bounded(lambda: _beyond_linear(system, zero, matrix, roots))
    return found or ("undetermined", "degenerate", "none")


def _beyond_linear(system: Algebra, zero: Zero, matrix: Matrix, roots: list[Any]) -> Verdict | None:
    """No eigenvalue is positive and some are on the imaginary axis, so the linearisation decides nothing."""
    critical = [root for root in roots if not mp.re(root)]
    distinct = all(abs(a - b) > 1e-20 * abs(a) for index, a in enumerate(critical) for b in critical[:index])
    if all(entry.is_number for row in system.jacobian for entry in row) and all(critical):
        return ("neutral", "center", "linear") if distinct else None
    if len(critical) == 1:
        flow = _flow_on_center_manifold(system, zero, matrix)
        return (_BY_FLOW[flow], "degenerate", "center-manifold") if all(flow) else None
    if len(roots) == 2 and all(critical) and _is_smooth(system, zero):
        if proof := centers.proof_of_center(system, zero):
            return "neutral", "center", proof
        if growth := centers.lyapunov_sign(system, zero, matrix):
            return "stable" if growth < 0 else "unstable", "spiral", "lyapunov"
    pairs = list(zip(system.rates, system.variables, strict=True))
    own = [flow_around(rate, variable, zero.at) for rate, variable in pairs if rate.free_symbols == {variable}]
    if any(below < 0 or above > 0 for below, above in own):
        return "unstable", "degenerate", "decoupled"
    if len(own) == len(pairs) and set(own) == {(1, -1)}:
        return "stable", "degenerate", "decoupled"
    if len(pairs) == 2 and pairs[0][0].free_symbols == {pairs[1][1]} and pairs[1][0].free_symbols == {pairs[0][1]}:
        # x' = f(y), y' = g(x) conserves F(y) - G(x), whose level sets close only around an extremum.
        first, second = flow_around(pairs[0][0], pairs[1][1], zero.at), flow_around(pairs[1][0], pairs[0][1], zero.at)
        if all(first + second):
            closed = {first, second} == {(1, -1), (-1, 1)}
            return ("neutral", "center", "conserved") if closed else ("unstable", "degenerate", "conserved")
    return None


def null_vectors(matrix: Matrix) -> tuple[Any, Any]:
    """The right and left null vectors of a matrix with one zero eigenvalue, each of length one."""
    left, _, right = mp.svd_r(mp.matrix(matrix))
    return right[len(matrix) - 1, :].T, left[:, len(matrix) - 1]


def reduced_rate(system: Algebra, at: dict[Expr, Real], matrix: Matrix, vectors: tuple[Any, Any], offset: Real) -> Real:
    """The one equation left at `offset` along the null vector when all the others are solved (Lyapunov-Schmidt)."""
    right, left = vectors
    size = len(matrix)
    bordered = mp.matrix([[*row, -left[index]] for index, row in enumerate(matrix)] + [[*right, 0]])
    inverse, origin = bordered**-1, mp.matrix([at[variable] for variable in system.variables])
    point, remainder = origin + offset * right, mp.zero
    for _ in range(40):
        here = at | {variable: point[index] for index, variable in enumerate(system.variables)}
        rates = [precise.value(rate, here, raw=True) - remainder * left[i] for i, rate in enumerate(system.rates)]
        step = inverse * mp.matrix([*rates, 0])
        point, remainder = point - step[:size, 0], remainder - step[size]
        if mp.norm(step) < 1e-110 * (mp.norm(origin) + 1):
            return remainder if abs(remainder) > 1e-100 * (mp.mnorm(mp.matrix(matrix)) or 1) else mp.zero
    raise Undefined


def _flow_on_center_manifold(system: Algebra, zero: Zero, matrix: Matrix) -> tuple[int, int]:
    right, left = null_vectors(matrix)
    orientation = precise.sign(mp.fdot(left, right))
    offset = mp.mpf(1e-12) * (min((abs(x) for x in zero.at.values() if x), default=1))
    try:
        below, above = (reduced_rate(system, zero.at, matrix, (right, left), side * offset) for side in (-1, 1))
    except ArithmeticError:
        return 0, 0
    return orientation * precise.sign(below), orientation * precise.sign(above)
