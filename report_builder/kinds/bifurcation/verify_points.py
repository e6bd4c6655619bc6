"""Tests each named bifurcation by what the equations do at it and beside it."""

import math

import numpy as np

from report_builder.evidence.branches import Sweep
from report_builder.evidence.critical_formulas import is_always_critical, is_criterion
from report_builder.evidence.hopf import cubic_growth
from report_builder.evidence.neighbourhood import Neighbourhood, parameter_step
from report_builder.evidence.probe import Probe
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.bifurcation.scope import may_have_corners
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.bifurcations.findings import Bifurcation
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

CRITICAL_POINTS = Method(
    name="critical points",
    topic=Topic.BIFURCATIONS,
    rank=1,
    description="an eigenvalue on the imaginary axis at each point",
)
EITHER_SIDE = Method(
    name="either side", topic=Topic.BIFURCATIONS, rank=2, description="the equilibria on either side by Newton's method"
)
CRITICALITY = Method(
    name="criticality",
    topic=Topic.BIFURCATIONS,
    rank=3,
    description="the first Lyapunov coefficient of a Hopf point by finite differences",
)
FORMULAS = Method(
    name="critical formulas",
    topic=Topic.BIFURCATIONS,
    rank=3,
    description="exact values against their decimals, and conditions in symbols tested as identities",
)

# A formula is evaluated in doubles, which may cancel a few digits.
_SAME_VALUE = 1e-9
# By how many of a pitchfork's three equilibria are attracting.
_PITCHFORKS = {2: "supercritical", 1: "subcritical", 0: ""}


def verify_bifurcations(task: BifurcationTask, sweep: Sweep, result: Findings) -> list[Check]:
    hopf = [point for point in result.points if point.type == "hopf"]
    return [
        *CRITICAL_POINTS.over(_is_critical(task, point) for point in result.points),
        *EITHER_SIDE.over(_changes_as_named(task, sweep, point) for point in result.points),
        *CRITICALITY.over(_has_criticality(task, point) for point in hopf),
        *FORMULAS.over(_formulas_hold(task, result)),
    ]


def _formulas_hold(task: BifurcationTask, result: Findings) -> list[bool]:
    # At any value but zero the parameter is read as a symbol.
    model = _model_at(task, 1)
    outcomes = [is_criterion(model, name, formula) for name, formula in result.criteria.items()]
    for point in result.points:
        decimals = point.state | {task.prepared: point.value}
        for name, formula in (*point.exact.items(), *point.in_symbols.items()):
            outcomes.append(math.isclose(evaluate(formula, model.values), decimals[name], rel_tol=_SAME_VALUE))
        if point.in_symbols:
            outcomes.append(is_always_critical(model, point.in_symbols, point.type == "hopf"))
    return outcomes


def _model_at(task: BifurcationTask, value: float) -> Model:
    return task.model.with_values({task.prepared: value})


def _models_beside(task: BifurcationTask, point: Bifurcation) -> tuple[Model, Model]:
    """The model just below and just above the critical value."""
    low, high = task.settings.range
    step = parameter_step(point.value, high - low)
    return _model_at(task, point.value - step), _model_at(task, point.value + step)


def _is_critical(task: BifurcationTask, point: Bifurcation) -> bool:
    probe = Probe(_model_at(task, point.value))
    nearby = [Probe(model) for model in _models_beside(task, point)]
    return probe.is_critical(list(point.state.values()), complex(*point.critical_eigenvalue), nearby)


def _changes_as_named(task: BifurcationTask, sweep: Sweep, point: Bifurcation) -> bool:
    """Whether the equilibria near the point differ between its two sides as its type says."""
    low, high = task.settings.range
    around = Neighbourhood(sweep, point.value, np.array(list(point.state.values())), high - low)
    below, above = around.rests(-1), around.rests(1)

    if point.degenerate and point.type != "hopf":
        return False
    gained = len(above) - len(below)
    match point.type:
        case "fold":
            return gained == 2 * point.side != 0 and not point.criticality
        case "pitchfork":
            attracting = sum(other.attracts for other in max(below, above, key=len))
            is_as_named = _PITCHFORKS.get(attracting) == point.criticality
            return gained == 2 * point.side != 0 and bool(below and above) and is_as_named
        case "transcritical":
            return gained == point.side == 0 and len(below) >= 2 and not point.criticality
        case "hopf":
            crossed = sum(other.growing for other in above) - sum(other.growing for other in below)
            return gained == 0 and crossed == 2 * point.side


def _has_criticality(task: BifurcationTask, point: Bifurcation) -> bool:
    """Where the first coefficient is zero, a later one may decide in the plane, and that is not tested."""
    growth = cubic_growth(Probe(_model_at(task, point.value)), list(point.state.values()))
    if growth == 0 and not (point.degenerate or point.criticality or may_have_corners(task)):
        return False
    if not growth:
        return len(point.state) == 2 or not point.criticality
    return not point.degenerate and point.criticality == ("subcritical" if growth > 0 else "supercritical")
