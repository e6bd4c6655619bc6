import math
from typing import Any

from report_builder.kinds.curves.findings import Findings
from report_builder.kinds.curves.settings import CurvesTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node

ASYMPTOTICS = Method(
    name="asymptotics", topic=Topic.ALGEBRA, rank=6, description="limits evaluated at extreme arguments"
)
CURVES = Method(name="curves", topic=Topic.PLOTS, rank=3, description="plotted points recomputed to 150 digits")


def verify(task: CurvesTask, result: Findings) -> list[Check]:
    plan, found = task.prepared, result.asymptotics
    drawn, limiting = [], []
    for member in result.members:
        values = dict(task.model.with_values(member.parameters).parameters)

        def at(node: Node, x: float, values: dict[str, Node] = values) -> Any:
            function = compiled((node.replace(values),), (plan.variable,), "precise")
            try:
                return function(function.__globals__["mpf"](x))[0]
            except ArithmeticError:
                return math.nan

        size = max((abs(y) for y in member.values if math.isfinite(y)), default=0)
        samples = zip(result.x[7::40], member.values[7::40], strict=True)
        drawn += [abs(at(plan.function, x) - y) <= 1e-9 * size for x, y in samples if math.isfinite(y)]
        if found.near_zero:
            limiting.append(_closes_in(at(plan.function, x) / at(found.near_zero, x) - 1 for x in (1e-15, 1e-40)))
        if member.limit is not None:
            gaps = ((at(plan.function, x) - member.limit) / (abs(member.limit) or size or 1) for x in (1e15, 1e40))
            limiting.append(_closes_in(gaps))
        if member.halfway is not None and member.limit:
            limiting.append(abs(at(plan.function, member.halfway) / member.limit - 0.5) < 1e-9)
    checks = [CURVES.gave(all(drawn))]
    return checks + ASYMPTOTICS.over(limiting)


def _closes_in(gaps: Any) -> bool:
    nearer, nearest = map(abs, gaps)
    return bool(nearest < 1e-9 or nearest < 0.7 * nearer)
