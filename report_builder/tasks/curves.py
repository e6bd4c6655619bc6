"""A family of curves: one expression, drawn for several values of the parameters."""

import math
from itertools import product
from typing import Annotated, Any

from .. import limits
from ..dynamics.findings import Asymptotics
from ..expressions.code import plain
from ..expressions.evaluate import compiled, evaluate
from ..expressions.tree import Node
from ..project.fields import NUMBER_OR_TEXT, Invalid, Number, Several, Span, about, declared
from ..project.files import Files
from ..project.models import Subject
from ..record import Record, State
from .base import Kind, Memo, Result, Task, TaskSettings
from .checks import Check, check
from .inputs import expression


class Plan(Record):
    function: Node
    variable: str
    members: list[State]

    @property
    def names(self) -> list[str]:
        return self.function.names()


class Settings(TaskSettings):
    expression: Annotated[str, NUMBER_OR_TEXT] = about("What to draw: a definition's name, or any formula.")
    range: Span = about("The interval of its variable.")
    vary: dict[str, Several[Number]] = about("Parameters and the values that each takes.", {})

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> Plan:
        model = subjects[0].model
        function = expression(self.expression, subjects[0], "expression")
        free = [name for name in function.names() if name not in model.values]
        if len(free) != 1:
            cause = f"The expression must depend on one variable, and it depends on {len(free)}."
            raise Invalid(cause, "Write it in one of the variables, or in the time.", "expression")
        names = [declared(key, model.values, "model's parameters", "vary", key) for key in self.vary]
        if not 0 < math.prod(map(len, self.vary.values())) <= limits.CURVES:
            raise Invalid(f"A family holds 1 to {limits.CURVES} curves.", "Change the lists of values.", "vary")
        members = [dict(zip(names, values, strict=True)) for values in product(*self.vary.values())]
        return Plan(function=function, variable=free[0], members=members)


class Member(Record):
    parameters: State
    values: list[float]
    limit: float | None
    halfway: float | None


class Family(Result):
    asymptotics: Asymptotics
    # The power of the variable in the leading term near zero, if it is a plain power.
    power: float | None
    x: list[float]
    members: list[Member]

    def published(self) -> dict[str, Any]:
        formulas = {key: plain(node) if node else None for key, node in self.asymptotics}
        return formulas | {"curves": [member.model_dump(exclude={"values"}) for member in self.members]}


def solve(task: Task[Settings], memo: Memo) -> Family:
    import numpy as np

    from ..dynamics.asymptotics import asymptotics
    from ..dynamics.field import on_arrays

    model, plan = task.model, task.extra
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
    return Family(asymptotics=found, power=power, x=x.tolist(), members=members)


def verify(task: Task[Settings], result: Family) -> list[Check]:
    plan, found = task.extra, result.asymptotics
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
    checks = [Check(name="curves", passed=all(drawn))]
    return checks + check("asymptotics", limiting)


def _closes_in(gaps: Any) -> bool:
    nearer, nearest = map(abs, gaps)
    return bool(nearest < 1e-9 or nearest < 0.7 * nearer)


KIND = Kind(Settings, Family, solve, verify)
