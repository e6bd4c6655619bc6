"""Where equilibria appear, meet or change stability as one parameter varies."""

from dataclasses import dataclass
from typing import Literal

import sympy as sp

from report_builder.core.records import Interval, Region
from report_builder.mathematics import precise
from report_builder.mathematics.bifurcations.findings import Bifurcation
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability import centers
from report_builder.mathematics.stability.classification import (
    Matrix,
    eigenvalues,
    linearisation,
    null_vectors,
    reduced_rate,
)
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.system import Model


@dataclass(frozen=True)
class Bifurcations:
    """`unnamed` are critical values that fit none of the four types; at `poles` the model is undefined."""

    points: list[Bifurcation]
    unnamed: list[float]
    complete: bool
    poles: list[float]


def find_bifurcations(model: Model, parameter: str, interval: Interval, region: Region) -> Bifurcations:
    system = Algebra(model, symbolic=False, free=parameter)
    p = system.names[parameter]
    box = {system.names[variable]: bounds for variable, bounds in region.items()} | {p: interval}
    tests = bounded(lambda: _test_functions(system), 10) or []
    points, unnamed, complete = [], [], bool(tests)
    for test, identify in zip(tests, (_steady, _hopf), strict=False):
        zeros = real_zeros([*system.rates, test], [*system.variables, p], box, system.divisors)
        complete &= zeros.complete and not (zeros.families and identify is _steady)
        if identify is _steady:
            fixed = (e for family in zeros.families for e in family.equations if e.diff(p) == 1)
            unnamed += [float(p - equation) for equation in fixed if (p - equation).is_number]
        for zero in zeros.points:
            matrix = linearisation(system, zero)
            if found := matrix and identify(system, zero, matrix, p):
                points.append(found)
            elif identify is _steady:
                unnamed.append(float(zero.at[p]))
    divisors = (divisor for divisor in system.divisors if divisor.free_symbols == {p})
    poles = [float(zero.at[p]) for divisor in divisors for zero in real_zeros([divisor], [p], {p: interval}, []).points]
    return Bifurcations(sorted(points, key=lambda point: point.value), sorted(set(unnamed)), complete, poles)


def _test_functions(system: Algebra) -> list[Expr]:
    """The determinant, zero with an eigenvalue; and the last Hurwitz determinant, zero when two sum to zero."""
    matrix, size = sp.Matrix(system.jacobian), len(system.variables)
    # Hidden behind symbols, because SymPy's determinant tries to simplify functions.
    hidden = {part: sp.Dummy() for part in sorted(matrix.atoms(sp.Function), key=sp.default_sort_key)}
    matrix = matrix.xreplace(hidden)
    if size <= 2:
        tests = [matrix.det(method="berkowitz"), matrix.trace()][:size]
    else:
        coefficients = matrix.charpoly(simplify=lambda entry: entry).all_coeffs()
        rows = range(size - 1)
        hurwitz = [[coefficients[k] if 0 <= (k := 2 * j - i + 1) <= size else sp.S.Zero for j in rows] for i in rows]
        tests = [coefficients[-1], sp.Matrix(hurwitz).det(method="berkowitz")]
    return [test.xreplace({symbol: part for part, symbol in hidden.items()}) for test in tests]


def _steady(system: Algebra, zero: Zero, matrix: Matrix, p: Expr) -> Bifurcation | None:
    """Reduce to one equation g(s, p) = 0 and read the type from its shape at the point."""
    roots = eigenvalues(matrix)
    if sum(not root for root in roots) != 1:
        return None
    vectors = null_vectors(matrix)
    h = mp.mpf(1e-14) * min((abs(zero.at[v]) for v in system.variables if zero.at[v]), default=1)
    k = mp.mpf(1e-14) * (abs(zero.at[p]) or 1)

    def g(i: int, j: Real) -> Real:
        return reduced_rate(system, zero.at | {p: zero.at[p] + j * k}, matrix, vectors, i * h)

    try:
        left, right, below, above = g(-1, 0), g(1, 0), g(0, -1), g(0, 1)
        mixed = (g(1, 1) - g(1, -1) - g(-1, 1) + g(-1, -1)) / 4
        # A term linear in p halves when the step does; the higher ones shrink faster.
        linear = above != below and abs((g(0, 0.5) - g(0, -0.5)) / (above - below) - 0.5) < 0.01
    except ArithmeticError:
        return None
    kind: Literal["fold", "transcritical", "pitchfork"]
    if linear and left * right > 0:
        kind, side = "fold", -precise.sign(right * (above - below))
    elif linear or not left * right or mixed**2 - (left + right) * (above + below) <= 1e-12 * mixed**2:
        return None
    elif left * right > 0:
        kind, side = "transcritical", 0
    else:
        kind, side = "pitchfork", -precise.sign(right * mixed)
    criticality: Literal["supercritical", "subcritical", ""] = ""
    if kind == "pitchfork" and all(mp.re(root) <= 0 for root in roots):
        criticality = "supercritical" if right * mp.fdot(*vectors) < 0 else "subcritical"
    state = system.model.state(zero.at[variable] for variable in system.variables)
    return Bifurcation(type=kind, value=float(zero.at[p]), state=state, side=side, criticality=criticality)


def _hopf(system: Algebra, zero: Zero, matrix: Matrix, p: Expr) -> Bifurcation | None:
    on_axis = [root for root in eigenvalues(matrix) if not mp.re(root)]
    if len(on_axis) != 2 or not all(on_axis):
        return None
    frequency = abs(on_axis[0])
    try:
        before, after = (_real_part_at(system, zero, matrix, p, side, frequency) for side in (-1, 1))
    except ArithmeticError:
        return None
    if before * after >= 0:
        return None
    growth = bounded(lambda: centers.lyapunov_sign(system, zero, matrix)) if len(matrix) == 2 else 0
    return Bifurcation(
        type="hopf",
        value=float(zero.at[p]),
        state=system.model.state(zero.at[variable] for variable in system.variables),
        side=precise.sign(after),
        criticality="" if not growth else "supercritical" if growth < 0 else "subcritical",
        frequency=float(frequency),
    )


def _real_part_at(system: Algebra, zero: Zero, matrix: Matrix, p: Expr, side: int, frequency: Real) -> Real:
    """The real part of the critical pair a little way along the branch."""
    at = zero.at | {p: zero.at[p] + side * mp.mpf(1e-7) * (abs(zero.at[p]) or 1)}
    inverse = mp.matrix(matrix) ** -1
    for _ in range(20):
        step = inverse * mp.matrix([precise.value(rate, at, raw=True) for rate in system.rates])
        at |= {variable: at[variable] - step[index] for index, variable in enumerate(system.variables)}
    roots = eigenvalues([[precise.value(entry, at) for entry in row] for row in system.jacobian])
    return mp.re(min(roots, key=lambda root: abs(root - 1j * frequency)))
