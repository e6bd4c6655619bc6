"""The settings of a family of curves."""

import math
from itertools import product
from typing import Annotated

from report_builder.core import limits
from report_builder.core.records import Record, State
from report_builder.kinds.shared.settings import expression
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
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

    def fixed(self, model: Model, member: State) -> dict[str, Node]:
        """The exact parameters of one curve, without the one that it may run over."""
        return {name: value for name, value in model.with_values(member).parameters if name != self.variable}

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
    expression: Annotated[str, NUMBER_OR_TEXT] = about(
        "What to draw: the name of a definition or a quantity, or any formula."
    )
    range: Span = about("The interval of its variable.")
    parameter: str = about("A parameter to run over, in place of a variable.", "")
    vary: dict[str, Several[Number]] = about("Parameters and the values that each takes.", {})

    asks_about_equations = False

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Plan:
        model = described_models[0].model
        parameter = self._parameter(model)
        function = expression(self.expression, described_models[0], "expression", varying=parameter)
        variable = _variable_of(function, model, parameter)
        names = [declared(key, model.values, "model's parameters", "vary", key) for key in self.vary]
        if variable in names:
            raise Invalid(f"{variable} already runs over the range.", "Remove it from vary.", "vary")
        count = math.prod(len(values) for values in self.vary.values())
        if not 0 < count <= limits.CURVES:
            raise Invalid(f"A family holds 1 to {limits.CURVES} curves.", "Change the lists of values.", "vary")
        members = [dict(zip(names, values, strict=True)) for values in product(*self.vary.values())]
        return Plan(function=function, variable=variable, members=members)

    def free_parameters(self, model: Model) -> list[str]:
        return [self._parameter(model)] if self.parameter else []

    def _parameter(self, model: Model) -> str:
        return declared(self.parameter, model.values, "model's parameters", "parameter") if self.parameter else ""


def _variable_of(function: Node, model: Model, parameter: str) -> str:
    free = [name for name in function.names() if name not in model.values]
    if parameter and free:
        cause = f"The curve runs over {parameter}, but the expression also depends on {free[0]}."
        raise Invalid(cause, "Write it in the parameters alone. A sweep follows solutions instead.", "expression")
    if parameter and parameter not in function.names():
        raise Invalid(f"The expression does not depend on {parameter}.", "Name a parameter that it uses.", "parameter")
    if not parameter and len(free) != 1:
        remedy = "Write it in one of the variables, or in the time."
        if not free and function.names():
            remedy = f"To run over a parameter, name it: parameter: {function.names()[-1]}."
        raise Invalid(
            f"The expression must depend on one variable, and it depends on {len(free)}.", remedy, "expression"
        )
    return parameter or free[0]


CurvesTask = Task[Settings, Plan]
