"""Samples each curve of a family, and finds how the family behaves for small and large arguments."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.curves.asymptotes import asymptotes_of
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.settings import POINTS, CurvesTask
from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics
from report_builder.mathematics.derivations.asymptotics import asymptotics
from report_builder.mathematics.field import Array, on_arrays
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# A power is rounded to this many decimals, so that a square has the power 2 exactly.
_POWER_DECIMALS = 9


def solve(task: CurvesTask, memo: Memo) -> Findings:
    x = np.linspace(*task.settings.range, POINTS)
    found = _shared_asymptotics(task, memo)
    return Findings(
        asymptotics=found,
        power=_shared_power(task, found.near_zero) if found.near_zero else None,
        x=x.tolist(),
        members=[_member(task, parameters, found, x, memo) for parameters in task.prepared.members],
    )


def _shared_asymptotics(task: CurvesTask, memo: Memo) -> Asymptotics:
    """The formulas are derived for the signs of the parameters, so they hold for a family only if all share them."""
    plan = task.prepared
    forms = {task.model.with_values(member).signs_only() for member in plan.members}
    found = Asymptotics()
    if len(forms) == 1:
        [form] = forms
        key = ("asymptotics", form, plan.function, plan.variable)
        found = memo(key, Asymptotics, lambda: asymptotics(form, plan.function, plan.variable))
    if found.is_complete:
        return found

    # An end that the symbols left open may still be the same for every member.
    first, *others = [_in_numbers(task, member, memo) for member in plan.members]
    for end in (("small", "near_zero"), ("large", "limit", "halfway")):
        agreed = all(getattr(other, field) == getattr(first, field) for other in others for field in end)
        if agreed and getattr(found, end[0]) is None:
            found = found.model_copy(update={field: getattr(first, field) for field in end})
    return found


def _in_numbers(task: CurvesTask, parameters: State, memo: Memo) -> Asymptotics:
    plan = task.prepared
    model = task.model.with_values(parameters)
    key = ("asymptotics in numbers", model, plan.function, plan.variable)
    return memo(key, Asymptotics, lambda: asymptotics(model, plan.function, plan.variable, symbolic=False))


def _member(task: CurvesTask, parameters: State, shared: Asymptotics, x: Array, memo: Memo) -> Member:
    plan = task.prepared
    values = task.model.values | parameters
    [curve] = on_arrays([plan.function], [plan.variable], values)(x)
    own = None if shared.is_complete else _in_numbers(task, parameters, memo)
    found = shared if shared.large else own or shared
    exact = plan.fixed(task.model, parameters)
    return Member(
        parameters=parameters,
        values=curve.tolist(),
        limit=evaluate(found.limit, values) if found.limit else None,
        halfway=evaluate(found.halfway, values) if found.halfway else None,
        asymptotes=asymptotes_of(plan.function, plan.variable, exact, x.tolist(), curve.tolist()),
        own=own,
    )


def _shared_power(task: CurvesTask, term: Node) -> float | None:
    powers = {_power_of(task, term, member) for member in task.prepared.members}
    return powers.pop() if len(powers) == 1 else None


def _power_of(task: CurvesTask, term: Node, parameters: State) -> float | None:
    """The n for which `term` is a multiple of x^n: each doubling of x then multiplies it by 2^n."""
    values = task.model.values | parameters

    def at(x: float) -> float:
        return evaluate(term, values | {task.prepared.variable: x})

    keeps_sign = at(1) * at(2) > 0
    if keeps_sign and math.isclose(at(2) * at(2), at(1) * at(4)):
        return round(math.log2(at(2) / at(1)), _POWER_DECIMALS)
    return None
