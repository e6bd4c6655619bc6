"""The checks on a phase plane and on a direction field."""

from report_builder.evidence.limit_cycles import is_limit_cycle, winds_onto_cycle
from report_builder.evidence.plain_nullclines import has_plain_nullclines
from report_builder.evidence.plane_curves import Window, arrows_agree, no_branch_missing, rate_vanishes_along
from report_builder.evidence.resting_curves import no_stretch_missing, rests_as_said
from report_builder.kinds.shared.caution import has_failed
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import verify_factoring
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import PlaneTask, cycle_centres, search_region
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Directions
from report_builder.model.system import Model

FIELD = Method(name="field", topic=Topic.PLOTS, rank=1, description="every arrow recomputed")
NULLCLINES = Method(
    name="nullclines",
    topic=Topic.PLOTS,
    rank=2,
    description="the rates evaluated along the nullclines, and a scan for missing branches",
)
RESTING_CURVES = Method(
    name="curves of equilibria",
    topic=Topic.PLOTS,
    rank=3,
    description="the flow on and beside each drawn curve of equilibria",
)
LAYOUT = Method(name="layout", topic=Topic.PLOTS, rank=5, description="what is drawn against what was asked for")
LIMIT_CYCLES = Method(
    name="limit cycles",
    topic=Topic.SOLUTIONS,
    rank=20,
    description="each limit cycle and two neighbours followed for a lap by a second integrator",
    withdraws=True,
)
CYCLE_SEARCH = Method(
    name="cycle search",
    topic=Topic.SOLUTIONS,
    rank=21,
    description="an orbit followed out from each repelling spiral or node, in case it meets an unlisted cycle",
    withdraws=True,
)


def verify_plane(task: PlaneTask, plane: Plane) -> list[Check]:
    model = task.model
    region = search_region(task)
    return [
        *verify_points(model, plane, region, shown=plane.window),
        *verify_factoring(model, plane, region),
        directions_check(model, plane.directions, plane.window, task.settings.grid, task.settings.grid),
        _verify_nullclines(Field(model), plane),
        *_verify_resting(Field(model), plane),
        *LIMIT_CYCLES.over(is_limit_cycle(model, cycle) for cycle in plane.cycles),
        *_no_cycle_missed(task, plane),
    ]


def directions_check(model: Model, arrows: Directions, window: Window, columns: int, rows: int) -> Check:
    return FIELD.gave(arrows_agree(model, arrows, window, columns, rows))


def _verify_nullclines(field: Field, plane: Plane) -> Check:
    outcomes = [plane.factoring is not None or not has_plain_nullclines(field.model)]
    for index, curves in zip(range(2), plane.nullclines, strict=True):
        outcomes += [rate_vanishes_along(field, index, curve, plane.window) for curve in curves]
        outcomes.append(no_branch_missing(field, index, curves, plane.window))
    return NULLCLINES.gave(all(outcomes))


def _verify_resting(field: Field, plane: Plane) -> list[Check]:
    outcomes = [rests_as_said(field, curve, plane.window) for curve in plane.resting]
    if plane.continua and all(len(continuum.equations) == 1 for continuum in plane.continua):
        outcomes.append(no_stretch_missing(field, plane.resting, plane.nullclines, plane.window))
    return RESTING_CURVES.over(outcomes)


def _no_cycle_missed(task: PlaneTask, plane: Plane) -> list[Check]:
    # The key then says that a cycle may be missing, so there is no such claim to test.
    if has_failed(LIMIT_CYCLES) or has_failed(CYCLE_SEARCH):
        return []
    outcomes = []
    for point in cycle_centres(task, plane.points):
        if point.half_plane == "right":
            listed = any(cycle.surrounds(point.values) for cycle in plane.cycles)
            outcomes.append(listed or not winds_onto_cycle(task.model, point.values, plane.window))
    return CYCLE_SEARCH.over(outcomes)
