"""Samples each curve of a family, and finds how the family behaves for small and large arguments."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.mathematics.derivations.asymptotics import asymptotics
from report_builder.mathematics.derivations.findings import Asymptotics
from report_builder.mathematics.field import Array, on_arrays
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# 240 intervals look smooth, and put a point on every half, third, quarter, fifth and tenth of the range.
_POINTS = 241
# A power is rounded to this many decimals, so that a square has the power 2 exactly.
_POWER_DECIMALS = 9


def solve(task: CurvesTask, memo: Memo) -> Findings:
    x = np.linspace(*task.settings.range, _POINTS)
    found = _shared_asymptotics(task, memo)
    return Findings(
        asymptotics=found,
        power=_power_of(task, found.near_zero) if found.near_zero else None,
        x=x.tolist(),
        members=[_member(task, parameters, found, x) for parameters in task.prepared.members],
    )


def _shared_asymptotics(task: CurvesTask, memo: Memo) -> Asymptotics:
    """The formulas are derived for the signs of the parameters, so they hold for a family only if all share them."""
    plan = task.prepared
    forms = {task.model.with_values(member).signs_only() for member in plan.members}
    if len(forms) != 1:
        return Asymptotics()
    [form] = forms
    key = ("asymptotics", form, plan.function)
    return memo(key, Asymptotics, lambda: asymptotics(form, plan.function, plan.variable))


def _member(task: CurvesTask, parameters: State, found: Asymptotics, x: Array) -> Member:
    plan = task.prepared
    values = task.model.values | parameters
    [curve] = on_arrays([plan.function], [plan.variable], values)(x)
    return Member(
        parameters=parameters,
        values=curve.tolist(),
        limit=evaluate(found.limit, values) if found.limit else None,
        halfway=evaluate(found.halfway, values) if found.halfway else None,
    )


def _power_of(task: CurvesTask, term: Node) -> float | None:
    """The n for which `term` is a multiple of x^n: each doubling of x then multiplies it by 2^n."""
    plan = task.prepared
    values = task.model.values | plan.members[0]

    def at(x: float) -> float:
        return evaluate(term, values | {plan.variable: x})

    keeps_sign = at(1) * at(2) > 0
    if keeps_sign and math.isclose(at(2) * at(2), at(1) * at(4)):
        return round(math.log2(at(2) / at(1)), _POWER_DECIMALS)
    return None
