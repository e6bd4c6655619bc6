"""What the equations and the settings alone say about a diagram."""

from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.mathematics.bifurcations.findings import Scope
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_WAVES = {"sin", "cos", "tan", "sec", "csc", "cot"}
_TRANSCENDENTAL = _WAVES | {"asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "log10"}
# An angle has equilibria without end, so a few turns must do unless the author gives a region.
_FEW_TURNS = (-10.0, 10.0)


def scope_of(task: BifurcationTask) -> Scope:
    model = task.model
    angles = {name for call in _calls(model, _WAVES) for name in call.names()}
    turns = {variable: _FEW_TURNS for variable in model.variables if variable in angles}
    non_negative = task.settings.is_non_negative(task.described.populations)
    return Scope(region=turns | task.settings.region, non_negative=non_negative)


def is_transcendental(task: BifurcationTask) -> bool:
    """Whether a variable or the parameter stands in a function whose zeros algebra cannot count."""
    unknowns = {task.prepared, *task.model.variables}
    return any(unknowns.intersection(call.names()) for call in _calls(task.model, _TRANSCENDENTAL))


def _calls(model: Model, functions: set[str]) -> list[Node]:
    nodes = (node for rate in model.rates for node in rate.expanded().walk())
    return [node for node in nodes if node.op == "call" and node.text in functions]
