"""The limit of a solution whose forcing is constant after a last switch."""

from dataclasses import replace

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.field import on_arrays
from report_builder.mathematics.solutions.fate import fate_of
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# A straight line that has one sign at the end of a run and this many spans later has no later zero worth the name.
_FOR_GOOD = 1e15


def limit_after_switches(run: Trajectory) -> Fate:
    """Undetermined unless the equations are autonomous from the end of the run on, and lead to an equilibrium."""
    model = run.field.model
    if model.autonomous or run.resting_from is not None:
        return UNDETERMINED
    if not all(_is_over(rate.expanded(), run) for rate in model.rates):
        return UNDETERMINED
    later = {model.time: number(run.end_time + run.duration)}
    settled = replace(model, rates=tuple(rate.expanded().replace(later) for rate in model.rates))
    try:
        fate = fate_of(integrate(settled, tuple(run.final), (0.0, run.duration)))
    except InputError:
        return UNDETERMINED
    return fate if fate.kind == "equilibrium" else UNDETERMINED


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
