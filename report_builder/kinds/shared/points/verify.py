"""The checks on equilibria: that each is one, that none is missing, and that all that is said of each is right."""

from collections.abc import Sequence

from report_builder.core.records import Interval, Region
from report_builder.evidence.boundary import fits_non_negative_states
from report_builder.evidence.continua import behaves_as_said, is_at_rest
from report_builder.evidence.equilibria import missed_by_newton, sturm_counts, turn_changes
from report_builder.evidence.phase_line import is_break, keeps_sign_between_marks
from report_builder.evidence.point_lists import has_exact_values, has_scope, repeats_as_said
from report_builder.evidence.point_verdicts import fits_flow, fits_reason, fits_turns, room_around
from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.once import once
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.mathematics.roots.findings import FEW_TURNS, WHOLE_LINE, WIDE
from report_builder.mathematics.stability.findings import Equilibria, Equilibrium
from report_builder.model.system import Model
from report_builder.plotting.windows import widened

SUBSTITUTION = Method(
    name="substitution", topic=Topic.EQUILIBRIA, rank=1, description="substitution into the equations"
)
EXACT_VALUES = Method(
    name="exact values", topic=Topic.EQUILIBRIA, rank=1, description="exact values against their decimals"
)
CONTINUA = Method(name="continua", topic=Topic.EQUILIBRIA, rank=2, description="points of each continuum substituted")
ROOT_COUNT = Method(name="root count", topic=Topic.EQUILIBRIA, rank=3, description="an exact count by Sturm’s theorem")
SECOND_SEARCH = Method(
    name="second search", topic=Topic.EQUILIBRIA, rank=4, description="a second search by Powell’s method"
)
PHASE_LINE = Method(
    name="phase line",
    topic=Topic.EQUILIBRIA,
    rank=4,
    description="the sign of the rate sampled between equilibria and beside any break",
)
SCOPE = Method(name="scope", topic=Topic.EQUILIBRIA, rank=4, description="each list against the region that it covers")
PERIODS = Method(
    name="periodic families",
    topic=Topic.EQUILIBRIA,
    rank=4,
    description="the rates one period apart, and each family against the points found",
)
EIGENVALUES = Method(name="eigenvalues", topic=Topic.STABILITY, rank=1, description="a Jacobian by finite differences")
STABILITY = Method(
    name="stability",
    topic=Topic.STABILITY,
    rank=2,
    description="each verdict against the nearby flow or the eigenvalues",
)
ONE_TURN = Method(name="one turn", topic=Topic.STABILITY, rank=3, description="small orbits followed for one turn")
ACROSS = Method(
    name="across continua",
    topic=Topic.STABILITY,
    rank=4,
    description="the eigenvalues at points of each continuum, on both sides of any threshold",
)


def verify_points(
    model: Model, findings: WithEquilibria, region: Region, shown: Sequence[Interval] = ()
) -> list[Check]:
    """Tests every field that `findings` has from `Equilibria`. `region` is the one that the solver was given.

    `shown` is the window of a plot, with an interval for each variable, if the search was widened to cover that.
    """
    found = Equilibria.model_construct(**{name: getattr(findings, name) for name in Equilibria.model_fields})
    points = _with_cell(found)
    checks = _coordinates(model, points)
    checks += _continua(model, found, region)
    checks += _none_missing(model, found, region)
    checks += _extent(model, found, region, shown)
    return checks + _stability(model, points, found.breaks)


def _with_cell(found: Equilibria) -> list[Equilibrium]:
    """The points, and those that stand for a periodic family without being among them."""
    cell = found.periodic.cell if found.periodic else []
    return [*found.points, *(point for point in cell if point not in found.points)]


@once
def _coordinates(model: Model, points: list[Equilibrium]) -> list[Check]:
    probe = Probe(model)
    return SUBSTITUTION.over(probe.is_root(point.values) for point in points) + _exact_values(model, points)


def _exact_values(model: Model, points: list[Equilibrium]) -> list[Check]:
    outcomes = [has_exact_values(model, point) for point in points]
    # Where there are no formulas, and none is owed, nothing has been compared.
    is_tested = any(point.formulas for point in points) or not all(outcomes)
    return EXACT_VALUES.over(outcomes) if is_tested else []


