"""The stability and type of one equilibrium."""

from itertools import combinations
from typing import NamedTuple

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Complex, Point, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability import boundary, centers
from report_builder.mathematics.stability.findings import Equilibrium, Flow, PointType, Reason, Stability
from report_builder.mathematics.stability.linearisation import Matrix, eigenvalues, is_smooth, linearisation
from report_builder.mathematics.stability.point_findings import OneSided
from report_builder.mathematics.stability.reduction import Reduction
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node

_INWARD = (1, -1)
_OUTWARD = (-1, 1)
# Where the rate is undefined on one side, the other side decides.
_BY_FLOW: dict[Flow, Stability] = {
    _INWARD: "stable",
    (0, -1): "stable",
    (1, 0): "stable",
    _OUTWARD: "unstable",
    (0, 1): "unstable",
    (-1, 0): "unstable",
    (1, 1): "semi-stable",
    (-1, -1): "semi-stable",
}

# Relative offsets at which a sign is sought. Near a multiple root the first ones cancel to nothing.
_FLOW_OFFSETS = (1e-30, 1e-18, 1e-11, 1e-7, 1e-4, 1e-2)
# The relative offset along a center manifold: its eighth power still shows in the reduced rate.
_MANIFOLD_OFFSET = 1e-12
# Eigenvalues are good to 25 digits, so two that agree to 20 are one, repeated.
_REPEATED_SHARE = 1e-20
# In characters: a longer formula is harder to read than its decimal.
_LONGEST_FORMULA = 23


class _Verdict(NamedTuple):
    stability: Stability
    type: PointType | None
    reason: Reason
    if_non_negative: OneSided | None = None


_UNDETERMINED = _Verdict("undetermined", "degenerate", "none")


def classify(system: Algebra, zero: Zero) -> Equilibrium:
    matrix = linearisation(system, zero)
    roots = eigenvalues(matrix) if matrix else []
    flow = None
    verdict: _Verdict | None = None
    if len(system.variables) == 1:
        flow = flow_around(system.rates[0], system.variables[0], zero.at)
        verdict = _by_flow(system, zero, flow)
    elif matrix:
        verdict = _by_eigenvalues(matrix, roots) or bounded(lambda: _beyond_linear(system, zero, matrix, roots))
    stability, point_type, reason, if_non_negative = verdict or _UNDETERMINED

    return Equilibrium(
        state=system.model.state(zero.at[variable] for variable in system.variables),
        stability=stability,
        type=point_type,
        reason=reason,
        eigenvalues=[(float(mp.re(root)), float(mp.im(root))) for root in roots],
        jacobian=[list(map(float, row)) for row in matrix or []],
        flow=flow,
        formulas=_short_formulas(system, zero),
        if_non_negative=if_non_negative,
    )


def _by_flow(system: Algebra, zero: Zero, flow: Flow) -> _Verdict:
    stability = _BY_FLOW.get(flow, "undetermined")
    if stability == "semi-stable" and boundary.is_on_boundary(system, zero.at):
        return _Verdict(stability, None, "flow", "unstable" if flow[1] > 0 else "stable")
    return _Verdict(stability, None, "flow")


def _short_formulas(system: Algebra, zero: Zero) -> list[Node]:
    """The exact coordinates, if every one is known and short."""
    known = [zero.exact.get(variable) for variable in system.variables]
    if any(formula is None or len(str(formula)) > _LONGEST_FORMULA for formula in known):
        return []
    return [system.tidy(formula) for formula in known]


def flow_around(rate: Expr, variable: Expr, at: Point) -> Flow:
    """The sign of the rate just below and just above a zero of it."""
    center = at[variable]

    def sign_toward(direction: int) -> int:
        for offset in _FLOW_OFFSETS:
            moved = center + direction * mp.mpf(offset) * (abs(center) or 1)
            value = precise.maybe(rate, at | {variable: moved})
            if value is None:
                return 0
            if value:
                return precise.sign(value)
        return 0

    return sign_toward(-1), sign_toward(1)


def _by_eigenvalues(matrix: Matrix, roots: list[Complex]) -> _Verdict | None:
    """None if no eigenvalue grows and some are on the imaginary axis, so that the linearisation decides nothing."""
    signs = {precise.sign(mp.re(root)) for root in roots}
    if {-1, 1} <= signs:
        return _Verdict("unstable", "saddle", "eigenvalues")
    if 0 in signs:
        return _Verdict("unstable", "degenerate", "eigenvalues") if 1 in signs else None
    stability: Stability = "stable" if signs == {-1} else "unstable"
    return _Verdict(stability, _sink_or_source_type(matrix, roots), "eigenvalues")


