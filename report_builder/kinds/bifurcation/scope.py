"""What the equations and the settings alone say about a diagram."""

from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.mathematics.bifurcations.findings import Scope
from report_builder.mathematics.stability.periodic import period_of
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_WAVES = {"sin", "cos", "tan", "sec", "csc", "cot"}
_TRANSCENDENTAL = _WAVES | {"asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "log10"}
# A wave that does not make the rates periodic can give equilibria without end, so a few turns must do.
_FEW_TURNS = (-10.0, 10.0)
# The search reaches this share of a period to each side of zero, so that no point lies on its edge for being at a half.
_SEARCHED_SHARE = 0.55


def scope_of(task: BifurcationTask) -> Scope:
    model = task.model
    angles = {name for call in _calls(model, _WAVES) for name in call.names()}
    turns = {variable: _FEW_TURNS for variable in model.variables if variable in angles}
    non_negative = task.settings.is_non_negative(task.described.populations)
    unbounded = [variable for variable in turns if variable not in task.settings.region]
    periods = _periods(task, unbounded) if unbounded and not non_negative else {}
    for variable, period in periods.items():
        reach = _SEARCHED_SHARE * evaluate(period)
        turns[variable] = (-reach, reach)
    return Scope(region=turns | task.settings.region, non_negative=non_negative, periods=periods)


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