def _continua(model: Model, found: Equilibria, region: Region) -> list[Check]:
    bounds = (found.searched or region).get(model.variables[0], WHOLE_LINE)
    checks = CONTINUA.over(is_at_rest(model, continuum, bounds) for continuum in found.continua)
    outcomes = [behaves_as_said(model, continuum) for continuum in found.continua]
    is_tested = any(continuum.transverse or continuum.growth or continuum.along for continuum in found.continua)
    return checks + (ACROSS.over(outcomes) if is_tested or not all(outcomes) else [])


@once
def _none_missing(model: Model, found: Equilibria, region: Region) -> list[Check]:
    covered = found.searched or region
    checks = []
    if len(model.variables) == 1:
        interval = covered.get(model.variables[0])
        breaks_are_real = all(is_break(model, x) for x in found.breaks)
        keeps_sign = keeps_sign_between_marks(model, found, interval or WHOLE_LINE)
        checks.append(PHASE_LINE.gave(breaks_are_real and keeps_sign))
        if counts := sturm_counts(model, interval):
            return [*checks, ROOT_COUNT.gave(counts == (len(found.points), len(found.breaks)))]

    missed = missed_by_newton(model, found, covered)
    if found.periodic and not missed:
        one_period = {variable: (0.0, length) for variable, length in found.periodic.lengths.items()}
        members = Equilibria(points=found.periodic.members_in(one_period), complete=False)
        missed = missed_by_newton(model, members, covered | one_period)
    return [*checks, SECOND_SEARCH.gave(not missed)]


def _extent(model: Model, found: Equilibria, region: Region, shown: Sequence[Interval]) -> list[Check]:
    """What the list says of its own reach: the region, the proof, and how it goes on beyond."""
    may_have_breaks = len(model.variables) == 1
    allowed = {name: [region[name]] if name in region else [WIDE, FEW_TURNS] for name in model.variables}
    for name, ends in zip(model.variables, shown, strict=False):
        allowed[name] += [widened(interval, ends) for interval in allowed[name]]
    checks = [SCOPE.gave(has_scope(model, found, region, allowed) and (may_have_breaks or not found.breaks))]
    repeats = repeats_as_said(model, found)
    if found.periodic or not repeats:
        checks.append(PERIODS.gave(repeats))
    return checks


@once
def _stability(model: Model, points: list[Equilibrium], breaks: list[float]) -> list[Check]:
    checks = _linearisations(Probe(model), points)
    if len(model.variables) == 1:
        return checks + _verdicts_on_line(model, points, breaks)
    return checks + _verdicts_of_system(model, points)


def _linearisations(probe: Probe, points: list[Equilibrium]) -> list[Check]:
    return EIGENVALUES.over(_is_linearised(probe, point) for point in points if point.eigenvalues or point.jacobian)


def _is_linearised(probe: Probe, point: Equilibrium) -> bool:
    roots = [complex(real, imaginary) for real, imaginary in point.eigenvalues]
    real_parts = [root.real for root in roots]
    if len(roots) != len(point.values) or real_parts != sorted(real_parts):
        return False
    return probe.has_jacobian(point.values, point.jacobian) and probe.has_eigenvalues(point.values, roots)


def _verdicts_on_line(model: Model, points: list[Equilibrium], breaks: list[float]) -> list[Check]:
    probe = Probe(model)
    outcomes = []
    for point in points:
        room = room_around(point, points, breaks)
        outcomes.append(
            fits_flow(point, probe.flow(point.value, room)) and fits_non_negative_states(model, point, room)
        )
    return STABILITY.over(outcomes)


def _verdicts_of_system(model: Model, points: list[Equilibrium]) -> list[Check]:
    by_reasons = []
    by_turns = []
    for point in points:
        room = room_around(point, points, [])
        by_reasons.append(fits_reason(model, point, room) and fits_non_negative_states(model, point, room))
        if point.purely_imaginary:
            by_turns.append(fits_turns(point, turn_changes(model, point, room)))
    return STABILITY.over(by_reasons) + ONE_TURN.over(by_turns)
