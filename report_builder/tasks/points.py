"""Equilibria, as the kinds that find them report and check them."""

import math
from typing import Any

from ..dynamics.findings import Continuum, Equilibria, Equilibrium, Factoring
from ..expressions.evaluate import evaluate
from ..expressions.model import Model
from ..record import Record, Region
from .base import Memo, Result
from .checks import Check, check


class WithEquilibria(Result):
    points: list[Equilibrium] = []
    continua: list[Continuum] = []
    complete: bool = False
    searched: Region = {}
    breaks: list[float] = []

    @property
    def positive(self) -> list[Equilibrium]:
        return [point for point in self.points if point.positive]

    @property
    def stable(self) -> list[Equilibrium]:
        return [point for point in self.points if point.stability == "stable"]

    @property
    def feasible(self) -> list[Equilibrium]:
        """Those with no negative coordinate."""
        return [point for point in self.points if not point.negative]

    def published(self) -> dict[str, Any]:
        return {
            "points": [
                point.model_dump(include={"state", "stability", "type", "eigenvalues"}) for point in self.points
            ],
            "continua": [continuum.text for continuum in self.continua],
            "complete": self.complete,
        }

    def verdicts(self) -> dict[str, str]:
        found = {"equilibria": str(len(self.points)), "positive equilibria": str(len(self.positive))}
        if self.positive:
            found["stability of the positive equilibria"] = ", ".join(point.verdict for point in self.positive)
        if others := [point.verdict for point in self.points if not point.positive]:
            found["stability of the others"] = ", ".join(sorted(others))
        return found | ({"continua": str(len(self.continua))} if self.continua else {})


def fields_of(found: Equilibria) -> dict[str, Any]:
    return {name: getattr(found, name) for name in Equilibria.model_fields}


class _Derived(Record):
    factoring: Factoring | None


def factored(model: Model, memo: Memo) -> Factoring | None:
    from ..dynamics.factoring import factor_model

    general = model.signs_only()
    return memo(("factoring", general), _Derived, lambda: _Derived(factoring=factor_model(general))).factoring


def symbolic_values(model: Model, factoring: Factoring | None) -> list[list[float]]:
    """The coordinates of each equilibrium in symbols at the model's values; NaN if it does not exist there."""
    return [[evaluate(x, model.values) for x in point.coordinates] for point in (factoring.points if factoring else [])]


def matching(values: list[float], points: list[Equilibrium]) -> int | None:
    def distance(index: int) -> float:
        return math.dist(values, points[index].values)

    nearest = min(range(len(points)), key=distance, default=None)
    size = max([abs(x) for point in points for x in point.values], default=0)
    return nearest if nearest is not None and distance(nearest) <= 1e-7 * size + 1e-14 else None


def verify_points(model: Model, found: WithEquilibria, region: Region) -> list[Check]:
    from ..dynamics import evidence

    probe, points = evidence.Probe(model), found.points

    def room(point: Equilibrium) -> float:
        others = [other.values for other in points if other is not point] + [[x] for x in found.breaks]
        gaps = [gap for other in others if (gap := math.dist(point.values, other))]
        return min(gaps, default=math.hypot(*point.values) or 1.0)

    checks = check("substitution", (probe.is_root(p.values) for p in points))
    samples = (s for continuum in found.continua for s in continuum.samples if all(map(math.isfinite, probe(s))))
    checks += check("continua", map(probe.is_root, samples))
    single = len(model.variables) == 1
    if single and (count := evidence.sturm_count(model, region.get(model.variables[0]))) is not None:
        checks += check("root count", [count == len(points)])
    elif not found.continua:
        checks += check("second search", [not evidence.missed_by_newton(model, points, found.searched or region)])
    smooth = [p for p in points if p.eigenvalues]
    checks += check(
        "eigenvalues", (probe.has_eigenvalues(p.values, [complex(*r) for r in p.eigenvalues]) for p in smooth)
    )
    if single:
        return checks + check("stability", (_fits_flow(p, probe.flow(p.value, room(p))) for p in points))
    checks += check("stability", (_fits_eigenvalues(p) for p in points if p.reason == "eigenvalues"))
    turning = [p for p in smooth if len(p.values) == 2 and p.reason != "eigenvalues" and p.eigenvalues[0][1]]
    return checks + check("one turn", (_fits_turns(p, evidence.turn_changes(model, p, room(p))) for p in turning))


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


def derivation_check(passed: bool) -> Check:
    return Check(name="derivation", passed=passed)


def verify_factoring(model: Model, factoring: Factoring | None, found: WithEquilibria, region: Region) -> list[Check]:
    if factoring is None:
        return []
    values = [state for state in symbolic_values(model, factoring) if all(map(math.isfinite, state))]
    checks = [derivation_check(factoring.verified)]
    if values and not found.continua:
        from ..dynamics.evidence import Probe

        bounds = [(found.searched or region).get(variable, (-math.inf, math.inf)) for variable in model.variables]
        inside = [state for state in values if all(a < x < b for x, (a, b) in zip(state, bounds, strict=True))]
        # At special values a formula may fall where the equations are undefined, or divide by a rounded zero.
        plausible = [s for s in inside if all(map(math.isfinite, Probe(model)(s))) and max(map(abs, s)) < 1e12]
        passed = all(matching(state, found.points) is not None for state in plausible)
        checks.append(Check(name="formulas", passed=passed))
    return checks
