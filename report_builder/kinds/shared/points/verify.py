"""The checks on equilibria: that each is one, that none is missing, and that its verdict is right."""

import math
from collections.abc import Iterable

from report_builder.core.records import Region
from report_builder.evidence.equilibria import missed_by_newton, sturm_count, turn_changes
from report_builder.evidence.point_verdicts import fits_eigenvalues, fits_flow, fits_turns, room_around
from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.points.findings import WithEquilibria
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


def verify_points(model: Model, found: WithEquilibria, region: Region) -> list[Check]:
    probe = Probe(model)
    checks = _substituted(probe, found)
    checks += _none_missing(model, found, region)
    checks += _eigenvalues(probe, found.points)
    if len(model.variables) == 1:
        return checks + _verdicts_on_line(probe, found)
    return checks + _verdicts_of_system(model, found)


def _substituted(probe: Probe, found: WithEquilibria) -> list[Check]:
    checks = SUBSTITUTION.over(probe.is_root(point.values) for point in found.points)
    samples = []
    for continuum in found.continua:
        samples += [sample for sample in continuum.samples if _finite(probe(sample))]
    return checks + CONTINUA.over(map(probe.is_root, samples))


def _none_missing(model: Model, found: WithEquilibria, region: Region) -> list[Check]:
    if len(model.variables) == 1:
        count = sturm_count(model, region.get(model.variables[0]))
        if count is not None:
            return [ROOT_COUNT.gave(count == len(found.points))]
    if found.continua:
        return []
    missed = missed_by_newton(model, found.points, found.searched or region)
    return [SECOND_SEARCH.gave(not missed)]


def _eigenvalues(probe: Probe, points: list[Equilibrium]) -> list[Check]:
    outcomes = []
    for point in points:
        roots = [complex(real, imaginary) for real, imaginary in point.eigenvalues]
        if roots:
            outcomes.append(probe.has_eigenvalues(point.values, roots))
    return EIGENVALUES.over(outcomes)


def _verdicts_on_line(probe: Probe, found: WithEquilibria) -> list[Check]:
    outcomes = []
    for point in found.points:
        room = room_around(point, found.points, found.breaks)
        outcomes.append(fits_flow(point, probe.flow(point.value, room)))
    return STABILITY.over(outcomes)


def _verdicts_of_system(model: Model, found: WithEquilibria) -> list[Check]:
    by_eigenvalues = []
    by_turns = []
    for point in found.points:
        if point.reason == "eigenvalues":
            by_eigenvalues.append(fits_eigenvalues(point))
        elif len(point.values) == 2 and point.rotates:
            room = room_around(point, found.points, found.breaks)
            by_turns.append(fits_turns(point, turn_changes(model, point, room)))
    return STABILITY.over(by_eigenvalues) + ONE_TURN.over(by_turns)


def _finite(values: Iterable[float]) -> bool:
    return all(map(math.isfinite, values))
