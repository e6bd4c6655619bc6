"""A family of curves: one expression, drawn for several values of the parameters."""

import math

import numpy as np

from report_builder.core.memo import Memo
from report_builder.kinds.curves.findings import Findings, Member
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.mathematics.derivations.asymptotics import asymptotics
from report_builder.mathematics.derivations.findings import Asymptotics
from report_builder.mathematics.field import on_arrays
from report_builder.model.expressions.evaluate import evaluate


def solve(task: CurvesTask, memo: Memo) -> Findings:

    model, plan = task.model, task.prepared
    x = np.linspace(*task.settings.range, 241)
    # The formulas are derived for the signs of the parameters, so they hold for a family only if all share them.
    forms = list(dict.fromkeys(model.with_values(member).signs_only() for member in plan.members))
    found = Asymptotics()
    if len(forms) == 1:
        key = ("asymptotics", forms[0], plan.function)
        found = memo(key, Asymptotics, lambda: asymptotics(forms[0], plan.function, plan.variable))
    members = []
    for member in plan.members:
        values = model.values | member
        curve = on_arrays([plan.function], [plan.variable], values)(x)[0]
        limit, halfway = (evaluate(node, values) if node else None for node in (found.limit, found.halfway))
        members.append(Member(parameters=member, values=curve.tolist(), limit=limit, halfway=halfway))
    power = None
    if found.near_zero:
        a, b, c = (evaluate(found.near_zero, model.values | plan.members[0] | {plan.variable: at}) for at in (1, 2, 4))
        power = round(math.log2(b / a), 9) if a * b > 0 and math.isclose(b * b, a * c) else None
    return Findings(asymptotics=found, power=power, x=x.tolist(), members=members)
