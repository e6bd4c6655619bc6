"""The checks of a family of curves."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from report_builder.evidence.curves import LARGE, POWER_MATCH, SMALL, PreciseCurve
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.settings import POINTS, CurvesTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.once import once, with_model
from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

ASYMPTOTICS = Method(
    name="asymptotics", topic=Topic.ALGEBRA, rank=6, description="limits evaluated at extreme arguments"
)
CURVES = Method(
    name="curves",
    topic=Topic.PLOTS,
    rank=3,
    description="plotted points, and the approach to any vertical asymptote, recomputed to 150 digits",
)


def verify(task: CurvesTask, result: Findings) -> list[Check]:
    names = _names_in(task, result)
    model = task.model.with_values(task.prepared.members[0])
    used = tuple((name, value) for name, value in model.parameters if name in names)
    return _verify_family(with_model(task, replace(model, parameters=used)), result)


def _names_in(task: CurvesTask, result: Findings) -> set[str]:
    formulas: list[Node | None] = [task.prepared.function]
    for found in filter(None, [result.asymptotics, *(member.own for member in result.members)]):
        formulas += [found.near_zero, found.limit, found.halfway]
    return {name for formula in formulas if formula for name in formula.names()}


@once
def _verify_family(task: CurvesTask, result: Findings) -> list[Check]:
    even = np.linspace(*task.settings.range, POINTS).tolist()
    points_hold = [result.x == even, [member.parameters for member in result.members] == task.prepared.members]
    limits_hold = _power_holds(task, result)
    for member in result.members:
        curve = _curve(task, member, task.prepared.function)
        points_hold.append(curve.passes_through(result.x, member.values))
        points_hold += [curve.is_unbounded_at(x, max(map(abs, task.settings.range))) for x in member.asymptotes]
        points_hold.append(curve.has_no_other_asymptote(result.x, member.values, member.asymptotes))
        for found in filter(None, (result.asymptotics, member.own)):
            limits_hold += _ends_hold(task, member, curve, found)
        limits_hold += _numbers_hold(task, result, member)
    return [CURVES.gave(all(points_hold)), *ASYMPTOTICS.over(limits_hold)]


def _curve(task: CurvesTask, member: Member, node: Node) -> PreciseCurve:
    parameters = task.prepared.fixed(task.model, member.parameters)
    return PreciseCurve(node, task.prepared.variable, parameters)


def _ends_hold(task: CurvesTask, member: Member, curve: PreciseCurve, found: Asymptotics) -> Iterator[bool]:
    leading = _curve(task, member, found.near_zero) if found.near_zero else curve
    if found.near_zero:
        yield found.small is not None and curve.begins_like(leading)
    if found.small:
        yield leading.has_trend(found.small, SMALL) and (found.small != "finite" or found.near_zero is not None)
    if found.large:
        yield found.limit is not None if found.large == "finite" else curve.has_trend(found.large, LARGE)
    limit = _curve(task, member, found.limit)(1) if found.limit else math.nan
    if found.limit:
        yield found.large == "finite" and curve.tends_to(limit, LARGE)
    if found.halfway:
        yield curve.reaches_half(limit, _curve(task, member, found.halfway)(1))


def _numbers_hold(task: CurvesTask, result: Findings, member: Member) -> Iterator[bool]:
    """The member's numbers are the values of formulas that are themselves tested."""
    shared = result.asymptotics
    found = shared if shared.large else member.own or shared
    values = task.model.values | member.parameters
    for number, formula in ((member.limit, found.limit), (member.halfway, found.halfway)):
        if number is not None or formula is not None:
            yield number is not None and formula is not None and math.isclose(number, evaluate(formula, values))
    if not shared.is_complete and member.own is None:
        yield False


def _power_holds(task: CurvesTask, result: Findings) -> list[bool]:
    term = result.asymptotics.near_zero
    if term is None:
        return [] if result.power is None else [False]
    powers = [_curve(task, member, term).power() for member in result.members]
    stated = powers[0] if result.power is None else result.power
    is_shared = stated is not None and all(power is not None and abs(power - stated) < POWER_MATCH for power in powers)
    return [is_shared == (result.power is not None)]