def _sink_or_source_type(matrix: Matrix, roots: list[Complex]) -> PointType:
    is_double = len(roots) == 2 and roots[0] == roots[1]
    if is_double and (matrix[0][1] or matrix[1][0]):
        return "degenerate"  # only a diagonal matrix has two eigenvectors for a double eigenvalue
    return "spiral" if any(mp.im(root) for root in roots) else "node"


def _beyond_linear(system: Algebra, zero: Zero, matrix: Matrix, roots: list[Complex]) -> _Verdict | None:
    """The tests for a point whose linearisation decides nothing."""
    on_axis = [root for root in roots if not mp.re(root)]
    none_is_zero = all(on_axis)
    is_linear = all(entry.is_number for row in system.jacobian for entry in row)
    if is_linear and none_is_zero:
        return _Verdict("neutral", "center", "linear") if _are_simple(on_axis) else None
    if len(on_axis) == 1:
        return _by_center_manifold(system, zero, matrix)

    verdict = None
    if len(roots) == 2 and none_is_zero and is_smooth(system, zero):
        verdict = _center_or_weak_spiral(system, zero, matrix)
    return verdict or _by_own_equations(system, zero) or _by_crossed_equations(system, zero)


def _are_simple(roots: list[Complex]) -> bool:
    return all(abs(first - second) > _REPEATED_SHARE * abs(second) for first, second in combinations(roots, 2))


def _by_center_manifold(system: Algebra, zero: Zero, matrix: Matrix) -> _Verdict | None:
    """One eigenvalue is zero and the others attract, so the flow along the remaining direction decides."""
    reduction = Reduction(system, matrix)
    smallest = min((abs(x) for x in zero.at.values() if x), default=1)
    offset = mp.mpf(_MANIFOLD_OFFSET) * smallest
    try:
        below = reduction.orientation * precise.sign(reduction.rate(zero.at, -offset))
        above = reduction.orientation * precise.sign(reduction.rate(zero.at, offset))
    except ArithmeticError:
        return None
    if not (below and above):
        return None
    one_sided = None
    if below == above and boundary.is_on_boundary(system, zero.at):
        one_sided = boundary.on_center_manifold(system, zero.at, reduction, above)
    return _Verdict(_BY_FLOW[below, above], "degenerate", "center-manifold", one_sided)


def _center_or_weak_spiral(system: Algebra, zero: Zero, matrix: Matrix) -> _Verdict | None:
    if proof := centers.proof_of_center(system, zero):
        return _Verdict("neutral", "center", proof)
    if growth := centers.lyapunov_sign(system, zero, matrix):
        return _Verdict("stable" if growth < 0 else "unstable", "spiral", "lyapunov")
    return None


def _by_own_equations(system: Algebra, zero: Zero) -> _Verdict | None:
    """A variable whose rate depends on itself alone has a phase line of its own."""
    flows = []
    for rate, variable in zip(system.rates, system.variables, strict=True):
        if rate.free_symbols == {variable}:
            flows.append(flow_around(rate, variable, zero.at))
    if any(below < 0 or above > 0 for below, above in flows):
        one_sided = None
        if len(flows) == len(system.variables) and boundary.is_on_boundary(system, zero.at):
            one_sided = boundary.on_phase_lines(flows, [zero.at[variable] for variable in system.variables])
        return _Verdict("unstable", "degenerate", "decoupled", one_sided)
    if flows.count(_INWARD) == len(system.variables):
        return _Verdict("stable", "degenerate", "decoupled")
    return None


def _by_crossed_equations(system: Algebra, zero: Zero) -> _Verdict | None:
    """x' = f(y), y' = g(x) conserves F(y) - G(x), whose level sets close only around an extremum."""
    if len(system.variables) != 2:
        return None
    x, y = system.variables
    f, g = system.rates
    if f.free_symbols != {y} or g.free_symbols != {x}:
        return None
    flows = {flow_around(f, y, zero.at), flow_around(g, x, zero.at)}
    if any(0 in flow for flow in flows):
        return None
    if flows == {_INWARD, _OUTWARD}:
        return _Verdict("neutral", "center", "conserved")
    return _Verdict("unstable", "degenerate", "conserved")
