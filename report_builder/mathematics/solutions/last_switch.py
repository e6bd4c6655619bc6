"""The limit of a solution whose forcing is constant after a last switch."""

from dataclasses import replace

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import on_arrays
from report_builder.mathematics.solutions.fate import fate_of
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# A straight line that has one sign at the end of a run and this many spans later has no later zero worth the name.
_FOR_GOOD = 1e15
# As shares of a variable's greatest speed: it is still below the first, which is the solver's error, and moving above
# the second. The rates are taken this share of the span to either side of a switch.
_STILL = 1e-10
_MOVING = 1e-4
_BESIDE_SWITCH = 1e-9
# A disturbance that grows by less than this share in a span does so only by the error of a Jacobian.
_NO_GROWTH = 1e-6


def limit_after_switches(run: Trajectory) -> Fate:
    """Undetermined unless the equations are autonomous from the end of the run on, and lead to an equilibrium."""
    model = run.field.model
    if model.autonomous or run.resting_from is not None:
        return UNDETERMINED
    if not all(_is_over(rate.expanded(), run) for rate in model.rates):
        return UNDETERMINED
    if rest := _rest_at_a_switch(run):
        return rest
    later = {model.time: number(run.end_time + run.duration)}
    settled = replace(model, rates=tuple(rate.expanded().replace(later) for rate in model.rates))
    try:
        fate = fate_of(integrate(settled, tuple(run.final), (0.0, run.duration)))
    except InputError:
        return UNDETERMINED
    return fate if fate.kind == "equilibrium" else UNDETERMINED


def _rest_at_a_switch(run: Trajectory) -> Fate | None:
    """For a solution that is clearly moving until a switch, and stands still from then on where nothing repels it."""
    field = run.field
    times, states = run.fine
    speeds = np.abs(field.grid(times, *states))
    shares = (speeds / (speeds.max(axis=1, keepdims=True) + TINY)).max(axis=0)
    for switch in reversed(switch_times(field.model, (run.start_time, run.end_time))):
        margin = _BESIDE_SWITCH * run.duration
        if not (shares[times > switch + margin] < _STILL).all():
            return None
        before = np.abs(field(switch - margin, run.at(switch)))
        if (before > _MOVING * speeds.max(axis=1)).any():
            matrix = np.nan_to_num(field.jacobian(run.final, run.end_time, scale=run.scale + TINY))
            repels = np.linalg.eigvals(matrix).real.max() * run.duration > _NO_GROWTH
            limit = field.model.state(run.final)
            return None if repels else Fate(kind="equilibrium", limit=limit, at_rest_from=switch)
    return None


def _is_over(node: Node, run: Trajectory) -> bool:
    """Whether the time enters only through comparisons that have switched for the last time."""
    model = run.field.model
    if model.time not in node.names():
        return True
    if node.op != "compare":
        return bool(node.args) and all(_is_over(arg, run) for arg in node.args)
    if not all(_is_linear_in_time(side, model) for side in node.args):
        return False
    holds = on_arrays([node], [model.time], model.values)
    now, ever_after = holds(np.array([run.end_time, run.end_time + _FOR_GOOD * run.duration]))[0]
    return bool(now == ever_after)


def _is_linear_in_time(node: Node, model: Model) -> bool:
    if set(model.variables).intersection(node.names()):
        return False
    changing = [arg for arg in node.args if model.time in arg.names()]
    is_scaled = len(changing) == 1 and (node.op == "mul" or (node.op == "div" and changing[0] is node.args[0]))
    keeps_lines = not changing or is_scaled or node.op in ("add", "neg")
    return keeps_lines and all(_is_linear_in_time(arg, model) for arg in changing)
