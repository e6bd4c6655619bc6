"""How a family of curves behaves at its two ends: in symbols where that holds for its values, and else in numbers."""

import math

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics
from report_builder.mathematics.derivations.asymptotics import asymptotics, without_vanishing_sums
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# The fields of each end, its trend first.
_ENDS = (("small", "near_zero"), ("large", "limit", "halfway"))
# Two forms are compared at these arguments.
_TRIAL_ARGUMENTS = (0.0137, 0.291)


def shared_asymptotics(task: CurvesTask, memo: Memo) -> Asymptotics:
    """What holds for every member. Symbols miss special values, such as k = w^2 in 1/(k - w^2 + x)."""
    in_symbols = _in_symbols(task, memo)
    members = task.prepared.members
    each = [in_numbers(task, member, memo) for member in members]
    found: dict[str, object] = {}
    for end in _ENDS:
        holds = getattr(in_symbols, end[0]) is not None and all(
            _agrees(task, member, in_symbols, own, end) for member, own in zip(members, each, strict=True)
        )
        is_shared = all(getattr(own, field) == getattr(each[0], field) for own in each for field in end)
        if holds or is_shared:
            found |= {field: getattr(in_symbols if holds else each[0], field) for field in end}
    return Asymptotics().model_copy(update=found)


def in_numbers(task: CurvesTask, parameters: State, memo: Memo) -> Asymptotics:
    plan = task.prepared
    model = task.model.with_values(parameters)
    key = ("asymptotics in numbers", model, plan.function, plan.variable)
    return memo(key, Asymptotics, lambda: asymptotics(model, plan.function, plan.variable, symbolic=False))


def _in_symbols(task: CurvesTask, memo: Memo) -> Asymptotics:
    """The formulas are derived for the signs of the parameters, so they hold for a family only if all share them."""
    plan = task.prepared
    models = [task.model.with_values(member) for member in plan.members]
    forms = {model.signs_only() for model in models}
    if len(forms) > 1:
        return Asymptotics()
    [form] = forms
    function = without_vanishing_sums(plan.function, models, plan.variable)
    key = ("asymptotics", form, function, plan.variable)
    return memo(key, Asymptotics, lambda: asymptotics(form, function, plan.variable))


def _agrees(task: CurvesTask, member: State, general: Asymptotics, own: Asymptotics, end: tuple[str, ...]) -> bool:
    """Whether, at one end, the general result comes to what was found with a member's values put in first."""
    trend, *formulas = end
    if getattr(own, trend) not in (None, getattr(general, trend)):
        return False
    if "halfway" in end and general.halfway and own.limit and own.limit.is_zero:
        return False
    pairs = [(getattr(general, field), getattr(own, field)) for field in formulas]
    return all(_same_values(task, member, form, other or form) for form, other in pairs if form)


def _same_values(task: CurvesTask, member: State, form: Node, other: Node) -> bool:
    for argument in _TRIAL_ARGUMENTS:
        values = task.model.values | member | {task.prepared.variable: argument}
        value = evaluate(form, values)
        if not (math.isfinite(value) and math.isclose(value, evaluate(other, values))):
            return False
    return True
