"""The settings of a family of curves."""

import math
from itertools import product
from typing import Annotated

from report_builder.core import limits
from report_builder.core.records import Record, State
from report_builder.kinds.shared.settings import expression
from report_builder.model.expressions.tree import Node
from report_builder.project.fields import NUMBER_OR_TEXT, Invalid, Number, Several, Span, about, declared
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

# 240 intervals look smooth, and put a point on every half, third, quarter, fifth and tenth of the range.
POINTS = 241


class Plan(Record):
    """What to draw, and the values of the varied parameters for each curve."""

    function: Node
    variable: str
    members: list[State]

    @property
    def names(self) -> list[str]:
        return self.function.names()

    @property
    def is_constant(self) -> bool:
        """Whether the variable is only named, as in H(x) = p."""
        return self.variable not in self.function.expanded().names()

    @property
    def varied(self) -> dict[str, list[float]]:
        """The different values that each varied parameter takes."""
        found = {}
        for name in self.members[0]:
            values = [member[name] for member in self.members]
            found[name] = list(dict.fromkeys(values))
        return found


class Settings(TaskSettings):
    expression: Annotated[str, NUMBER_OR_TEXT] = about("What to draw: a definition's name, or any formula.")
    range: Span = about("The interval of its variable.")
    vary: dict[str, Several[Number]] = about("Parameters and the values that each takes.", {})

    asks_about_equations = False

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Plan:
        model = described_models[0].model
        function = expression(self.expression, described_models[0], "expression")
        free = [name for name in function.names() if name not in model.values]
        if len(free) != 1:
            cause = f"The expression must depend on one variable, and it depends on {len(free)}."
            raise Invalid(cause, "Write it in one of the variables, or in the time.", "expression")
        names = [declared(key, model.values, "model's parameters", "vary", key) for key in self.vary]
        count = math.prod(len(values) for values in self.vary.values())
        if not 0 < count <= limits.CURVES:
            raise Invalid(f"A family holds 1 to {limits.CURVES} curves.", "Change the lists of values.", "vary")
        members = [dict(zip(names, values, strict=True)) for values in product(*self.vary.values())]
        return Plan(function=function, variable=free[0], members=members)


CurvesTask = Task[Settings, Plan]
