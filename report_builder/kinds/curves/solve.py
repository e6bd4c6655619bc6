"""Samples each curve of a family, and finds how the family behaves for small and large arguments."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.curves.asymptotes import asymptotes_of
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.forms import in_numbers, shared_asymptotics
from report_builder.kinds.curves.settings import POINTS, CurvesTask
from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics
from report_builder.mathematics.derivations.asymptotics import without_vanishing_sums
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.symbolic.algebra import has_decimals
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# A power is rounded to this many decimals, so that a square has the power 2 exactly.
_POWER_DECIMALS = 9


def solve(task: CurvesTask, memo: Memo) -> Findings:
    plan = task.prepared
    models = [task.model.with_values(member) for member in plan.members]
    # Of a parameter that the curves do not use, only the sign and the notation reach the findings.
    used = [(name, value) for name, value in models[0].parameters if name in plan.names]
    notations = [has_decimals(model, symbolic=False) for model in models]
    key = ("curves", plan, task.settings.range, models[0].signs_only(), used, notations)
    return memo(key, Findings, lambda: _family(task, memo))


def _family(task: CurvesTask, memo: Memo) -> Findings:
    x = np.linspace(*task.settings.range, POINTS)
    found = shared_asymptotics(task, memo)
    return Findings(
        asymptotics=found,
        power=_shared_power(task, found.near_zero) if found.near_zero else None,
        x=x.tolist(),
        members=[_member(task, parameters, found, x, memo) for parameters in task.prepared.members],
    )


def _member(task: CurvesTask, parameters: State, shared: Asymptotics, x: Array, memo: Memo) -> Member:
    plan = task.prepared
    values = task.model.values | parameters
    # In doubles, 2 - sqrt(2)^2 is not zero, and a pole would become a huge value.
    function = without_vanishing_sums(plan.function, [task.model.with_values(parameters)], plan.variable)
    [curve] = on_arrays([function], [plan.variable], values)(x)
    own = None if shared.is_complete else in_numbers(task, parameters, memo)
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
