"""The checks on a phase plane and on a direction field."""

from report_builder.evidence.plane_curves import arrows_agree, rate_vanishes_along
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import verify_factoring
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import PlaneTask, search_region
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Directions
from report_builder.model.system import Model

FIELD = Method(name="field", topic=Topic.PLOTS, rank=1, description="a sample of the arrows recomputed")
NULLCLINES = Method(
    name="nullclines", topic=Topic.PLOTS, rank=2, description="the rates evaluated along the nullclines"
)


def verify_plane(task: PlaneTask, plane: Plane) -> list[Check]:
    model = task.model
    region = search_region(task)
    return [
        *verify_points(model, plane, region),
        *verify_factoring(model, plane, region),
        directions_check(model, plane.directions),
        *_verify_nullclines(model, plane),
    ]


def directions_check(model: Model, arrows: Directions) -> Check:
    return FIELD.gave(arrows_agree(model, arrows))


def _verify_nullclines(model: Model, plane: Plane) -> list[Check]:
    field = Field(model)
    outcomes = []
    for index, curves in enumerate(plane.nullclines):
        outcomes += [rate_vanishes_along(field, index, curve, plane.window) for curve in curves]
    return NULLCLINES.over(outcomes)
