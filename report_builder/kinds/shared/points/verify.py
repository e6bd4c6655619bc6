"""Equilibria, as the kinds that find them report and check them."""

import math

from report_builder.core.records import Region
from report_builder.evidence.equilibria import missed_by_newton, sturm_count, turn_changes
from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.algebra.verify import derivation_check
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.points.matching import matching, symbolic_values
from report_builder.mathematics.derivations.findings import Factoring
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

SUBSTITUTION = Method(
    name="substitution", topic=Topic.EQUILIBRIA, rank=1, description="substitution into the equations"
)
CONTINUA = Method(name="continua", topic=Topic.EQUILIBRIA, rank=2, description="points of each continuum substituted")
ROOT_COUNT = Method(name="root count", topic=Topic.EQUILIBRIA, rank=3, description="an exact count by Sturm’s theorem")
SECOND_SEARCH = Method(
    name="second search", topic=Topic.EQUILIBRIA, rank=4, description="a second search by Powell’s method"
)
EIGENVALUES = Method(name="eigenvalues", topic=Topic.STABILITY, rank=1, description="a Jacobian by finite differences")
STABILITY = Method(
    name="stability",
    topic=Topic.STABILITY,
    rank=2,
    description="each verdict against the nearby flow or the eigenvalues",
)
ONE_TURN = Method(name="one turn", topic=Topic.STABILITY, rank=3, description="small orbits followed for one turn")
FORMULAS = Method(
    name="formulas", topic=Topic.ALGEBRA, rank=3, description="equilibria in symbols against the numerical ones"
)


def verify_points(model: Model, found: WithEquilibria, region: Region) -> list[Check]:

    probe, points = Probe(model), found.points

    def room(point: Equilibrium) -> float:
        others = [other.values for other in points if other is not point] + [[x] for x in found.breaks]
        gaps = [gap for other in others if (gap := math.dist(point.values, other))]
        return min(gaps, default=math.hypot(*point.values) or 1.0)

    checks = SUBSTITUTION.over(probe.is_root(p.values) for p in points)
    samples = (s for continuum in found.continua for s in continuum.samples if all(map(math.isfinite, probe(s))))
    checks += CONTINUA.over(map(probe.is_root, samples))
    single = len(model.variables) == 1
    if single and (count := sturm_count(model, region.get(model.variables[0]))) is not None:
        checks += ROOT_COUNT.over([count == len(points)])
    elif not found.continua:
        checks += SECOND_SEARCH.over([not missed_by_newton(model, points, found.searched or region)])
    smooth = [p for p in points if p.eigenvalues]
    checks += EIGENVALUES.over(probe.has_eigenvalues(p.values, [complex(*r) for r in p.eigenvalues]) for p in smooth)
    if single:
        return checks + STABILITY.over(_fits_flow(p, probe.flow(p.value, room(p))) for p in points)
    checks += STABILITY.over(_fits_eigenvalues(p) for p in points if p.reason == "eigenvalues")
    turning = [p for p in smooth if len(p.values) == 2 and p.reason != "eigenvalues" and p.eigenvalues[0][1]]
    return checks + ONE_TURN.over(_fits_turns(p, turn_changes(model, p, room(p))) for p in turning)


def _fits_flow(point: Equilibrium, flow: tuple[int, int]) -> bool:
    inward = {side > 0 for side in (flow[0], -flow[1]) if side}
    expected = {"stable": {True}, "unstable": {False}, "semi-stable": {True, False}}
    return inward == expected.get(point.stability, inward)


def _fits_eigenvalues(point: Equilibrium) -> bool:
    real = [re for re, _ in point.eigenvalues]
    turning = any(im for _, im in point.eigenvalues)
    shape = "saddle" if min(real) < 0 < max(real) else "spiral" if turning else "node"
    return point.stability == ("stable" if max(real) < 0 else "unstable") and point.type in (shape, "degenerate")


def _fits_turns(point: Equilibrium, changes: list[float]) -> bool:
    clear = [change for change in changes if abs(change) > 1e-7]
    return (
        not clear or point.stability == "undetermined" or point.stability == ("stable" if clear[0] < 0 else "unstable")
    )


def verify_factoring(model: Model, factoring: Factoring | None, found: WithEquilibria, region: Region) -> list[Check]:
    if factoring is None:
        return []
    values = [state for state in symbolic_values(model, factoring) if all(map(math.isfinite, state))]
    checks = [derivation_check(factoring.verified)]
    if values and not found.continua:
        bounds = [(found.searched or region).get(variable, (-math.inf, math.inf)) for variable in model.variables]
        inside = [state for state in values if all(a < x < b for x, (a, b) in zip(state, bounds, strict=True))]
        # At special values a formula may fall where the equations are undefined, or divide by a rounded zero.
        plausible = [s for s in inside if all(map(math.isfinite, Probe(model)(s))) and max(map(abs, s)) < 1e12]
        passed = all(matching(state, found.points) is not None for state in plausible)
        checks.append(FORMULAS.gave(passed))
    return checks
