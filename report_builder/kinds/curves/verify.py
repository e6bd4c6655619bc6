"""The checks of a family of curves."""

from report_builder.evidence.curves import PreciseCurve
from report_builder.kinds.curves.findings import Findings
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.kinds.shared.checks import Check, Method, Topic

ASYMPTOTICS = Method(
    name="asymptotics", topic=Topic.ALGEBRA, rank=6, description="limits evaluated at extreme arguments"
)
CURVES = Method(name="curves", topic=Topic.PLOTS, rank=3, description="plotted points recomputed to 150 digits")


def verify(task: CurvesTask, result: Findings) -> list[Check]:
    plan = task.prepared
    near_zero = result.asymptotics.near_zero
    points_hold = []
    limits_hold = []
    for member in result.members:
        parameters = dict(task.model.with_values(member.parameters).parameters)
        curve = PreciseCurve(plan.function, plan.variable, parameters)
        points_hold.append(curve.passes_through(result.x, member.values))
        if near_zero:
            limits_hold.append(curve.begins_like(PreciseCurve(near_zero, plan.variable, parameters)))
        if member.limit is not None:
            limits_hold.append(curve.tends_to(member.limit, member.values))
        if member.limit and member.halfway is not None:
            limits_hold.append(curve.reaches_half(member.limit, member.halfway))
    return [CURVES.gave(all(points_hold)), *ASYMPTOTICS.over(limits_hold)]
