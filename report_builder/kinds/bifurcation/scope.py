"""What the equations and the settings alone say about a diagram."""

from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.bifurcation.window import window_for
from report_builder.mathematics.bifurcations.findings import Scope
from report_builder.mathematics.stability.periodic import period_of
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_WAVES = {"sin", "cos", "tan", "sec", "csc", "cot"}
_TRANSCENDENTAL = _WAVES | {"asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "log10"}
# The search goes this share of a period past each end of it, so that no point lies on the edge of the search.
_OVERLAP_SHARE = 0.05


def scope_of(task: BifurcationTask) -> Scope:
    model = task.model
    angles = {name for call in _calls(model, _WAVES) for name in call.names()}
    non_negative = task.settings.is_non_negative(task.described.populations)
    unbounded = [variable for variable in model.variables if variable in angles - set(task.settings.region)]
    periods = _periods(task, unbounded) if unbounded else {}
    windowed = [variable for variable in unbounded if variable not in periods]

    region = dict(task.settings.region)
    for variable, (low, high) in Scope(non_negative=non_negative, periods=periods).central_periods.items():
        overlap = _OVERLAP_SHARE * (high - low)
        region[variable] = (low - overlap, high + overlap)
    region |= window_for(task, windowed, region)
    variables = list(model.variables)
    return Scope(variables=variables, region=region, non_negative=non_negative, periods=periods, windowed=windowed)


def _periods(task: BifurcationTask, variables: list[str]) -> dict[str, Node]:
    """Those that hold at every value of the parameter."""
    system = Algebra(task.model, symbolic=False, free=task.prepared)
    periods = {variable: period_of(system, system.names[variable]) for variable in variables}
    return {variable: system.tidy(period) for variable, period in periods.items() if period}


def is_transcendental(task: BifurcationTask) -> bool:
    """Whether a variable or the parameter stands in a function whose zeros algebra cannot count."""
    unknowns = {task.prepared, *task.model.variables}
    return any(unknowns.intersection(call.names()) for call in _calls(task.model, _TRANSCENDENTAL))


def may_have_corners(task: BifurcationTask) -> bool:
    """Whether the rates use a function, such as abs or max, that is not smooth everywhere."""
    nodes = (node for rate in task.model.rates for node in rate.expanded().walk())
    return any(node.op == "call" and node.text not in _TRANSCENDENTAL for node in nodes)


def _calls(model: Model, functions: set[str]) -> list[Node]:
    nodes = (node for rate in model.rates for node in rate.expanded().walk())
    return [node for node in nodes if node.op == "call" and node.text in functions]
